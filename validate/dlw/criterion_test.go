package dlw_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/dlw"
)

func adult() dlw.Participant {
	return dlw.Participant{Person: schema.Person{
		ID:       "p",
		AgeYears: known(50),
		Sex:      schema.Male,
		HeightCm: known(178),
		WeightKg: known(80), // 7.2568 MJ/day by Henry
		DLW:      schema.Known(schema.DLW{TEEMJDay: known(12)}),
	}}
}

func TestEveryPartOfTheCriterion(t *testing.T) {
	p := adult()
	p.FatMassKg = known(20)
	p.MeasuredREEMJDay = []float64{7.6, 7.0}
	p.DetectedSleepHours = known(9)
	p.Diet = schema.Known(schema.Diet{
		ProteinShare: 0.15, FatShare: 0.35, CarbohydrateShare: 0.45, AlcoholShare: 0.05, IntakeMJDay: known(9),
	})
	p.Diary = []schema.DiaryNight{
		{BedS: schema.Known(24 * 3600), WakeS: schema.Known(30 * 3600)}, {BedS: schema.Known(0)},
	}
	c := dlw.Criterion(dlw.DefaultParams(), p).Criterion

	const (
		watson = (1.736 + 0.054*60 + 0.016*20 - 0.5) * 1.44 // 6.906
		asleep = 1 - 0.05*6/24
		dit    = 9 * (0.15*0.275 + 0.35*0.025 + 0.45*0.07 + 0.05*0.1) * 12 / 9
	)
	testkit.Near(t, "prediction", c.PredictedREEMJDay.Value, (7.2568+watson)/2, 1e-12)
	testkit.Near(t, "resting energy", c.REEMJDay.Value, 7.0*asleep, 1e-12)
	testkit.Near(t, "activity energy", c.AEEKJDayKg.Value, (12-dit-7.0*asleep)*1000/80, 1e-10)
	testkit.Near(t, "with measured rest alone", c.MeasuredAEE.Value, (12-dit-7.3*asleep)*1000/80, 1e-10)
	testkit.Near(t, "body fat", c.BodyFatPercent.Value, 25, 1e-12)
	got := strings.Join([]string{c.Predictions, c.REESource, c.SleepSource, c.DITSource}, "|")
	if got != "henry, watson|given|diary|diet" {
		t.Errorf("sources are %s", got)
	}
}

func TestTheLeastThatGivesACriterion(t *testing.T) {
	p := adult()
	p.HeightCm = schema.Float{}
	if m := dlw.Criterion(dlw.DefaultParams(), p); m.Criterion.AEEKJDayKg.Valid || m.Criterion.TEEMJDay != known(12) ||
		len(m.Exclusions) != 1 || !strings.Contains(m.Exclusions[0].Reason, "height") {
		t.Errorf("without resting energy: %+v", m)
	}
	p.BreathREEMJDay = []float64{6, 7}
	p.DetectedSleepHours = known(12)
	testkit.Near(t, "without a prediction", dlw.Criterion(dlw.DefaultParams(), p).Criterion.REEMJDay.Value, 6.5*0.975,
		1e-12)

	p.Person = schema.Person{DLW: schema.Known(schema.DLW{AEEKJDayKg: known(48)})}
	if m := dlw.Criterion(dlw.DefaultParams(), p); m.Criterion.AEEKJDayKg != known(48) ||
		m.Criterion.TEEMJDay.Valid || len(m.Exclusions) > 0 {
		t.Errorf("with activity energy alone: %+v", m)
	}
}

func ExampleCriterion() {
	person := schema.Person{
		ID: "007", WeightKg: schema.Known(80.0), MeasuredREEMJDay: []float64{7.2},
		DLW: schema.Known(schema.DLW{TEEMJDay: schema.Known(12.0)}),
	}
	c := dlw.Criterion(dlw.DefaultParams(), dlw.Participant{Person: person}).Criterion
	fmt.Printf("resting %.2f MJ/day (%s), activity %.1f kJ/day/kg\n", c.REEMJDay.Value, c.REESource, c.AEEKJDayKg.Value)
	// Output: resting 7.08 MJ/day (given), activity 46.5 kJ/day/kg
}
