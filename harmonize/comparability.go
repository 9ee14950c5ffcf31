package harmonize

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/actibeam/actibeam/internal/gather"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/agreement"
)

const needsSleep = "nobody's sleep is known: it needs the z angle of a wrist, or a diary"

// needsDays starts the reason for skipping an analysis of valid days.
func (p Params) needsDays() string {
	if p.IncludedOnly {
		return "it needs enough valid days for a recording to be included (days.min_valid_days), " +
			"at epochs of 5 s or shorter,"
	}
	return "it needs valid days, at epochs of 5 s or shorter,"
}

func (p Params) needsSharedDays() string {
	return p.needsDays() + " on the same dates at two or more sites; the exclusions table says who has none"
}

// meansPortion holds a person's means over the pooled days of their visits.
type meansPortion struct {
	Validation bool
	// Body is that of the first visit that has Signals.
	Body body
	// Signals have no sorted curve and no histograms.
	Signals []signalSums
	// Contrasts holds each metric at each two sites, over the dates that those two share.
	Contrasts []contrastMeans
	// Lone is for a person who has no Signals.
	Lone signalSums
}

type contrastMeans struct {
	Signals [2]signal
	A, B    [periodCount]schema.Float
}

// compared reports whether the person takes part in the tables of means.
func (p *meansPortion) compared(params Params) bool {
	return len(p.Signals) > 0 && (!p.Validation || !params.Comparability.WithoutValidation)
}

func (v visits) meansPortion(params Params) *meansPortion {
	first := slices.IndexFunc(v, func(s Sums) bool { return len(s.Signals) > 0 })
	if first < 0 {
		return v.lonePortion()
	}
	p := &meansPortion{Validation: v.validation(), Body: v[first].Body}
	names := v.described()
	for i, name := range names {
		// A metric that is not compared is there for the search alone.
		if pooled := v.signal(name); pooled != nil && slices.Contains(params.Metrics, name.Metric) {
			p.Signals = append(p.Signals, signalSums{
				Signal:    name,
				Means:     pooled.Means,
				WornHours: pooled.WornHours,
				Profile:   pooled.Profile,
				Minutes:   minutes{Days: pooled.Minutes.Days, WakingDays: pooled.Minutes.WakingDays},
			})
		}
		for _, other := range names[i+1:] {
			if !params.contrasts(name, other) {
				continue
			}
			if a, b := v.pair(name, other, nil); a != nil {
				p.Contrasts = append(p.Contrasts, contrastMeans{
					Signals: [2]signal{name, other},
					A:       a.Means,
					B:       b.Means,
				})
			}
		}
	}
	return p
}

// lonePortion pools the profiles of the first signal that has one.
func (v visits) lonePortion() *meansPortion {
	var profiles []*signalSums
	for i := range v {
		if lone := &v[i].Lone; lone.Profile != nil && (profiles == nil || lone.Signal == profiles[0].Signal) {
			profiles = append(profiles, lone)
		}
	}
	if profiles == nil {
		return nil
	}
	return &meansPortion{Lone: *pool(profiles)}
}

// comparability accumulates the analyses of the people's means.
type comparability struct {
	params  Params
	signals map[signal]*described
	lone    map[signal]*described // the profiles of people with one site
	pairs   map[[2]signal]*[periodCount]agreement.Moments

	calibration, validation characteristics
}

type described struct {
	means, wornHours, days [periodCount]agreement.Sample
	profile                [profileSlots]agreement.Sample
}

func newComparability(params Params) *comparability {
	return &comparability{
		params:  params,
		signals: map[signal]*described{},
		lone:    map[signal]*described{},
		pairs:   map[[2]signal]*[periodCount]agreement.Moments{},
	}
}

func (c *comparability) add(portion Portion) {
	p := portion.Means
	switch {
	case p.Lone.Profile != nil:
		gather.Entry(c.lone, p.Lone.Signal).add(&p.Lone)
	case p.Validation:
		c.validation.add(p)
	default:
		c.calibration.add(p)
	}
	if !p.compared(c.params) {
		return
	}
	for i := range p.Signals {
		a := &p.Signals[i]
		gather.Entry(c.signals, a.Signal).add(a)
		for j := i + 1; j < len(p.Signals); j++ {
			if b := &p.Signals[j]; a.Signal.Site == b.Signal.Site {
				c.addPair(contrastMeans{Signals: [2]signal{a.Signal, b.Signal}, A: a.Means, B: b.Means})
			}
		}
	}
	for _, pair := range p.Contrasts {
		c.addPair(pair)
	}
}

