package dlw_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/dlw"
)

var known = schema.Known[float64]

// workedExample has the figures of the test subject of jchmyz/DoublyLabeledWater.
func workedExample() schema.DLW {
	data := schema.DLW{
		Deuterium:     schema.Known(schema.Dose{MassG: 4.957, EnrichmentPPM: 998000}),
		Oxygen18:      schema.Known(schema.Dose{MassG: 8.649, EnrichmentPPM: 950000}),
		StartWeightKg: known(59.62), EndWeightKg: known(58.82),
		Baselines: []schema.Enrichment{{DeuteriumPerMille: known(-76.416), Oxygen18PerMille: known(-7.984)}},
	}
	deuterium := []float64{772.106, 787.687, 685.446, 595.617, 510.294, 415.136, 352.268, 298.785, 242.117, 242.141}
	oxygen := []float64{106.433, 108.619, 93.309, 79.339, 66.49, 53.053, 44.077, 36.802, 29.245, 29.104}
	for i, minutes := range []float64{240, 298, 1450, 2890, 4325, 5810, 7235, 8665, 10320, 10378} {
		data.Samples = append(data.Samples, schema.Enrichment{
			HoursAfterDose: minutes / 60, DeuteriumPerMille: known(deuterium[i]), Oxygen18PerMille: known(oxygen[i]),
		})
	}
	return data
}

func measure(params dlw.Params, data schema.DLW) dlw.Measured {
	return dlw.Criterion(params, dlw.Participant{
		Person: schema.Person{ID: "p", DLW: schema.Known(data), MeasuredREEMJDay: []float64{5}},
	})
}

// The two-point results are that program's. The log-linear ones are arithmetic on the same figures.
func TestWorkedExample(t *testing.T) {
	for _, c := range []struct {
		method    dlw.Method
		secondMin float64
		want      [8]float64
		tolerance float64 // the rounding of the least precise figure
	}{
		{
			dlw.TwoPoint, 300,
			[8]float64{
				0.00588674101, 0.006751644, 1793.618553, 1713.836577, 0.542979364, 292.0881473, 7.016417216,
				0.513454656,
			},
			1e-7,
		},
		{
			dlw.MultiPoint, 298,
			[8]float64{0.005918921, 0.006794301, 1798.4687, 1718.3338, 0.5519379, 296.9073, 7.13218, 0.5221593}, 7e-7,
		},
	} {
		params, data := dlw.DefaultParams(), workedExample()
		params.Method = c.method
		data.Samples[1].HoursAfterDose = c.secondMin / 60
		m := measure(params, data)
		i := slices.IndexFunc(m.Isotopes, func(row schema.DLWIsotope) bool { return row.Chosen })
		row, speakman := m.Isotopes[i], m.Isotopes[i+1]
		for j, got := range []schema.Float{
			row.KdPerH, row.KoPerH, row.NdMol, row.NoMol, row.CO2MolH, row.CO2LDay, m.Criterion.TEEMJDay,
			speakman.CO2MolH,
		} {
			testkit.NearRelative(t, fmt.Sprintf("%s, figure %d", c.method, j), got.Value, c.want[j], c.tolerance)
		}
		if len(m.Isotopes) != 4 || !row.PoolRatioOK.Value || !row.RateRatioOK.Value ||
			len(m.Notices)+len(m.Exclusions) > 0 {
			t.Errorf("%s: %+v", c.method, m)
		}
	}
}

func TestSpeakmanAndDietChangeTheTotal(t *testing.T) {
	params := dlw.DefaultParams()
	params.Equation = dlw.Speakman
	person := schema.Person{
		DLW:  schema.Known(workedExample()),
		Diet: schema.Known(schema.Diet{ProteinShare: 0.15, FatShare: 0.35, CarbohydrateShare: 0.5}),
	}
	got := dlw.Criterion(params, dlw.Participant{Person: person}).Criterion
	const foodQuotient = 0.87
	testkit.NearRelative(t, "total", got.TEEMJDay.Value, 0.5221593*22.26*24*(1.106+3.94/foodQuotient)*0.004184, 1e-6)
}

func TestAMixedDoseHasOneMolarMass(t *testing.T) {
	data := workedExample()
	data.Deuterium = schema.Known(schema.Dose{MassG: 90, EnrichmentPPM: 50000})
	data.Oxygen18 = schema.Known(schema.Dose{MassG: 90, EnrichmentPPM: 90000})
	apart, _ := dlw.Isotopes(data, dlw.MultiPoint)
	data.MixedDose = true
	mixed, err := dlw.Isotopes(data, dlw.MultiPoint)
	if err != nil {
		t.Fatal(err)
	}
	testkit.NearRelative(t, "deuterium space", mixed.NdMol/apart.NdMol, 18.1040104/18.28, 1e-12)
}

