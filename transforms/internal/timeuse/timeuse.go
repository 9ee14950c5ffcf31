// Package timeuse describes the 24-hour day, as GGIR's parts 5 and 6 do. It gives each epoch
// of a wear one class: sleep, waking in the night, a nap, a bout of some behaviour and length,
// or unbouted time at some intensity. From those it makes days from waking to waking and from
// midnight to midnight, segments of days, and the measures of rhythm.
package timeuse

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/actibeam/actibeam/internal/analysis"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/activity"
	"github.com/actibeam/actibeam/transforms/internal/intervals"
	"github.com/actibeam/actibeam/transforms/internal/pattern"
	"github.com/actibeam/actibeam/transforms/sleep"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// The topics of this analysis's notices.
const (
	topicActivityDiary = "activity_diary"
	topicNaps          = "naps"
	topicUnknownNight  = "unknown_night"
)

// Tables lists the tables that the analysis writes.
func (p *Params) Tables() []schema.Layout {
	return []schema.Layout{
		schema.TimeUse.Layout,
		schema.TimeUseMeans.Layout,
		schema.TimeUseClasses.Layout,
		schema.TimeUseClassMeans.Layout,
		schema.ClassRuns.Layout,
		schema.Segments.Layout,
		schema.SegmentMeans.Layout,
		schema.Naps.Layout,
		schema.Rhythms.Layout,
	}
}

// Lacks never gives a reason. Every wear has its rows, and a value that cannot be had is null with a reason.
func (p *Params) Lacks(analysis.Wear) string { return "" }

// Analyse returns a wear's rows.
func (p *Params) Analyse(wear analysis.Wear) []schema.Frame {
	r := p.rows(wear)
	return []schema.Frame{
		schema.TimeUse.Frame(r.days),
		schema.TimeUseMeans.Frame(r.means),
		schema.TimeUseClasses.Frame(r.classes),
		schema.TimeUseClassMeans.Frame(r.classMeans),
		schema.ClassRuns.Frame(r.runs),
		schema.Segments.Frame(r.segments),
		schema.SegmentMeans.Frame(r.segmentMeans),
		schema.Naps.Frame(r.naps),
		schema.Rhythms.Frame([]schema.Rhythm{r.rhythm}),
		schema.Notices.Frame(r.notices),
	}
}

// rows holds the rows of each table.
type rows struct {
	days         []schema.TimeUseDay
	means        []schema.TimeUseMean
	classes      []schema.ClassDay
	classMeans   []schema.ClassMean
	runs         []schema.ClassRun
	segments     []schema.Segment
	segmentMeans []schema.SegmentMean
	naps         []schema.Nap
	rhythm       schema.Rhythm
	notices      []schema.Notice
}

func (p *Params) rows(wear analysis.Wear) rows {
	if t := wear.Timeline; t.Steps.EpochS() > timeline.MinuteS {
		reason := fmt.Sprintf("time use and rhythms need epochs of a minute or less, and these are %d s",
			t.Steps.EpochS())
		return rows{rhythm: schema.Rhythm{Origin: t.Origin, Included: t.Included, Reason: reason}}
	}
	a := newAnalyser(p, wear)
	for _, dayType := range p.DayTypes {
		a.addDays(dayType)
	}
	if p.ClassRuns && a.knowsSleep() {
		a.addRuns()
	}
	a.addSegments()
	a.addNaps()
	a.rows.rhythm = a.rhythms()
	return a.rows
}

// analyser works through one wear.
type analyser struct {
	params *Params
	wear   analysis.Wear
	t      *timeline.Timeline
	sleep  sleep.Result
	// corrections holds those that are meant for this wear.
	corrections []schema.Correction
	// metric is the one that the cut-points classify.
	metric schema.Metric
	scheme *scheme
	naps   []nap
	pieces []piece
	rows   rows

	finder pattern.BoutFinder
	known  []float64
}

func newAnalyser(p *Params, wear analysis.Wear) *analyser {
	a := &analyser{params: p, wear: wear, t: wear.Timeline, sleep: wear.Sleep}
	for _, c := range wear.Person.Corrections {
		if c.Covers(a.t.Origin) {
			a.corrections = append(a.corrections, c)
		}
	}
	thresholds := activity.Thresholds{math.NaN(), math.NaN(), math.NaN()}
	if set := wear.Cutpoints.Set; set.Valid {
		a.metric = set.Value.Metric
		thresholds = set.Value.Thresholds(a.t.Steps.EpochS())
	}
	a.scheme = newScheme(p, thresholds)
	a.naps = a.findNaps()
	for _, over := range a.wornStretches() {
		a.pieces = append(a.pieces, a.newPiece(over))
	}
	return a
}

func (a *analyser) knowsSleep() bool { return len(a.sleep.Periods) > 0 }

// lacksCutpoints says why some intensities are null, if they are.
func (a *analyser) lacksCutpoints() string {
	switch choice := a.wear.Cutpoints; {
	case !choice.Set.Valid:
		return choice.Reason
	case !a.scheme.givesAll() || !a.scheme.bounded[vigorous]:
		return fmt.Sprintf("the cut-point set %s does not give every threshold", choice.Set.Value.Name)
	}
	return ""
}

func (a *analyser) notice(topic, message string) {
	a.rows.notices = append(a.rows.notices, schema.Notice{Origin: a.t.Origin, Topic: topic, Message: message})
}

// piece is a stretch of days that have wear. Only such stretches are held in memory, so a gap costs none.
type piece struct {
	schema.Interval
	// epochs is the stretch at its own epoch length and minutes in minutes. The settings say which is main.
	epochs, minutes, main *series
}

func (a *analyser) newPiece(over schema.Interval) piece {
	p := piece{Interval: over, epochs: a.load(over)}
	p.minutes = p.epochs.inMinutes()
	p.epochs.classify(a.scheme, &a.finder)
	p.minutes.classify(a.scheme, &a.finder)
	p.main = p.epochs
	if a.params.MinuteEpochs {
		p.main = p.minutes
	}
	return p
}

// wornStretches joins the days of every type that have some wear. It adds a margin
// at both ends, so that a bout which crosses the end of a day is seen whole.
func (a *analyser) wornStretches() []schema.Interval {
	const marginS = longestBoutMin * timeline.MinuteS
	var days []schema.Interval
	for _, w := range slices.Concat(a.midnightWindows(), a.windows(schema.WakeToWake), a.windows(schema.OnsetToOnset)) {
		if a.t.Steps.Seconds(schema.Worn, w.Interval) > 0 {
			widened := schema.Interval{StartS: w.StartS - marginS, EndS: w.EndS + marginS}
			days = append(days, widened.Intersect(a.t.Steps.Extent()))
		}
	}
	return intervals.Union(days)
}

// pieceOf returns the piece that holds a day. There is none if no time in the day was worn.
func (a *analyser) pieceOf(day schema.Interval) (p piece, worn bool) {
	if a.t.Steps.Seconds(schema.Worn, day) == 0 {
		return piece{}, false
	}
	return a.pieces[sort.Search(len(a.pieces), func(i int) bool { return a.pieces[i].EndS >= day.EndS })], true
}
