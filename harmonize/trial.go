package harmonize

import (
	"fmt"
	"maps"
	"slices"

	"github.com/actibeam/actibeam/harmonize/internal/cutpoint"
	"github.com/actibeam/actibeam/harmonize/internal/equate"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/agreement"
)

const (
	// trialFolds is the number of folds that people are dealt into, in turn.
	trialFolds = 10
	// fewestForTrial leaves two people to fit on.
	fewestForTrial = 3
	dayMin         = 1440
)

// The ways of converting that are read from a person's distribution, and their names in the table.
const (
	byEquation = iota
	byMap
	readMethods
)

var methodNames = [readMethods]string{"equation", "map"}

// levels are the variables that need no thresholds. An MX value is taken as a share of the joined time.
var levels = [...]struct {
	name string
	of   func(*equate.Reader, *equate.Distribution) float64
}{
	{"mean", (*equate.Reader).Mean},
	{"mx_60min", func(r *equate.Reader, d *equate.Distribution) float64 { return r.Quantile(d, 1-60.0/dayMin) }},
	{"mx_15min", func(r *equate.Reader, d *equate.Distribution) float64 { return r.Quantile(d, 1-15.0/dayMin) }},
}

// trial judges the ways of converting in one direction. Each person's epochs at
// one site are converted by fits that did not see that person, and are compared
// with their epochs at the other site over the same time.
type trial struct {
	conversion schema.Conversion
	reverse    bool
	epochS     int64
	// readers holds the fits without each fold. One that could not be made is nil.
	readers  [trialFolds][readMethods]*equate.Reader
	measured *equate.Reader
	// The moments have the measured value as x.
	levels [len(levels)][readMethods]agreement.Moments
	// bands is empty unless the predicted signal is the reference of the cut-point search.
	bands map[schema.AgeGroup]*bandTrial

	passes int
	// These are work space for the person in hand.
	from, to equate.Distribution
	unpacked cutpoint.Histogram
}

// bandTrial judges the minutes at each intensity, in one age group.
type bandTrial struct {
	options cutpoint.Options
	minutes [cutpoint.Vigorous + 1][readMethods]agreement.Moments
	// search is nil if thresholds are not sought for the measured signal.
	search *cutpoint.Search
	person cutpoint.Person
}

func newTrial(params Params, line fittedLine, pool *mapPool) *trial {
	t := &trial{
		conversion: line.row.Conversion(),
		reverse:    line.reverse,
		epochS:     pool.epochS,
		measured:   equate.Line(0, 1).Reader(),
		bands:      map[schema.AgeGroup]*bandTrial{},
	}
	for fold := range t.readers {
		if m, err := pool.fit(line.reverse, fold); err == nil {
			t.readers[fold][byMap] = m.Reader()
		}
		if line.fit == nil {
			continue
		}
		var leftOut []int
		for i := fold; i < line.row.Participants; i += trialFolds {
			leftOut = append(leftOut, i)
		}
		if equation, determined := line.fit.Without(leftOut...); determined && equation.Slope > 0 {
			t.readers[fold][byEquation] = equate.Line(equation.Intercept, equation.Slope).Reader()
		}
	}
	if (signal{t.conversion.ToSite, t.conversion.Metric}) == params.Search.reference() {
		t.addBands(params.Search, pool)
	}
	return t
}

func (t *trial) addBands(params SearchParams, pool *mapPool) {
	source := signal{t.conversion.FromSite, t.conversion.Metric}
	for group, people := range pool.groups {
		options := params.options(source, group)
		if options.Reference == nil {
			continue
		}
		options.Draws = 0
		options.Folds = trialFolds
		t.bands[group] = &bandTrial{options: options}
		if params.isTarget(source) && people >= fewestForTrial {
			t.bands[group].search = cutpoint.NewSearch(options, people, false)
		}
	}
}