func TestRatiosOutsideTheLimitsAreFlaggedAndKept(t *testing.T) {
	data := workedExample()
	data.Deuterium.Value.MassG *= 1.05
	m := measure(dlw.DefaultParams(), data)
	if m.Isotopes[0].PoolRatioOK.Value || len(m.Notices) != 1 || !m.Criterion.TEEMJDay.Valid {
		t.Errorf("pools: %+v", m)
	}
	data = workedExample()
	for i, sample := range data.Samples {
		data.Samples[i].DeuteriumPerMille.Value -= sample.HoursAfterDose * 0.12
	}
	if m = measure(dlw.DefaultParams(), data); m.Isotopes[0].RateRatioOK.Value ||
		!strings.Contains(m.Notices[0].Message, "elimination rates") {
		t.Errorf("rates: %+v", m)
	}
}

func TestBadDataExcludesThePersonWithTheCause(t *testing.T) {
	each := func(change func(*schema.Enrichment)) func(*schema.DLW) {
		return func(d *schema.DLW) {
			for i := range d.Samples {
				change(&d.Samples[i])
			}
		}
	}
	for cause, spoil := range map[string]func(*schema.DLW){
		"do not fall": each(func(s *schema.Enrichment) {
			s.DeuteriumPerMille = known(500 + s.HoursAfterDose)
		}),
		"oxygen-18 enrichments": each(func(s *schema.Enrichment) { s.Oxygen18PerMille = known(100) }),
		"unit of their times":   each(func(s *schema.Enrichment) { s.HoursAfterDose /= 24 }),
		"may be swapped": each(func(s *schema.Enrichment) {
			s.Oxygen18PerMille = known(110 - s.HoursAfterDose/10)
		}),
		"too few samples: 2":     func(d *schema.DLW) { d.Samples = d.Samples[7:9] },
		"too few samples: 0":     func(d *schema.DLW) { d.Samples = nil },
		"no baseline":            func(d *schema.DLW) { d.Baselines = nil },
		"not above the baseline": func(d *schema.DLW) { d.Samples[3].Oxygen18PerMille = known(-9) },
		"both doses":             func(d *schema.DLW) { d.Oxygen18.Valid = false },
		"enrichment in ppm":      func(d *schema.DLW) { d.Deuterium.Value.EnrichmentPPM = 99.8 },
		"looks like kcal":        func(d *schema.DLW) { *d = schema.DLW{TEEMJDay: known(2600)} },
		"not be per kg":          func(d *schema.DLW) { *d = schema.DLW{TEEMJDay: known(11), AEEKJDayKg: known(3500)} },
		"neither total":          func(d *schema.DLW) { *d = schema.DLW{} },
	} {
		data := workedExample()
		spoil(&data)
		m := measure(dlw.DefaultParams(), data)
		if len(m.Exclusions) != 1 || m.Exclusions[0].ParticipantID != "p" ||
			!strings.Contains(m.Exclusions[0].Reason, cause) ||
			m.Criterion.TEEMJDay.Valid || m.Criterion.AEEKJDayKg.Valid {
			t.Errorf("%s: got %+v and %+v", cause, m.Exclusions, m.Criterion.TEEMJDay)
		}
	}
}

func TestTwoPointTakesTwoSamplesAndNeverPairsThePlateauWithItself(t *testing.T) {
	all := workedExample().Samples
	rate := func(i, j int) float64 {
		return math.Log((all[i].DeuteriumPerMille.Value+76.416)/(all[j].DeuteriumPerMille.Value+76.416)) /
			(all[j].HoursAfterDose - all[i].HoursAfterDose)
	}
	for want, samples := range map[float64][]schema.Enrichment{
		rate(0, 9):                    {all[0], all[9]},
		(rate(0, 9) + rate(1, 9)) / 2: {all[0], all[1], all[9]},
		(rate(0, 8) + rate(0, 9)) / 2: {all[0], all[8], all[9]},
	} {
		data := workedExample()
		data.Samples = samples
		k, err := dlw.Isotopes(data, dlw.TwoPoint)
		if err != nil {
			t.Fatal(err)
		}
		testkit.NearRelative(t, "rate", k.KdPerH, want, 1e-12)
	}
}
