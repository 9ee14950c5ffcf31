package movement_test

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/internal/movement"
	"github.com/actibeam/actibeam/transforms/internal/wearer"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// fourDays lays out a simulated thigh from 6 to 9 May, whose epochs are set by edit.
func fourDays(epochS int64, edit func(day int, hour float64, epoch *schema.Epoch)) *timeline.Timeline {
	return timeline.New(timeline.DefaultParams(), wearer.Recording{
		From: "2024-05-06 00:00", To: "2024-05-10 00:00", Zone: "Europe/London", Site: schema.Thigh, EpochS: epochS,
		Metrics: []schema.Metric{schema.ENMO, schema.Steps, schema.Posture},
		Edit:    func(local time.Time, epoch *schema.Epoch) { edit(local.Day(), wearer.Hour(local), epoch) },
	}.Track())
}

// check compares measures with values that were worked out from the definitions.
func check(t *testing.T, want map[string][2]float64) {
	t.Helper()
	for what, pair := range want {
		testkit.Near(t, what, pair[0], pair[1], 1e-9)
	}
}

func is(got schema.Float, want float64) [2]float64 { return [2]float64{got.Or(math.NaN()), want} }

func TestStepsAndCadence(t *testing.T) {
	for _, epochS := range []int64{1, 5, 60} {
		line := fourDays(epochS, func(_ int, hour float64, epoch *schema.Epoch) {
			var cadence float64
			switch {
			case 3 <= hour && hour < 3.25:
				cadence = 12
			case 9 <= hour && hour < 9.25:
				cadence = 144
			case 15 <= hour && hour < 16:
				cadence = 108
			}
			epoch.Values[schema.Steps] = cadence * float64(epochS) / 60
		})
		day := line.Days[1]
		line.Sleep = []schema.Interval{{StartS: day.StartS, EndS: day.StartS + 7*3600}}
		m := movement.Steps(line, day)
		check(t, map[string][2]float64{
			"steps": is(m.Steps, 15*12+15*144+60*108), "awake": is(m.StepsAwake, 15*144+60*108),
			"walking": is(m.WalkingMin, 75), "peak 1": is(m.Peak1Cadence, 144),
			"peak 30": is(m.Peak30Cadence, 126), "peak 60": is(m.Peak60Cadence, 117),
			"none": is(m.Cadence0Min, 1440-90), "1 to 19": is(m.Cadence1Min, 15), "80 to 99": is(m.Cadence80Min, 0),
			"100 to 119": is(m.Cadence100Min, 60), "120 up": is(m.Cadence120Min, 15),
			"100 up": is(m.CadenceMVPAMin, 75), "130 up": is(m.CadenceVigorousMin, 15),
		})
	}
}

func TestUnwornStepsTakeTheMedianOfTheOtherDays(t *testing.T) {
	line := fourDays(5, func(day int, hour float64, epoch *schema.Epoch) {
		if 10 <= hour && hour < 11 {
			epoch.Values[schema.Steps] = map[int]float64{6: 0, 8: 2, 9: 10}[day]
		}
		if day == 7 && 10 <= hour && hour < 12 {
			epoch.State = schema.Nonwear
		}
	})
	m := movement.Steps(line, line.Days[1])
	check(t, map[string][2]float64{
		"steps": is(m.Steps, 2*720), "20 to 39": is(m.Cadence20Min, 60), "worn with none": is(m.Cadence0Min, 22*60),
	})
	if m.StepsAwake.Valid {
		t.Error("waking steps are known, and sleep is not")
	}
}

func TestWhatCannotBeKnownIsNullWithAReason(t *testing.T) {
	for reason, line := range map[string]*timeline.Timeline{
		"no worn epoch has steps": fourDays(5, func(_ int, _ float64, e *schema.Epoch) {
			e.Values[schema.Steps] = math.NaN()
		}),
		"divide a minute": fourDays(45, func(int, float64, *schema.Epoch) {}),
	} {
		var day schema.Day
		day.StepMeasures = movement.Steps(line, line.Days[1])
		day.PostureMeasures = movement.Postures(line, line.Days[1])
		got := movement.Reason(line, []schema.Day{day})
		if day.Peak1Cadence.Valid || day.SitMin.Valid || !strings.Contains(got, reason) ||
			!strings.Contains(got, "has a posture") {
			t.Errorf("%s: peak %v, sitting %v, reason %q", reason, day.Peak1Cadence, day.SitMin, got)
		}
	}
}

