package epochtable

import (
	"fmt"
	"math"
	"slices"

	"github.com/actibeam/actibeam/codecs/epochtable/internal/unflagged"
	"github.com/actibeam/actibeam/schema"
)

// wearMethod is how non-wear is found in a recording that has no wear flag.
type wearMethod uint8

const (
	// noMethod is for want of a column to go by, and methodOff is the user's choice.
	noMethod wearMethod = iota
	methodOff
	byAxisSDs
	byAngle
)

func chooseWearMethod(opts Options, hasAxisSDs, hasAngle bool) wearMethod {
	switch {
	case opts.AssumeWorn:
		return methodOff
	case hasAxisSDs:
		return byAxisSDs
	case hasAngle:
		return byAngle
	}
	return noMethod
}

// explanation is the notice for a recording or a table to which the method applies.
func (m wearMethod) explanation() string {
	const (
		lack      = "The epochs have no wear flag"
		toTurnOff = " To count every row as worn, set assume_worn " + inStudyFile + "."
	)
	switch m {
	case methodOff:
		return lack + ", and every row with a value counts as worn, as assume_worn asks."
	case byAxisSDs:
		return lack + ", so non-wear is found from xStd, yStd and zStd: " +
			"it is over an hour in which each is under 13 mg." + toTurnOff
	case byAngle:
		return lack + ", so non-wear is found from the z angle: " +
			"it is an hour within 1 degree, or 90 minutes within 2 degrees." + toTurnOff
	}
	return lack + " and no angle, so every row with a value counts as worn. " +
		"If the device was ever taken off, add a column called nonwear, or remove those rows."
}

// series is a recording's rows in order of time, with clean values.
type series struct {
	data    packed
	entries []entry
	epochS  int64
}

func (s series) times() unflagged.Times {
	startsS := make([]int64, len(s.entries))
	for i, e := range s.entries {
		startsS[i] = e.seconds()
	}
	return unflagged.Times{StartsS: startsS, EpochS: s.epochS}
}

// column returns one of the rows' values, in order of time.
func (s series) column(at int) []float64 {
	values := make([]float64, len(s.entries))
	for i, e := range s.entries {
		values[i] = s.data.value(e.row, at)
	}
	return values
}

// findWear completes the rows' states where no column gives them, and says what it assumed.
func (t *contents) findWear(r *Recording, s series) {
	if s.data.count(flaggedMark) > 0 {
		t.warnOfEmptyFlags(r, s)
		return
	}
	for row := range s.data.rows() {
		if s.data.state(row) == schema.Missing { // Its state is empty, as are all the others.
			s.data.setState(row, schema.Worn)
		}
	}
	method := chooseWearMethod(t.opts, t.rows.axisSDs != nil, slices.Contains(r.Metrics, schema.AngleZ))
	if t.anyFlagged {
		r.notice(topicNoWearFlag, method.explanation())
	} else {
		t.tellOnce(r, topicNoWearFlag, method.explanation())
	}
	if method == methodOff {
		return
	}
	times := s.times()
	angles := t.firstColumn(r, s, func(metric schema.Metric) bool { return metric == schema.AngleZ })
	accelerations := t.firstColumn(r, s, schema.Metric.IsAcceleration)
	var nonwear []unflagged.Span
	switch method {
	case byAxisSDs:
		nonwear = unflagged.QuietAxes(times, s.column(s.data.lastColumn()))
	case byAngle:
		nonwear = unflagged.StillAngle(times, angles, accelerations)
	}
	for _, span := range nonwear {
		for _, e := range s.entries[span.From:span.To] {
			s.data.setState(e.row, schema.Nonwear)
		}
	}
	t.dropImputed(r, s, unflagged.Imputed(times, angles, accelerations))
}

// firstColumn returns the values of the recording's first metric that is wanted, or nil if it has none.
func (t *contents) firstColumn(r *Recording, s series, wanted func(schema.Metric) bool) []float64 {
	for at, column := range t.rows.metrics {
		if wanted(column.metric) && slices.Contains(r.Metrics, column.metric) {
			return s.column(at)
		}
	}
	return nil
}

// warnOfEmptyFlags counts the rows with a value whose wear flag is empty, in a recording whose other rows have one.
func (t *contents) warnOfEmptyFlags(r *Recording, s series) {
	count := 0
	for _, e := range s.entries {
		if !s.data.hasMark(e.row, flaggedMark) && !math.IsNaN(s.data.value(e.row, 0)) {
			count++
		}
	}
	if count == 0 {
		return
	}
	taken := "worn"
	if t.rows.state != absent {
		taken = "missing"
	}
	r.warn(fmt.Sprintf("Rows whose wear flag is empty were taken as %s (%d of %d).", taken, count, len(s.entries)))
	r.notice(topicNoWearFlag, "Some epochs have an empty wear flag, and count as "+taken+". "+
		"The recording's warnings say how many.")
}

// dropImputed makes imputed epochs missing, in a table that has GGIR's own names. Any other table
// only gets a notice, as does one that looks imputed throughout: a simulation could look the same.
func (t *contents) dropImputed(r *Recording, s series, imputed []unflagged.Span) {
	const nearlyAll = 0.95
	count := 0
	for _, span := range imputed {
		count += span.To - span.From
	}
	if count == 0 {
		return
	}
	const evidence = "they equal the mean of the other days at the same clock time, or recur exactly"
	statesUnit := func(column metricColumn) bool { return column.unit == unitMg && !column.foreign }
	if slices.ContainsFunc(t.rows.metrics, statesUnit) || float64(count) > nearlyAll*float64(len(s.entries)) {
		r.warn(fmt.Sprintf("Epochs that look imputed were kept (%d of %d).", count, len(s.entries)))
		r.notice(topicImputed, "Some epochs look imputed, as GGIR imputes non-wear: "+evidence+". They count as worn. "+
			"If they were imputed, give GGIR's own file, or add a column called imputed.")
		return
	}
	for _, span := range imputed {
		for _, e := range s.entries[span.From:span.To] {
			s.data.setState(e.row, schema.Missing)
			for at := range t.rows.metrics {
				s.data.setValue(e.row, at, math.NaN())
			}
		}
	}
	r.warn(fmt.Sprintf("Epochs that GGIR had imputed were taken as missing (%d of %d).", count, len(s.entries)))
	r.notice(topicImputed, "Some epochs were imputed by GGIR: "+evidence+". They are not measurements, "+
		"and count as missing. To keep them, set assume_worn "+inStudyFile+".")
}
