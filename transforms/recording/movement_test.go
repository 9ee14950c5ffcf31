package recording_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/simulate"
	"github.com/actibeam/actibeam/internal/simulate/devicefile"
	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/recording"
)

func processAt(
	t testing.TB, site schema.Site, params recording.Params, decoder schema.Decoder,
) (schema.Recording, []schema.Epoch) {
	t.Helper()
	result, err := recording.Process(t.Context(), params, schema.Input{ParticipantID: "p", Site: site}, decoder)
	if err != nil {
		t.Fatal(err)
	}
	defer result.Close()
	var epochs []schema.Epoch
	for epoch, err := range result.Epochs() {
		if err != nil {
			t.Fatal(err)
		}
		epochs = append(epochs, *epoch)
	}
	return result.Row, epochs
}

// striding is a simulated limb with x up that takes 1.9 steps a second. Its acceleration loops as a thigh's does.
func striding(rateHz, seconds float64) []schema.Vector {
	samples := make([]schema.Vector, int(rateHz*seconds))
	for i := range samples {
		phase := 2 * math.Pi * 1.9 * float64(i) / rateHz
		samples[i] = schema.Vector{1 + 0.45*math.Sin(phase), 0, -0.15*math.Cos(phase) - 0.3*math.Sin(phase/2)}
	}
	return samples
}

// holding is a limb that keeps one direction, with a tremor that shows that it is worn.
func holding(rateHz, seconds float64, direction schema.Vector) []schema.Vector {
	samples := make([]schema.Vector, int(rateHz*seconds))
	for i := range samples {
		tremor := 0.002 * math.Sin(float64(i))
		samples[i] = schema.Vector{direction[0] + tremor, direction[1] + tremor, direction[2] + tremor}
	}
	return samples
}

var standing, sitting = schema.Vector{1, 0, 0}, schema.Vector{0, 0, -1}

func totalSteps(epochs []schema.Epoch) (total float64) {
	for _, epoch := range epochs {
		if steps := epoch.Values[schema.Steps]; !math.IsNaN(steps) {
			total += steps
		}
	}
	return total
}

func TestEachSiteHasItsStepMethod(t *testing.T) {
	walk := oneRun(50, slices.Concat(holding(50, 60, standing), striding(50, 300), holding(50, 60, standing)))
	for _, c := range []struct {
		site    schema.Site
		counter recording.StepCounter
		want    schema.StepMethod
	}{
		{schema.WristDominant, recording.OwnCounter, schema.StepsAtWrist},
		{schema.UnknownSite, "", schema.StepsAtWrist},
		{schema.WristLeft, recording.Verisense, schema.StepsByVerisense},
		{schema.Hip, recording.Verisense, schema.StepsAtHip},
		{schema.Thigh, recording.Verisense, schema.StepsAtThigh},
	} {
		for _, epochS := range []int{1, 5, 60} {
			params := uncalibrated(epochS)
			params.Steps.Wrist = c.counter
			row, epochs := processAt(t, c.site, params, walk)
			if row.StepsMethod != c.want || strings.Contains(row.Metrics, "posture") != (c.site == schema.Thigh) {
				t.Errorf("%s: method %q, metrics %q", c.site, row.StepsMethod, row.Metrics)
			}
			testkit.Near(t, fmt.Sprint(c.want, " in epochs of ", epochS), totalSteps(epochs), 570, 7)
			for _, epoch := range epochs {
				steps := epoch.Values[schema.Steps]
				posture := epoch.Values[schema.Posture]
				if steps != math.Round(steps) || steps < 0 || math.IsNaN(posture) == (c.site == schema.Thigh) {
					t.Fatalf("%s: an epoch has %g steps and the posture %g", c.site, steps, posture)
				}
			}
		}
	}
}

