package stream

import (
	"fmt"
	"math"

	"github.com/actibeam/actibeam/codecs/export/internal/layout"
	"github.com/actibeam/actibeam/codecs/export/internal/rows"
	"github.com/actibeam/actibeam/codecs/internal/refusal"
)

// maxSharingRows bounds the rows that may share one time, whatever the rate.
const maxSharingRows = 1 << 18

// orderer passes on timed rows so that their times only rise.
//
// A row that leaps ahead is held until the next one confirms it, so that one
// wrong time does not make all that follow seem backdated.
type orderer struct {
	next *blocks
	// These are the layout's.
	periodNs, toleranceNs float64
	slackNs, stampStepNs  int64
	// leapNs is the longest step that is taken on trust.
	leapNs int64

	// last is the latest row accepted, and held is one that leapt. A Line of 0 is no row.
	last, held rows.Row
	// group holds the rows that share the last time, where times are coarse.
	group          []rows.Row
	groupFollowsOn bool
	// behind is true while rows are dated before the last one accepted.
	behind bool

	misdated, duplicates, backdated, clockChanges tally
}

func newOrderer(l *layout.Layout, next *blocks) orderer {
	return orderer{
		next:        next,
		periodNs:    l.PeriodNs(),
		toleranceNs: l.ToleranceNs,
		slackNs:     l.SlackNs,
		stampStepNs: l.StampStepNs,
		leapNs:      max(next.gapNs, l.StampStepNs*3/2),
	}
}

func (o *orderer) add(r *rows.Row) error {
	if o.held.Line != 0 {
		if err := o.judgeHeld(r); err != nil {
			return err
		}
	}
	stepNs := r.TimeNs - o.last.TimeNs
	switch {
	case stepNs > o.leapNs || o.last.Line == 0:
		o.held = *r
		return nil
	case o.stampStepNs > 0 && stepNs >= 0:
		// Coarse times may repeat.
	case stepNs == 0 && r.Sample == o.last.Sample:
		o.duplicates.add(r.Line)
		return nil
	case o.slackNs > 0 && o.stampStepNs == 0 && o.periodNs-float64(stepNs) > o.toleranceNs && stepNs > -o.slackNs:
		// A page stamped in whole seconds starts when it was due.
		r.TimeNs = o.last.TimeNs + int64(o.periodNs+0.5)
	case stepNs <= 0:
		o.backdated.add(r.Line)
		if !o.behind {
			o.noteClockChange(r)
		}
		o.behind = true
		return nil
	}
	return o.accept(r)
}

// judgeHeld drops the held row if the next one goes back to where the rows were, and otherwise accepts it.
func (o *orderer) judgeHeld(next *rows.Row) error {
	held := o.held
	o.held.Line = 0
	if next.TimeNs < held.TimeNs-o.leapNs && next.TimeNs >= o.last.TimeNs {
		o.misdated.add(held.Line)
		return nil
	}
	return o.acceptLeap(&held)
}

func (o *orderer) acceptLeap(r *rows.Row) error {
	o.noteClockChange(r)
	return o.accept(r)
}

// noteClockChange counts a jump of exactly an hour that lands on the hour or the half hour.
func (o *orderer) noteClockChange(r *rows.Row) {
	const hourNs = 3600e9
	jumpNs := math.Abs(float64(r.TimeNs-o.last.TimeNs) - max(o.periodNs, float64(o.stampStepNs)))
	if math.Abs(jumpNs-hourNs) < o.periodNs && r.TimeNs%(hourNs/2) < o.leapNs {
		o.clockChanges.add(r.Line)
	}
}

func (o *orderer) accept(r *rows.Row) error {
	o.last = *r
	o.behind = false
	if o.stampStepNs == 0 {
		return o.next.add(r)
	}
	if len(o.group) > 0 && r.TimeNs != o.group[0].TimeNs {
		if err := o.spreadGroup(r.TimeNs); err != nil {
			return err
		}
	}
	o.group = append(o.group, *r)
	expectedRows := float64(o.stampStepNs) / o.periodNs
	if float64(len(o.group)) > min(4*expectedRows+1000, maxSharingRows) {
		return fmt.Errorf("%w: its clock stands still from line %d; to count the rows instead, "+
			"set time_column to none and give start and rate_hz %s",
			refusal.ErrDamaged, o.group[0].Line, layout.InStudyFile)
	}
	return nil
}

// spreadGroup spaces the rows that share a time evenly up to the next time. The first
// rows of a run end just before the next time, and the last ones begin on their own.
func (o *orderer) spreadGroup(nextNs int64) error {
	startNs := o.group[0].TimeNs
	count := float64(len(o.group))
	roomNs := float64(nextNs - startNs)
	followed := nextNs-startNs <= o.leapNs
	full := count*o.periodNs > roomNs*(1-layout.RateTolerance)-o.periodNs
	periodNs := min(o.periodNs, roomNs/count)
	switch {
	case followed && o.groupFollowsOn && full:
		periodNs = roomNs / count
	case followed && !o.groupFollowsOn:
		startNs = nextNs - int64(count*periodNs+0.5)
	}
	for i := range o.group {
		r := &o.group[i]
		r.TimeNs = startNs + int64(float64(i)*periodNs+0.5)
		if err := o.next.add(r); err != nil {
			return err
		}
	}
	o.group = o.group[:0]
	o.groupFollowsOn = followed
	return nil
}

func (o *orderer) flush() error {
	if o.held.Line != 0 {
		if err := o.acceptLeap(&o.held); err != nil {
			return err
		}
	}
	if len(o.group) == 0 {
		return nil
	}
	return o.spreadGroup(math.MaxInt64)
}
