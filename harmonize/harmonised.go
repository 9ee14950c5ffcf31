package harmonize

import (
	"slices"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// Where equations and maps come from, as the tables name it.
const (
	sourceSaved = "saved"
	sourceOwn   = "own"
)

// wearMeans is what an equation needs of a recording. The equations are linear,
// so that of a mean is the mean of that of each window.
type wearMeans struct {
	Origin        schema.Origin
	AnalysedAs    schema.Site
	Maker         schema.Maker
	EpochS, WornS int64
	Metrics       []metricMeans
}

// metricMeans holds a metric's means over the valid days or, if there are none, at allWorn.
type metricMeans struct {
	Metric  schema.Metric
	Periods [allWorn + 1]schema.Float
}

func wearOf(t *timeline.Timeline, metrics []schema.Metric) wearMeans {
	wear := wearMeans{
		Origin:     t.Origin,
		AnalysedAs: t.AnalysedAs(),
		Maker:      t.Maker,
		EpochS:     t.Series.EpochS(),
		WornS:      t.WornS(),
	}
	for _, metric := range t.Series.Metrics() {
		if slices.Contains(metrics, metric) {
			wear.Metrics = append(wear.Metrics, meansOf(t, metric))
		}
	}
	return wear
}

func meansOf(t *timeline.Timeline, metric schema.Metric) metricMeans {
	found := metricMeans{Metric: metric}
	scale := siteScale(metric, t.Steps)
	var days periodMeans
	for _, day := range t.ValidDays() {
		days.addDay(t, metric, day)
	}
	for period, sample := range days.means {
		if sample.N > 0 {
			found.Periods[period] = schema.Finite(sample.Centre * scale)
		}
	}
	if found.Periods[wholeDay].Valid {
		return found
	}
	var worn mean
	for _, day := range t.Days {
		if day.WornS > 0 {
			days.values = t.Steps.Worn(days.values, metric, day.Interval)
			worn.addAll(days.values)
		}
	}
	found.Periods[allWorn] = schema.Finite(worn.value() * scale)
	return found
}

// addWear keeps a recording's means for the cohort's own equations, and applies the saved ones.
func (r *Reduction) addWear(params Params, saved equations, t *timeline.Timeline) {
	metrics := slices.Clone(params.Metrics)
	for _, row := range params.Saved {
		metrics = append(metrics, row.Metric)
	}
	wear := wearOf(t, metrics)
	r.Sums.Wears = append(r.Sums.Wears, wear)
	if len(params.Saved) == 0 {
		return
	}
	before := len(r.Harmonised)
	reason := "no saved equation starts from its site and one of its metrics"
	for _, e := range saved.from(wear) {
		reason = "no time was worn"
		r.harmonise(e, wear)
	}
	if len(r.Harmonised) == before {
		r.exclude(t.Origin, reason, analysisSaved)
	}
	r.Sums.Harmonised = len(r.Harmonised) > 0
}

// converter is an equation or a map.
type converter interface{ conversion() schema.Conversion }

// startsFrom keeps the conversions that start from a recording's make and site. If none
// starts from the site, it keeps those from the site that the recording is analysed as.
func startsFrom[T converter](all []T, wear wearMeans) []T {
	var kept []T
	for _, from := range []schema.Site{wear.Origin.Site, wear.AnalysedAs} {
		for _, one := range all {
			c := one.conversion()
			if c.FromSite == from && (c.FromMaker == "" || c.FromMaker == wear.Maker) {
				kept = append(kept, one)
			}
		}
		if kept != nil {
			break
		}
	}
	return kept
}

// harmonise carries a recording's means to another site.
func (r *Reduction) harmonise(e *equation, wear wearMeans) {
	at := slices.IndexFunc(wear.Metrics, func(m metricMeans) bool { return m.Metric == e.Metric })
	for period, measured := range wear.Metrics[at].Periods {
		if !measured.Valid {
			continue
		}
		row := schema.HarmonisedMean{
			Origin:     wear.Origin,
			Metric:     e.Metric,
			FromSite:   e.FromSite,
			ToSite:     e.ToSite,
			FromMaker:  e.FromMaker,
			ToMaker:    e.ToMaker,
			Period:     periodNames[period],
			Unit:       e.Metric.SiteUnit(),
			Measured:   measured,
			Harmonised: schema.Finite(e.Intercept.Value + e.Slope.Value*measured.Value),
			Equations:  e.source,
		}
		r.Draws = append(r.Draws, e.setError(&row, period, wear.WornS)...)
		r.Harmonised = append(r.Harmonised, row)
	}
	if growsWithEpoch(e.Metric) && e.FromEpochS.Or(wear.EpochS) != wear.EpochS {
		r.notify(wear.Origin, topicUnlikeEpochs,
			"the equation for %s was fitted on epochs of %d s, and this recording's are %d s. "+
				"%s grows with the length of the epoch, so its harmonised value is biased",
			inWords(e.Conversion()), e.FromEpochS.Value, wear.EpochS, e.Metric.Label())
	}
}
