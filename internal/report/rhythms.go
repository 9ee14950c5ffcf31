package report

import (
	"github.com/actibeam/actibeam/schema"
)

var rhythmColumns = []column[schema.Rhythm]{
	{
		&measure{title: "Cosinor mesor", unit: "ln(1 + mg)", decimals: 2},
		func(r *schema.Rhythm) schema.Float { return r.Mesor },
	},
	{
		&measure{name: "cosinor_amplitude", title: "Cosinor amplitude", unit: "ln(1 + mg)", decimals: 2},
		func(r *schema.Rhythm) schema.Float { return r.Amplitude },
	},
	{
		&measure{name: "cosinor_peak", title: "Cosinor peak", unit: "local time", clock: true, circular: true},
		func(r *schema.Rhythm) schema.Float { return r.PeakHour },
	},
	{
		&measure{title: "Relative amplitude", unit: "0 to 1", decimals: 2},
		func(r *schema.Rhythm) schema.Float { return r.RelativeAmplitude },
	},
	{
		&measure{name: "sleep_regularity", title: "Sleep regularity", unit: "index"},
		func(r *schema.Rhythm) schema.Float { return r.SleepRegularity },
	},
	{
		&measure{title: "Social jet lag", unit: "h", decimals: 1},
		func(r *schema.Rhythm) schema.Float { return r.SocialJetLagHours },
	},
	{
		&measure{title: "Detrended fluctuation", unit: "exponent", decimals: 2},
		func(r *schema.Rhythm) schema.Float { return r.DFAExponent },
	},
}

func rhythmSection(s *source, c *cohort) section {
	out := section{ID: "rhythms", Title: "Rhythms"}
	values, _ := c.described()
	scan(s, schema.Rhythms, func(r schema.Rhythm) {
		c.day.cosinor = c.day.cosinor || r.Mesor.Valid
		c.day.regularity = c.day.regularity || r.SleepRegularity.Valid
		c.day.jetLag = c.day.jetLag || r.SocialJetLagHours.Valid
		if r.Included == (c.included > 0) {
			addColumns(values, r.Origin, &r, rhythmColumns)
		}
	})
	b := block{Source: "rhythms"}
	values.describe(&b, measuresOf(rhythmColumns)...)
	who := "Recordings with enough wear."
	if c.included == 0 {
		who = "No recording has enough wear to be included, so read these with care."
	}
	b.Reading = who + countsPeople +
		choose(c.day.cosinor, " The cosinor is a 24-hour wave fitted to activity.", "") +
		choose(c.day.regularity, " Sleep regularity is 100 if every day repeats the one before.", "") +
		choose(c.day.jetLag, " Social jet lag is how much later the middle of sleep comes at the weekend.", "") +
		spreadReading(b)
	out.add(b)
	return out
}
