// Package anova divides variance between and within groups, and gives the
// intraclass correlations (ICC) that follow, with their 95% intervals.
package anova

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/agreement"
)

// OneWay accumulates groups of values, such as the days of each person, in
// constant space. The groups may differ in size. The zero value holds none.
type OneWay struct {
	groups float64
	// means holds each group's mean as x, weighted by the group's size.
	means        agreement.Moments
	withinSS     float64
	squaredSizes float64
}

// Add adds a group. An empty one adds nothing.
func (o *OneWay) Add(group agreement.Sample) {
	if group.N == 0 {
		return
	}
	o.groups++
	o.means.AddWeighted(group.Centre, 0, group.N)
	o.withinSS += group.SS
	o.squaredSizes += group.N * group.N
}

// Groups counts the groups.
func (o OneWay) Groups() int { return int(o.groups) }

// Values counts the values in all groups.
func (o OneWay) Values() int { return int(o.means.N) }

func (o OneWay) betweenDF() float64 { return o.groups - 1 }
func (o OneWay) withinDF() float64  { return o.means.N - o.groups }

func (o OneWay) betweenMS() float64 { return o.means.X().SS / o.betweenDF() }
func (o OneWay) withinMS() float64  { return o.withinSS / o.withinDF() }

// size is the effective size of a group, which is the common size if they have one.
func (o OneWay) size() float64 { return (o.means.N - o.squaredSizes/o.means.N) / o.betweenDF() }

// WithinSD is the pooled standard deviation within groups. It needs a group of two values.
func (o OneWay) WithinSD() schema.Float { return schema.Finite(math.Sqrt(o.withinMS())) }

// BetweenSD is the standard deviation of the groups' true means. It is 0 where
// the groups differ less than chance would make them.
func (o OneWay) BetweenSD() schema.Float {
	if o.groups < 2 {
		return schema.Float{}
	}
	return schema.Finite(math.Sqrt(max(0, (o.betweenMS()-o.withinMS())/o.size())))
}

// P is that of the F test that the groups have one mean. It needs two groups, and variation within them.
func (o OneWay) P() schema.Float {
	if o.groups < 2 || o.withinDF() < 1 || o.withinSS == 0 {
		return schema.Float{}
	}
	return schema.Finite(distuv.F{D1: o.betweenDF(), D2: o.withinDF()}.Survival(o.betweenMS() / o.withinMS()))
}

// ICC is an intraclass correlation, or the reason that there is none.
type ICC struct {
	Estimate schema.Float
	CI95     agreement.Interval
	Reason   string
}

// fewestPeople is the least for which an ICC is given.
const fewestPeople = 3

func tooFew(people float64) ICC {
	return ICC{
		Reason: fmt.Sprintf("an ICC needs at least %d people with repeated values, not %g", fewestPeople, people),
	}
}

const constant = "the values do not vary, so there is no ICC"

// perfect is the ICC of values that repeat exactly.
func perfect() ICC { return ICC{Estimate: schema.Known(1.0), CI95: agreement.Between(1, 1)} }

// ICC is the share of the variance of a single value that lies between the
// groups: ICC(1,1) of Shrout and Fleiss 1979. It can be negative. The interval
// is from the F distribution; it is exact for normal values in groups of one size.
func (o OneWay) ICC() ICC {
	switch {
	case o.groups < fewestPeople:
		return tooFew(o.groups)
	case o.withinDF() < 1:
		return tooFew(0)
	case o.withinSS == 0 && o.betweenMS() == 0:
		return ICC{Reason: constant}
	case o.withinSS == 0:
		return perfect()
	}
	of := func(f float64) float64 { return (f - 1) / (f + o.size() - 1) }
	f := o.betweenMS() / o.withinMS()
	return ICC{
		Estimate: schema.Finite(of(f)),
		CI95: agreement.Between(
			of(f/upperF(o.betweenDF(), o.withinDF())),
			of(f*upperF(o.withinDF(), o.betweenDF()))),
	}
}

// upperF is the value that F exceeds with a chance of 2.5%.
func upperF(numeratorDF, denominatorDF float64) float64 {
	return distuv.F{D1: numeratorDF, D2: denominatorDF}.Quantile(0.975)
}

// AgreementICC is the ICC for the absolute agreement of two occasions, x and
// y: ICC(2,1) of Shrout and Fleiss 1979, with their approximate interval. A
// change in everyone's values between the occasions lowers it.
func AgreementICC(m agreement.Moments) ICC {
	n := m.N
	if n < fewestPeople {
		return tooFew(n)
	}
	change := m.Difference()
	// The mean squares of people, of occasions and of what is left.
	people := max(0, m.X().SS+m.Y().SS-change.SS/2) / (n - 1)
	occasions := n * change.Centre * change.Centre / 2
	residual := change.SS / 2 / (n - 1)
	switch {
	case people == 0 && residual == 0:
		return ICC{Reason: constant}
	case occasions == 0 && residual == 0:
		return perfect()
	}
	r := (people - residual) / (people + residual + 2*(occasions-residual)/n)
	// Satterthwaite's degrees of freedom for a mixture of the last two mean squares.
	a := 2 * r * occasions
	b := (n*(1+r) - 2*r) * residual
	df := (a + b) * (a + b) / (a*a + b*b/(n-1))
	if !(df >= 0.1) {
		return ICC{Estimate: schema.Finite(r), Reason: "people differ too little for the ICC to have an interval"}
	}
	of := func(f float64) float64 {
		return n * (f*people - residual) / (2*occasions + (n-2)*residual + n*f*people)
	}
	return ICC{Estimate: schema.Finite(r), CI95: agreement.Between(of(1/upperF(n-1, df)), of(upperF(df, n-1)))}
}
