package actigraph

import (
	"cmp"

	"github.com/actibeam/actibeam/schema"
)

// slackNs is how far an event may be from the samples next to it.
const slackNs = 2e9

// hints holds what the records since the last samples say about the gap that may follow them.
type hints struct {
	// silentSleep is true while idle sleep is enabled and no event has marked one. Some firmware never does.
	silentSleep bool
	// ending is true once the file has no more samples.
	ending bool
	// latestNs is the time of the latest good record.
	latestNs int64

	// sleepNs is when the device first fell asleep, and wakeNs when it woke, unless it slept again.
	sleepNs, wakeNs schema.Null[int64]
	// lossNs is the last time known before something was lost.
	lossNs schema.Null[int64]
	// stopNs is when the device stopped measuring, for the reason in stop.
	stopNs schema.Null[int64]
	stop   schema.GapCause

	parts []schema.Gap
}

// note takes in a record that has no samples.
func (h *hints) note(r *record) {
	h.latestNs = r.timeNs
	if len(r.payload) != 1 {
		return
	}
	if isActivity(r.kind) {
		h.noteStop(r.timeNs, schema.GapUSB)
	} else if r.kind == eventRecord {
		switch r.payload[0] {
		case 8, 5: // The device enters idle sleep.
			h.sleepNs = cmp.Or(h.sleepNs, schema.Known(r.timeNs))
			h.wakeNs = schema.Null[int64]{}
			h.silentSleep = false
		case 9, 6: // It leaves idle sleep.
			h.wakeNs = schema.Known(r.timeNs)
			h.silentSleep = false
		}
	}
}

func (h *hints) noteStop(ns int64, cause schema.GapCause) {
	if !h.stopNs.Valid {
		h.stopNs = schema.Known(ns)
		h.stop = cause
	}
}

func (h *hints) noteLoss() { h.lossNs = cmp.Or(h.lossNs, schema.Known(h.latestNs)) }

// reset follows a second of samples. It keeps a sleep or stop that was logged just ahead of them.
func (h *hints) reset(secondNs int64) {
	ahead := func(ns schema.Null[int64]) schema.Null[int64] {
		if ns.Value > secondNs && ns.Value <= secondNs+slackNs {
			return ns
		}
		return schema.Null[int64]{}
	}
	h.latestNs = secondNs
	h.sleepNs = ahead(h.sleepNs)
	h.stopNs = ahead(h.stopNs)
	h.wakeNs = schema.Null[int64]{}
	h.lossNs = schema.Null[int64]{}
}

// explain divides a gap into up to three parts: idle sleep, time that is damaged or
// unexplained, and time after a stop. A recording does not end with the second kind.
func (h *hints) explain(gap schema.Gap) []schema.Gap {
	within := func(ns int64) int64 { return min(max(ns, gap.StartNs), gap.EndNs) }
	stopNs := within(h.stopNs.Or(gap.EndNs))
	sleepEndNs := min(within(h.sleepEndNs(gap.StartNs, stopNs)), stopNs)
	rest := schema.GapUnknown
	if h.lossNs.Valid {
		rest = schema.GapDamage
	}
	h.parts = h.parts[:0]
	for _, part := range []schema.Gap{
		{StartNs: gap.StartNs, EndNs: sleepEndNs, Cause: schema.GapIdleSleep},
		{StartNs: sleepEndNs, EndNs: stopNs, Cause: rest},
		{StartNs: stopNs, EndNs: gap.EndNs, Cause: h.stop},
	} {
		if part.EndNs <= part.StartNs {
			continue
		}
		if h.ending && part.Cause == rest {
			break
		}
		h.parts = append(h.parts, part)
	}
	return h.parts
}

// sleepEndNs is how long the last sample can be held, in a gap that lasts up to stopNs.
func (h *hints) sleepEndNs(startNs, stopNs int64) int64 {
	woke := h.wakeNs.Value > startNs
	// ActiLife holds the last sample through a missing second before a USB connection, too.
	justBeforeUSB := h.stopNs.Valid && h.stop == schema.GapUSB && stopNs-startNs <= slackNs
	switch {
	case !h.sleepNs.Valid && !woke && !h.silentSleep && !justBeforeUSB:
		return startNs
	case h.lossNs.Valid:
		return h.lossNs.Value
	case woke && stopNs-h.wakeNs.Value > slackNs:
		return h.wakeNs.Value
	}
	return stopNs
}
