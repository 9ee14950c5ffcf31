package calorimetry_test

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/calorimetry"
)

func reduce(p calorimetry.Participant) calorimetry.Reduced {
	return calorimetry.Reduce(calorimetry.DefaultParams(), p)
}

func TestOneMETIsMinutesSevenToNineOrSchofield(t *testing.T) {
	r := reduce(child("a", []bout{
		{"supine", 7, 1.3, 5}, {"Supine", 2, 1, 5}, {"supine", 1, 0.8, 5}, {"run", 1, 7, 900},
	}))
	const schofieldKcalMin = (0.082*30 + 0.545*1.35 + 1.736) * 1000 / 4.184 / 1440
	last := r.Windows[len(r.Windows)-1]
	testkit.Near(t, "measured rest", r.Rests[0].MeasuredKcalMin.Value, restKcalMin, 1e-12)
	testkit.Near(t, "measured METs", last.MeasuredMET.Value, 7, 1e-12)
	testkit.Near(t, "predicted METs", last.PredictedMET.Value, 7*restKcalMin/schofieldKcalMin, 1e-12)
	if len(r.Windows) != 66 || last.Breaths != 4 || last.ENMO != known(900) || last.BFEN.Valid ||
		len(r.Exclusions)+len(r.Notices) > 0 {
		t.Errorf("%d windows, ending with %+v; %v %v", len(r.Windows), last, r.Exclusions, r.Notices)
	}
}

func TestVisitsKeepTheirOwnRestOrBorrowOne(t *testing.T) {
	p := child("a", protocol)
	for day, bouts := range [][]bout{{{"REST 2", 10, 1.2, 5}, {"run", 5, 7, 900}}, {{"run", 5, 7, 900}}} {
		start := morning.AddDate(0, 0, day+1)
		p.Breaths = append(p.Breaths, breathe(start, "", bouts)...)
		p.Recordings = append(p.Recordings, wear("a", start, 1, bouts))
	}
	p.Recordings = append(p.Recordings, p.Recordings[0])
	r := reduce(p)
	for i, want := range []float64{1, 1.2, 1.1} {
		testkit.Near(t, "rest on "+r.Rests[i].Visit, r.Rests[i].MeasuredKcalMin.Value, want*restKcalMin, 1e-12)
	}
	if len(r.Windows) != 6*50 || r.Rests[2].MeasuredSource != "other_visits" || len(r.Exclusions) != 1 ||
		!strings.Contains(r.Exclusions[0].Reason, "already covers") {
		t.Errorf("%d windows, %+v, %+v", len(r.Windows), r.Rests[2], r.Exclusions)
	}
}

func TestTimesAreOnTheRecordingsWallClockUnlessTheyHaveAnOffset(t *testing.T) {
	sydney, _ := schema.LoadZone("Australia/Sydney")
	p := child("a", protocol)
	p.Recordings[0].Zone = sydney
	if r := reduce(p); len(r.Windows) > 0 || !strings.Contains(r.Exclusions[0].Reason, "2024-07-01 19:00:00") {
		t.Errorf("09:00 in Sydney met 09:00 UTC: %v", r.Exclusions)
	}
	for name, breaths := range map[string][]schema.Breath{
		"wall clock": breathe(morning.Add(10*time.Hour), "", protocol), "offset": p.Breaths,
	} {
		for i := range breaths {
			breaths[i].Time.Absolute = name == "offset"
		}
		p.Breaths = breaths
		if r := reduce(p); len(r.Windows) != 180 || !r.Windows[0].Time.Equal(morning) {
			t.Errorf("%s: %d windows, %v", name, len(r.Windows), r.Exclusions)
		}
	}
}

func TestWindowsThatMixTrialsOrPausesAreLeftOut(t *testing.T) {
	bouts := []bout{{"rest", 10, 1, 5}, {"", 1, 2, 50}, {"walk", 2, 4, 300}, {"run", 2, 7, 900}}
	p := child("a", append(bouts, bout{"run", 1, 7, 900}))
	p.Breaths = breathe(morning.Add(5*time.Second), "", bouts)
	counts := map[string]int{}
	for _, w := range reduce(p).Windows {
		counts[w.Activity]++
	}
	if len(counts) != 3 || counts["rest"] != 60 || counts["walk"] != 11 || counts["run"] != 12 {
		t.Errorf("windows by activity: %v", counts)
	}
}