func TestGapsAndNonwearHaveNoStepOrPosture(t *testing.T) {
	const rateHz = 25
	untidy := script{noon, rateHz, 97, []step{
		{samples: striding(rateHz, 3600)},
		{gap: 15 * time.Minute, cause: schema.GapDamage},
		{samples: slices.Concat(striding(rateHz, 8100), holding(rateHz, 7200, sitting), striding(rateHz, 3600))},
	}}
	for _, site := range []schema.Site{schema.WristDominant, schema.Thigh} {
		params := uncalibrated(5)
		params.Wear.DiscardDoubtful = false
		_, epochs := processAt(t, site, params, untidy)
		states := map[schema.State]int{}
		for _, epoch := range epochs {
			states[epoch.State]++
			worn := epoch.State == schema.Worn
			if math.IsNaN(epoch.Values[schema.Steps]) == worn ||
				math.IsNaN(epoch.Values[schema.Posture]) == (worn && site == schema.Thigh) {
				t.Fatalf("%s: a %s epoch has %v", site, epoch.State, epoch.Values)
			}
		}
		if states[schema.Missing] != 180 || states[schema.Nonwear] != 1440 {
			t.Errorf("%s: states %v", site, states)
		}
	}
}

func TestWhatCannotBeMeasuredHasAReason(t *testing.T) {
	params := uncalibrated(5)
	params.Metrics = schema.AllMetrics()
	row, epochs := processAt(t, schema.Thigh, params, oneRun(8, striding(8, 300)))
	for _, metric := range []schema.Metric{schema.Steps, schema.Posture, schema.MIMS} {
		if slices.ContainsFunc(epochs, func(e schema.Epoch) bool { return !math.IsNaN(e.Values[metric]) }) {
			t.Errorf("8 Hz gave %s", metric)
		}
	}
	if !strings.Contains(row.StepsReason, "8 Hz") || row.PostureReason != row.StepsReason ||
		!strings.Contains(row.Warnings, "MIMS is null") {
		t.Errorf("at 8 Hz: %+v, %q", row.MovementMethods, row.Warnings)
	}

	row, epochs = processAt(t, schema.Thigh, params, oneRun(25, holding(25, 300, sitting)))
	if !strings.Contains(row.PostureReason, "no walking") || !math.IsNaN(epochs[9].Values[schema.Posture]) {
		t.Errorf("with no walking: %+v", row.MovementMethods)
	}

	row, _ = processAt(t, schema.Thigh, params, oneRun(25, slices.Concat(striding(25, 12), holding(25, 300, sitting))))
	if !row.ThighDoubtful.Value || !strings.Contains(row.Warnings, "too thin") {
		t.Errorf("with 12 s of walking: %+v, %q", row.MovementMethods, row.Warnings)
	}
}

func TestASensorThatIsPutBackIsFollowed(t *testing.T) {
	const rateHz = 25
	round := slices.Concat(holding(rateHz, 300, sitting), striding(rateHz, 300), holding(rateHz, 300, standing))
	for words, turn := range map[string]func(schema.Vector) schema.Vector{
		"upside down": func(v schema.Vector) schema.Vector {
			return schema.Vector{-v[0], -v[1], v[2]}
		},
		"upright and inside out": func(v schema.Vector) schema.Vector {
			return schema.Vector{v[0], -v[1], -v[2]}
		},
		"upright and on the side of the thigh": func(v schema.Vector) schema.Vector {
			return schema.Vector{v[0], v[2], -v[1]}
		},
		"turned a quarter": func(v schema.Vector) schema.Vector {
			return schema.Vector{-v[1], v[0], v[2]}
		},
	} {
		turned := make([]schema.Vector, len(round))
		for i, sample := range round {
			turned[i] = turn(sample)
		}
		params := uncalibrated(5)
		params.Metrics = []schema.Metric{schema.Posture}
		row, epochs := processAt(t, schema.Thigh, params, script{noon, rateHz, 97, []step{
			{samples: round}, {gap: 5 * time.Minute, cause: schema.GapUSB}, {samples: turned},
		}})
		if want := "upright; from 2024-05-06 12:20 UTC, " + words; row.ThighOrientation != want ||
			row.ThighChanges.Value != 1 {
			t.Errorf("got %q, want %q", row.ThighOrientation, want)
		}
		for minute, want := range map[int]schema.PostureClass{2: schema.Sit, 7: schema.Walk, 12: schema.Stand} {
			for _, i := range []int{12 * minute, 12 * (20 + minute)} {
				testkit.Near(t, fmt.Sprint(words, ", epoch ", i), epochs[i].Values[schema.Posture], float64(want), 0)
			}
		}
	}
}

