package dlw_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/actibeam/actibeam/internal/simulate"
	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/dlw"
)

// The values are from R 4.2.2: lm with both isotopes as its response, and the delta method by deriv and vcov.
func TestResidualsAndStandardErrorMatchR(t *testing.T) {
	m := measure(dlw.DefaultParams(), workedExample())
	fit := m.Isotopes[0]
	for want, got := range map[float64]schema.Float{
		0.116627627283864: m.Criterion.TEESE,
		7.401123608793732: fit.TEEUpper,
		1.15390268832306:  fit.DeuteriumResidualSD,
		1.21446470094491:  fit.Oxygen18ResidualSD,
		-1.57456186729176: m.Samples[0].DeuteriumResidual,
		-1.42251822886635: m.Samples[5].Oxygen18Residual,
	} {
		testkit.NearRelative(t, "a figure of the fit", got.Value, want, 1e-9)
	}
}

// noisy gives each sample an error that both isotopes share, as uneven turnover of water does, and one of their own.
func noisy(random *rand.Rand, teeMJDay float64) schema.DLW {
	data := simulate.Doses(teeMJDay, 80)
	baseline := data.Baselines[0]
	for i := range data.Samples {
		shared := 1 + 0.015*random.NormFloat64()
		vary := func(perMille *schema.Float, base schema.Float) {
			perMille.Value = base.Value + (perMille.Value-base.Value)*shared*(1+0.004*random.NormFloat64())
		}
		vary(&data.Samples[i].DeuteriumPerMille, baseline.DeuteriumPerMille)
		vary(&data.Samples[i].Oxygen18PerMille, baseline.Oxygen18PerMille)
	}
	return data
}

func TestTheIntervalOfTotalEnergyCoversTheTruth(t *testing.T) {
	const runs = 1000
	random := rand.New(rand.NewPCG(5, 6))
	tally := testkit.Tally{}
	named := 0
	for range runs {
		m := measure(dlw.DefaultParams(), noisy(random, 12))
		tally.Add("total energy", m.Isotopes[0].TEELower.Value, m.Isotopes[0].TEEUpper.Value, 12)
		if slices.ContainsFunc(m.Notices, func(n schema.Notice) bool { return n.Topic == "dlw_sample" }) {
			named++
		}
	}
	tally.Check(t)
	if named > runs/100 {
		t.Errorf("%d of %d sound measurements had a sample named", named, runs)
	}
}

// moved changes the time of the sample at from hours.
func moved(data schema.DLW, from, to float64) schema.DLW {
	at := slices.IndexFunc(data.Samples, func(s schema.Enrichment) bool { return s.HoursAfterDose == from })
	data.Samples[at].HoursAfterDose = to
	return sorted(data)
}

func sorted(data schema.DLW) schema.DLW {
	slices.SortStableFunc(data.Samples, func(a, b schema.Enrichment) int {
		return int(a.HoursAfterDose - b.HoursAfterDose)
	})
	return data
}

func TestAMisdatedOrRepeatedSampleIsNamed(t *testing.T) {
	exact := func() schema.DLW { return simulate.Doses(12, 80) }
	with := func(change func(*schema.Enrichment)) schema.DLW {
		data := exact()
		extra := data.Samples[4]
		change(&extra)
		data.Samples = append(data.Samples, extra)
		return sorted(data)
	}
	three := exact()
	three.Samples = []schema.Enrichment{three.Samples[0], three.Samples[4], three.Samples[8]}
	for _, c := range []struct {
		data      schema.DLW
		notice    string
		tolerance float64
	}{
		{moved(exact(), 240, 168), "168 h after the dose (deuterium -25%, oxygen-18 -30%): it lies far", 1e-4},
		{moved(exact(), 240, 192), "192 h after the dose (deuterium -17%", 1e-4},
		{moved(exact(), 48, 72), "72 h after the dose (deuterium +10%", 1e-4},
		{moved(noisy(rand.New(rand.NewPCG(1, 1)), 12), 240, 168), "168 h after the dose", 0.6},
		{
			with(func(*schema.Enrichment) {}), "96 h after the dose: it repeats another row exactly. It was left out",
			1e-4,
		},
		{
			with(func(s *schema.Enrichment) { s.DeuteriumPerMille.Value++ }),
			"96 h after the dose: another sample has the same time", 0.05,
		},
		{
			with(func(s *schema.Enrichment) { s.HoursAfterDose++ }),
			"97 h after the dose: a sample at another time has the same", 0.05,
		},
		{moved(three, 240, 168), "scatter by 16%", 6},
	} {
		m := measure(dlw.DefaultParams(), c.data)
		if len(m.Notices) != 1 || m.Notices[0].ParticipantID != "p" ||
			!strings.Contains(m.Notices[0].Message, c.notice) {
			t.Errorf("want one notice with %q, got %v", c.notice, m.Notices)
		}
		testkit.Near(t, c.notice, m.Criterion.TEEMJDay.Value, 12, c.tolerance)
	}
	params := dlw.DefaultParams()
	params.KeepOutliers = true
	kept := measure(params, moved(exact(), 240, 168))
	if kept.Criterion.TEEMJDay.Value < 12.2 || !strings.Contains(kept.Notices[0].Message, "It was used") {
		t.Errorf("with the outlier kept: %v, %v", kept.Criterion.TEEMJDay, kept.Notices)
	}
}

func TestTwoDosesAreNotPooled(t *testing.T) {
	restarting := simulate.Doses(12, 80)
	restarting.TimesRestart = true
	interleaved := simulate.Doses(12, 80)
	interleaved.Samples = append(interleaved.Samples, simulate.Doses(15, 80).Samples...)
	for _, data := range []schema.DLW{restarting, sorted(interleaved)} {
		m := measure(dlw.DefaultParams(), data)
		if m.Criterion.TEEMJDay.Valid || len(m.Exclusions) != 1 ||
			!strings.Contains(m.Exclusions[0].Reason, "two doses") {
			t.Errorf("got %v and %v", m.Criterion.TEEMJDay, m.Exclusions)
		}
	}
}

func TestADoubtfulRestingValueIsNamed(t *testing.T) {
	for want, measured := range map[string][]float64{
		"":                                     {7, 7.9},
		"10.00 MJ/day is 138% of the":          {10},
		"6.50 MJ/day in one test, but 8.10 in": {8.1, 6.5},
	} {
		p := adult()
		p.MeasuredREEMJDay = measured
		var got string
		for _, notice := range dlw.Criterion(dlw.DefaultParams(), p).Notices {
			got += notice.Message
		}
		if !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%v gave %q", measured, got)
		}
	}
}