func TestBadInputNamesTheCause(t *testing.T) {
	scale := func(o2, co2 float64) func(*calorimetry.Participant) {
		return func(p *calorimetry.Participant) {
			for i := range p.Breaths {
				p.Breaths[i].VO2LMin *= o2
				p.Breaths[i].VCO2LMin *= co2
			}
		}
	}
	record := func(start time.Time, epochS int64, bouts []bout) func(*calorimetry.Participant) {
		return func(p *calorimetry.Participant) { p.Recordings[0] = wear("a", start, epochS, bouts) }
	}
	for _, c := range []struct {
		cause, analysis string
		spoil           func(*calorimetry.Participant)
	}{
		{"mL/min", calorimetry.Analysis, scale(1000, 1000)},
		{"mL/min", calorimetry.Analysis, scale(1, 1000)},
		{"mL/kg/min", calorimetry.Analysis, scale(1000.0/30, 1000.0/30)},
		{"too little", calorimetry.Analysis, scale(0.001, 0.001)},
		{"different units", calorimetry.Analysis, scale(1, 0.1)},
		{"above zero", calorimetry.Analysis, scale(0, 0)},
		{"no seconds", calorimetry.Analysis, func(p *calorimetry.Participant) {
			for i, b := range p.Breaths {
				p.Breaths[i].Time.Ns = schema.Floor(b.Time.Ns, int64(time.Minute))
			}
		}},
		{"does not overlap", calorimetry.Analysis, record(morning.Add(time.Hour), 1, protocol)},
		{
			"that the device was worn", calorimetry.Analysis,
			record(morning, 1, []bout{{minutes: 30, enmoMg: math.NaN()}}),
		},
		{"--epoch 1", calorimetry.Analysis, record(morning, 60, protocol)},
		{"identifiers", calorimetry.Analysis, func(p *calorimetry.Participant) { p.Recordings = nil }},
		{
			"rest period is missing", calorimetry.Analysis,
			func(p *calorimetry.Participant) { p.Breaths, p.Sex = p.Breaths[240:], "" },
		},
		{
			"rest period is missing", calorimetry.MeasuredAnalysis,
			func(p *calorimetry.Participant) { p.Breaths = p.Breaths[240:] },
		},
		{
			"lasts 8.0 minutes", calorimetry.MeasuredAnalysis,
			func(p *calorimetry.Participant) { p.Breaths = p.Breaths[47:] },
		},
		{"visit 2 does not overlap", "calorimetry_visit", func(p *calorimetry.Participant) {
			p.Breaths = append(p.Breaths, breathe(morning.AddDate(0, 0, 7), "2", protocol)...)
		}},
		{"weight_kg", calorimetry.PredictedAnalysis, func(p *calorimetry.Participant) { p.WeightKg.Valid = false }},
	} {
		p := child("a", protocol)
		c.spoil(&p)
		r := reduce(p)
		if len(r.Exclusions) != 1 || r.Exclusions[0].ParticipantID != "a" || r.Exclusions[0].Analysis != c.analysis ||
			!strings.Contains(r.Exclusions[0].Reason, c.cause) ||
			(len(r.Windows) == 0) != (c.analysis == calorimetry.Analysis) {
			t.Errorf("%s: %d windows and %+v", c.cause, len(r.Windows), r.Exclusions)
		}
	}
}

func TestDoubtfulDataIsUsedWithANotice(t *testing.T) {
	backwards := slices.Clone(protocol)
	slices.Reverse(backwards)
	for doubt, spoil := range map[string]func(*calorimetry.Participant){
		"30 s apart": func(p *calorimetry.Participant) {
			p.Breaths = slices.DeleteFunc(p.Breaths, func(b schema.Breath) bool { return b.Time.Ns%30e9 != 0 })
		},
		"2 of 720 breaths":  func(p *calorimetry.Participant) { p.Breaths[5].VO2LMin, p.Breaths[300].VCO2LMin = 0, 40 },
		"only 150 of the":   func(p *calorimetry.Participant) { p.Recordings[0] = wear("a", morning, 1, protocol[:4]) },
		"does not follow e": func(p *calorimetry.Participant) { p.Recordings[0] = wear("a", morning, 1, backwards) },
	} {
		p := child("a", protocol)
		spoil(&p)
		if r := reduce(p); len(r.Notices) != 1 || !strings.Contains(r.Notices[0].Message, doubt) ||
			len(r.Windows) == 0 {
			t.Errorf("%s: %+v", doubt, r.Notices)
		}
	}
}

func TestLowestRestIgnoresOddBreathsAndShortDips(t *testing.T) {
	first := breathe(morning, "1", []bout{
		{"rest", 4, 1.3, 0}, {"rest", 6, 1, 0}, {"rest", 3, 1.4, 0}, {"rest", 2, 0.9, 0},
	})
	for i := 110; i < 230; i += 9 {
		first[i].VO2LMin *= 3
		first[i+1].VO2LMin /= 3
	}
	breaths := slices.Concat(first, breathe(morning.AddDate(0, 0, 9), "2", []bout{{"resting", 5, 1.1, 0}}),
		breathe(morning.AddDate(0, 0, 10), "3", []bout{{"rest", 4, 0.5, 0}}))
	params := calorimetry.DefaultParams()
	session, err := calorimetry.Read(params, breaths, time.UTC)
	if err != nil {
		t.Fatal(err)
	}
	visits, err := session.LowestRest()
	if err != nil || len(visits) != 2 {
		t.Fatal(visits, err)
	}
	for i, met := range []float64{1, 1.1} {
		testkit.Near(t, "resting energy", visits[i], 0.94*met*restKcalMin*4.184*1.44, 1e-10)
	}
	if !calorimetry.RestOnly(params, breaths) || calorimetry.RestOnly(params, breathe(morning, "", protocol)) {
		t.Error("resting tests were not told from a laboratory protocol")
	}
}