func (c *comparability) endPass() bool { return true }

func (d *described) add(s *signalSums) {
	for period, mean := range s.Means {
		if mean.Valid {
			d.means[period].Add(mean.Value)
			d.wornHours[period].Add(s.WornHours[period].Value)
			d.days[period].Add(float64(s.Minutes.daysOf(period)))
		}
	}
	for slot, mean := range s.Profile {
		if !math.IsNaN(mean) {
			d.profile[slot].Add(mean)
		}
	}
}

func (c *comparability) addPair(pair contrastMeans) {
	moments := gather.Entry(c.pairs, pair.Signals)
	for period := range moments {
		if pair.A[period].Valid && pair.B[period].Valid {
			moments[period].Add(pair.A[period].Value, pair.B[period].Value)
		}
	}
}

func (c *comparability) report(result *Result) {
	for _, s := range slices.SortedFunc(maps.Keys(c.signals), signal.compare) {
		result.Means = append(result.Means, c.signals[s].meanRows(s)...)
	}
	profiled := c.signals
	if len(profiled) == 0 {
		profiled = c.lone
	}
	for _, s := range slices.SortedFunc(maps.Keys(profiled), signal.compare) {
		result.Profiles = append(result.Profiles, profiled[s].profileRows(s)...)
	}
	byBoth := func(a, b [2]signal) int { return cmp.Or(a[0].compare(b[0]), a[1].compare(b[1])) }
	for _, pair := range slices.SortedFunc(maps.Keys(c.pairs), byBoth) {
		for period, moments := range c.pairs[pair] {
			result.SharedVariance = append(result.SharedVariance, sharedVariance(pair[0], pair[1], period, moments))
		}
	}
	result.Characteristics = slices.Concat(
		c.calibration.rows(schema.CalibrationSample), c.validation.rows(schema.ValidationSample))
}

func (d *described) meanRows(s signal) []schema.SiteMean {
	var rows []schema.SiteMean
	for period, means := range d.means {
		row := schema.SiteMean{
			Site:         s.Site,
			Metric:       s.Metric,
			Period:       periodNames[period],
			Unit:         s.Metric.SiteUnit(),
			Mean:         means.Mean(),
			SD:           means.SD(),
			Participants: int(means.N),
			WornHours:    d.wornHours[period].Mean(),
			WornHoursSD:  d.wornHours[period].SD(),
			Days:         d.days[period].Mean(),
		}
		switch row.Participants {
		case 0:
			row.Reason = needsSleep
		case 1:
			row.Reason = "a standard deviation needs at least two participants"
		}
		rows = append(rows, row)
	}
	return rows
}

func (d *described) profileRows(s signal) []schema.ProfilePoint {
	var day agreement.Sample
	for _, slot := range d.profile {
		if slot.N > 0 {
			day.Add(slot.Centre)
		}
	}
	rows := make([]schema.ProfilePoint, profileSlots)
	for i, slot := range d.profile {
		rows[i] = schema.ProfilePoint{
			Site:         s.Site,
			Metric:       s.Metric,
			StartHour:    float64(i) / 2,
			Unit:         s.Metric.SiteUnit(),
			Mean:         slot.Mean(),
			SD:           slot.SD(),
			Participants: int(slot.N),
			Z:            schema.Finite((slot.Mean().Or(math.NaN()) - day.Centre) / day.SD().Value),
		}
	}
	return rows
}

func sharedVariance(a, b signal, period int, moments agreement.Moments) schema.SharedVariance {
	r := moments.Pearson()
	r2 := r.Squared()
	row := schema.SharedVariance{
		Between:      "sites",
		Period:       periodNames[period],
		SiteA:        a.Site,
		MetricA:      a.Metric,
		SiteB:        b.Site,
		MetricB:      b.Metric,
		R:            r.R,
		R2:           r2.Estimate,
		R2Lower:      r2.CI95.Lower(),
		R2Upper:      r2.CI95.Upper(),
		P:            r.P,
		Participants: int(moments.N),
		Reason:       r.Reason,
	}
	if a.Site == b.Site {
		row.Between = "metrics"
	}
	if moments.N == 0 {
		row.Reason = needsSleep
	}
	return row
}