func (t *trial) add(fold int, p *contrastPortion) {
	bands := t.bands[p.Group]
	searching := bands != nil && bands.searching()
	if t.passes > 0 && !searching || p.Steps.EpochS != t.epochS || len(p.Steps.A) == 0 || len(p.Steps.B) == 0 {
		return
	}
	from, to := inDirection(t.reverse, p.Steps.A, p.Steps.B)
	t.unpacked = from.Unpack(t.unpacked)
	t.from.Set(t.unpacked)
	t.unpacked = to.Unpack(t.unpacked)
	t.to.Set(t.unpacked)
	if searching {
		bands.addToSearch(&t.from, &t.to)
	}
	if t.passes > 0 {
		return
	}
	for method, reader := range t.readers[fold] {
		if reader == nil {
			continue
		}
		for i, level := range levels {
			t.levels[i][method].Add(level.of(t.measured, &t.to), level.of(reader, &t.from))
		}
		if bands != nil {
			measured := bands.minutesOf(t.measured, &t.to)
			for band, predicted := range bands.minutesOf(reader, &t.from) {
				bands.minutes[band][method].Add(measured[band], predicted)
			}
		}
	}
}

func (b *bandTrial) searching() bool { return b.search != nil && !b.search.Done() }

// minutesOf gives the minutes in each band, per 24 hours.
func (b *bandTrial) minutesOf(reader *equate.Reader, d *equate.Distribution) [cutpoint.Vigorous + 1]float64 {
	minutes := [cutpoint.Vigorous + 1]float64{dayMin}
	for i, threshold := range b.options.Reference {
		minutes[i+1] = dayMin * reader.Above(d, threshold)
		minutes[i] -= minutes[i+1]
	}
	return minutes
}

func (b *bandTrial) addToSearch(from, to *equate.Distribution) {
	above := func(dst []float64, d *equate.Distribution, grid []float64) []float64 {
		dst = append(dst[:0], dayMin)
		for _, threshold := range grid {
			dst = append(dst, dayMin*d.Above(threshold))
		}
		return append(dst, 0)
	}
	b.person.Reference = above(b.person.Reference, to, b.options.Reference)
	b.person.Target = above(b.person.Target, from, b.options.Grid)
	b.search.Add(b.person)
}

// endPass reports whether the trial is over.
func (t *trial) endPass() bool {
	t.passes++
	done := true
	for _, bands := range t.bands {
		if bands.searching() {
			bands.search.EndPass()
		}
		done = done && !bands.searching()
	}
	return done
}

func (t *trial) report(result *Result) {
	for i, level := range levels {
		for method, moments := range t.levels[i] {
			result.Methods = append(result.Methods, t.row(level.name, methodNames[method], moments))
		}
	}
	for _, group := range slices.Sorted(maps.Keys(t.bands)) {
		bands := t.bands[group]
		add := func(band cutpoint.Band, method string, moments agreement.Moments) {
			row := t.row(band.String()+"_min", method, moments)
			row.AgeGroup = group
			row.Unit = "min"
			result.Methods = append(result.Methods, row)
		}
		for band := range cutpoint.Vigorous + 1 {
			for method, moments := range bands.minutes[band] {
				add(band, methodNames[method], moments)
			}
			if bands.search != nil {
				add(band, "search", bands.searched(band))
			}
		}
	}
}

// searched returns the minutes in a band by the search's thresholds. It is empty if the band has none.
func (b *bandTrial) searched(band cutpoint.Band) agreement.Moments {
	for _, judged := range b.search.Outcome().Validated {
		if judged.Band == band {
			return judged.Minutes
		}
	}
	return agreement.Moments{}
}

func (t *trial) row(variable, method string, m agreement.Moments) schema.MethodAgreement {
	row := schema.MethodAgreement{
		Conversion:    t.conversion,
		Variable:      variable,
		Method:        method,
		Unit:          t.conversion.Metric.SiteUnit(),
		MeasuredMean:  m.X().Mean(),
		MeasuredSD:    m.X().SD(),
		PredictedMean: m.Y().Mean(),
		PredictedSD:   m.Y().SD(),
		Bias:          m.Difference().Mean(),
		RMSE:          m.RMSE(),
		Concordance:   m.CCC(),
		Participants:  int(m.N),
	}
	switch m.N {
	case 0:
		row.Reason = "this way of converting could not be fitted on the other participants"
	case 1:
		row.Reason = "a standard deviation needs at least two participants"
	}
	return row
}

// untried is the one row of a conversion that has too few people to be judged. The pool may be nil.
func untried(conversion schema.Conversion, pool *mapPool) schema.MethodAgreement {
	row := schema.MethodAgreement{Conversion: conversion, Variable: levels[0].name, Method: methodNames[byMap]}
	if pool != nil {
		row.Participants = pool.people
	}
	row.Reason = fmt.Sprintf("leaving people out needs at least %d with epochs of one length at both sites, not %d",
		fewestForTrial, row.Participants)
	return row
}