func TestASimulatedDayAtTheThigh(t *testing.T) {
	wearer := simulate.FreeLiving(simulate.Routine{Seed: 3, Start: noon, Length: 24 * time.Hour, Vigour: 3})
	thigh := simulate.Recording{Seed: 3, Wearer: wearer, Device: simulate.TypicalDevice(devicefile.CWA, 25, 7)}
	thigh.Site = schema.Thigh
	path := filepath.Join(t.TempDir(), "thigh.cwa")
	file, err := os.Create(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	if err := thigh.Write(t.Context(), file); err != nil {
		t.Fatal(err)
	}
	row, epochs := processAt(t, schema.Thigh, recording.DefaultParams(), open(t, path))
	if row.ThighOrientation != "upright" || row.ThighDoubtful.Value {
		t.Errorf("%+v", row.MovementMethods)
	}
	var truth, right [schema.PostureCount]float64
	for _, epoch := range epochs {
		want := wearer.Posture(epoch.TimeS + 2)
		truth[want]++
		if epoch.Values[schema.Posture] == float64(want) {
			right[want]++
		}
	}
	for posture, least := range map[schema.PostureClass]float64{
		schema.Lie: 0.99, schema.Sit: 0.9, schema.Walk: 0.9, schema.Run: 0.7, schema.Cycle: 0.9,
	} {
		testkit.Near(t, fmt.Sprint("the share of ", posture, " that was found"), right[posture]/truth[posture], 1,
			1-least)
	}
}

// The reference is MIMSunit 0.11.2.
func TestMIMSOfARealSignal(t *testing.T) {
	want := testkit.Columns(t, testkit.Shared(t, "movement", "mims", "signal_30hz_mims.csv"))
	params := uncalibrated(5)
	params.Metrics = []schema.Metric{schema.MIMS}
	_, epochs := process(t, params, oneRun(30, referenceSignal(t, "signal_30hz")))
	starts, compared := testkit.Numbers(t, want["start_s"]), 0
	for row, value := range testkit.Numbers(t, want["mims"]) {
		if want["variant"][row] == "default_8g" && want["epoch_s"][row] == "5" && value >= 0 {
			testkit.Near(t, fmt.Sprint("MIMS from ", starts[row]), epochs[int(starts[row])/5].Values[schema.MIMS],
				value, 0.0002)
			compared++
		}
	}
	testkit.Near(t, "epochs compared", float64(compared), float64(len(epochs)), 1)
}

// BenchmarkMovement gives the cost of each meter on the week, as its difference from the case "none".
// The targets are checked by scripts/bench.sh movement.
func BenchmarkMovement(b *testing.B) {
	decoder := open(b, testkit.BenchmarkWeek(b))
	for _, c := range []struct {
		name    string
		site    schema.Site
		metric  schema.Metric
		counter recording.StepCounter
	}{
		{"none", schema.Hip, schema.Posture, ""},
		{"wrist steps", schema.WristDominant, schema.Steps, ""},
		{"Verisense", schema.WristDominant, schema.Steps, recording.Verisense},
		{"hip steps", schema.Hip, schema.Steps, ""},
		{"postures", schema.Thigh, schema.Posture, ""},
		{"postures and thigh steps", schema.Thigh, schema.Steps, ""},
		{"MIMS", schema.Hip, schema.MIMS, ""},
	} {
		b.Run(c.name, func(b *testing.B) {
			params := uncalibrated(5)
			params.Metrics = []schema.Metric{c.metric}
			params.Steps.Wrist = c.counter
			b.ReportAllocs()
			for b.Loop() {
				result, err := recording.Process(b.Context(), params, schema.Input{Site: c.site}, decoder)
				if err != nil {
					b.Fatal(err)
				}
				result.Close()
			}
		})
	}
}