// routine lies from 23:00 to 07:00, but for 6 minutes at 03:00. It sits for 24, 45 and 90 minutes, and then
// from 21:00 to 22:54. It cycles for half an hour, and otherwise stands.
func routine(_ int, hour float64, epoch *schema.Epoch) {
	between := func(from, to float64) bool { return from-1e-9 <= hour && hour < to-1e-9 }
	posture := schema.Stand
	switch {
	case between(3, 3.1):
		posture = schema.Walk
	case between(0, 7) || between(23, 24):
		posture = schema.Lie
	case between(8, 8.4) || between(9, 9.75) || between(13, 14.5) || between(21, 22.9):
		posture = schema.Sit
	case between(17, 17.5):
		posture = schema.Cycle
	}
	epoch.Values[schema.Posture] = float64(posture)
}

func TestPostures(t *testing.T) {
	line := fourDays(5, routine)
	day := line.Days[1]
	line.Sleep = []schema.Interval{
		{StartS: day.StartS - 1800, EndS: day.StartS + 7*3600},
		{StartS: day.EndS - 2400, EndS: day.EndS + 7*3600},
	}
	m := movement.Postures(line, day)
	const sitting = 24 + 45 + 90 + 114
	check(t, map[string][2]float64{
		"all": is(m.PostureMin, 1440), "lie": is(m.LieMin, 474), "sit": is(m.SitMin, sitting),
		"sit or lie": is(m.SitOrLieMin, 474+sitting), "walk": is(m.WalkMin, 6), "cycle": is(m.CycleMin, 30),
		"stand": is(m.StandMin, 1440-480-sitting-30), "run": is(m.RunMin, 0),
		"awake": is(m.PostureAwakeMin, 980), "sit or lie awake": is(m.SitOrLieAwakeMin, sitting+20),
		"walk awake": is(m.WalkAwakeMin, 0), "rises": is(m.SitToStand, 6), "rises awake": is(m.SitToStandAwake, 5),
		"in bouts of 30": is(m.SittingBouts30Min, 45+90+114), "bouts of 30": is(m.SittingBouts30, 3),
		"in bouts of 60": is(m.SittingBouts60Min, 90+114), "bouts of 60": is(m.SittingBouts60, 2),
	})
}

func TestABoutKeepsItsLengthAcrossMidnightAndEndsAtAGap(t *testing.T) {
	line := fourDays(5, func(_ int, hour float64, epoch *schema.Epoch) {
		epoch.Values[schema.Posture] = float64(schema.Stand)
		if hour < 0.25 || hour >= 23.25 || 12 <= hour && hour < 13 {
			epoch.Values[schema.Posture] = float64(schema.Sit)
		}
		if 12.25 <= hour && hour < 12.75 || 13 <= hour && hour < 14 {
			epoch.State = schema.Nonwear
		}
	})
	day := line.Days[1]
	line.Sleep = []schema.Interval{{StartS: day.StartS + 3600, EndS: day.StartS + 7200}}
	m := movement.Postures(line, day)
	check(t, map[string][2]float64{
		"in bouts of 60": is(m.SittingBouts60Min, 60),
		"bouts of 30":    is(m.SittingBouts30, 1),
		"rises":          is(m.SitToStand, 1),
	})
}

func TestInBed(t *testing.T) {
	for name, c := range map[string]struct {
		change    func(hour float64, epoch *schema.Epoch)
		from, til float64
	}{
		"the evening's sitting is left out": {func(float64, *schema.Epoch) {}, 23, 31},
		"too still to seem worn": {func(hour float64, epoch *schema.Epoch) {
			if 4 <= hour && hour < 6 {
				epoch.State = schema.Nonwear
			}
		}, 23, 31},
		"on the back until 03:00": {func(hour float64, epoch *schema.Epoch) {
			if hour < 3 || hour >= 23 {
				epoch.Values[schema.Posture] = float64(schema.Sit)
			}
		}, 23, 31},
		"taken off for the night": {func(hour float64, epoch *schema.Epoch) {
			if hour < 7 || hour >= 23 {
				epoch.State = schema.Nonwear
			}
		}, 0, 0},
	} {
		line := fourDays(5, func(day int, hour float64, epoch *schema.Epoch) {
			routine(day, hour, epoch)
			c.change(hour, epoch)
		})
		at := func(hour float64) int64 { return line.At(line.Days[1].Date, int64(hour*3600)) }
		var want schema.Interval
		if c.til > 0 {
			want = schema.Interval{StartS: at(c.from), EndS: at(c.til)}
		}
		if got := movement.InBed(line, schema.Interval{StartS: at(12), EndS: at(36)}); got != want {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
}
