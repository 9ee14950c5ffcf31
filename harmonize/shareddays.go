package harmonize

import (
	"cmp"
	"maps"
	"math"
	"math/bits"
	"slices"

	"github.com/actibeam/actibeam/schema"
)

// dates is a rising list of dates.
type dates []schema.Date

func (d dates) and(other dates) dates {
	return slices.DeleteFunc(slices.Clone(d), func(date schema.Date) bool {
		_, found := slices.BinarySearch(other, date)
		return !found
	})
}

// validDates lists the dates on which a recording at the site is valid and has a value of the metric.
func (s site) validDates(metric schema.Metric) dates {
	var found dates
	var values []float64
	for _, one := range s.recordings {
		if !one.Steps.Has(metric) {
			continue
		}
		for _, day := range one.ValidDays() {
			values = one.Steps.Worn(values, metric, day.Interval)
			if slices.ContainsFunc(values, func(value float64) bool { return !math.IsNaN(value) }) {
				found = append(found, day.Date)
			}
		}
	}
	slices.Sort(found)
	return slices.Compact(found)
}

// calendar knows the valid dates of each of a visit's signals, and describes a signal over any of them.
type calendar struct {
	params Params
	group  schema.AgeGroup
	sites  map[schema.Site]site
	valid  map[signal]dates
	// common holds the dates behind each of [Sums.Signals], and variants those behind each of [Sums.Variants].
	common   map[signal]dates
	variants []dates
}

// describe sums each signal over the dates that the person's sites share, and
// each pair that is compared over the dates that the two share, if those differ.
func (r *Reduction) describe(params Params, sites []site) {
	c := calendar{
		params: params,
		group:  params.Search.groupOf(r.Sums.Body.AgeYears),
		sites:  map[schema.Site]site{},
		valid:  map[signal]dates{},
	}
	metrics := distinct(params.Metrics, params.Search.Metrics, []schema.Metric{params.Search.ReferenceMetric})
	for _, s := range sites {
		s = r.keeping(s, params.daysFault, analysisComparability, analysisCutpoints)
		c.sites[s.name] = s
		for _, metric := range metrics {
			if valid := s.validDates(metric); len(valid) > 0 {
				c.valid[signal{s.name, metric}] = valid
			}
		}
	}
	c.common = c.commonDates()
	signals := slices.SortedFunc(maps.Keys(c.valid), signal.compare)
	r.Sums.Valid = signals
	for _, name := range signals {
		if len(c.common[name]) > 0 {
			r.Sums.Signals = append(r.Sums.Signals, c.describe(name, c.common[name]))
		}
	}
	if params.OwnDays {
		return
	}
	for i, a := range signals {
		for _, b := range signals[i+1:] {
			if params.compares(a, b) {
				r.describePair(&c, a, b)
			}
		}
	}
	r.excludeUnshared(&c)
}

// compares reports whether two signals are set against each other date by date.
func (p Params) compares(a, b signal) bool {
	reference := p.Search.reference()
	return p.contrasts(a, b) || a == reference && p.Search.isTarget(b) || b == reference && p.Search.isTarget(a)
}

// contrasts reports whether two signals are one compared metric at two sites.
func (p Params) contrasts(a, b signal) bool {
	return a.Metric == b.Metric && canCompare(a.Site, b.Site) && slices.Contains(p.Metrics, a.Metric)
}

func (c *calendar) describe(name signal, over dates) signalSums {
	return describeOver(c.sites[name.Site], name, c.params.Search.grid(name, c.group), over)
}

// commonDates gives the dates on which the person's sites are all valid. If
// there are none, it takes the largest set of sites that do share a date, and
// of those the set with the most dates.
func (c *calendar) commonDates() map[signal]dates {
	if c.params.OwnDays {
		return c.valid
	}
	bit := func(s schema.Site) uint { return 1 << (1 + slices.Index(schema.AllSites(), s)) }
	validAt := map[schema.Date]uint{}
	for name, valid := range c.valid {
		for _, date := range valid {
			validAt[date] |= bit(name.Site)
		}
	}
	datesOf := map[uint]dates{}
	for _, date := range slices.Sorted(maps.Keys(validAt)) {
		datesOf[validAt[date]] = append(datesOf[validAt[date]], date)
	}
	var best uint
	for sites, shared := range datesOf {
		order := cmp.Or(
			cmp.Compare(bits.OnesCount(sites), bits.OnesCount(best)),
			cmp.Compare(len(shared), len(datesOf[best])),
			cmp.Compare(best, sites),
		)
		if order > 0 {
			best = sites
		}
	}
	common := map[signal]dates{}
	if bits.OnesCount(best) > 1 || c.params.Search.withinOneSite() {
		for name, valid := range c.valid {
			common[name] = valid.and(datesOf[best])
		}
	}
	return common
}

func (r *Reduction) describePair(c *calendar, a, b signal) {
	shared := c.valid[a].and(c.valid[b])
	if len(shared) > 0 && slices.Equal(shared, c.common[a]) && slices.Equal(shared, c.common[b]) {
		return
	}
	variant := func(name signal) int {
		for i := range r.Sums.Variants {
			if r.Sums.Variants[i].Signal == name && slices.Equal(c.variants[i], shared) {
				return i
			}
		}
		sums := c.describe(name, shared)
		sums.Profile = nil
		r.Sums.Variants = append(r.Sums.Variants, sums)
		c.variants = append(c.variants, shared)
		return len(c.variants) - 1
	}
	r.Sums.Pairs = append(r.Sums.Pairs, pairOfVariants{A: variant(a), B: variant(b)})
}

// excludeUnshared names each site that has valid days, but none that its mean could be compared on.
func (r *Reduction) excludeUnshared(c *calendar) {
	hasDays := map[schema.Site]bool{}
	hasMean := map[schema.Site]bool{}
	for name := range c.valid {
		hasDays[name.Site] = true
		hasMean[name.Site] = hasMean[name.Site] || len(c.common[name]) > 0
	}
	for _, name := range schema.AllSites() {
		if hasDays[name] && !hasMean[name] {
			origin := r.Sums.origin()
			origin.Site = name
			r.exclude(origin,
				"none of its valid dates is valid at all of the person's other sites (see harmonisation.own_days)",
				analysisComparability)
		}
	}
}
