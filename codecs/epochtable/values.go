package epochtable

import (
	"fmt"
	"math"
	"slices"

	"github.com/actibeam/actibeam/schema"
)

// cleanValues turns a recording's values into their metrics' units, in place, and
// clears those that no sensor gives. It lists the metrics that have values left.
func (t *contents) cleanValues(r *Recording, data packed) error {
	for i, column := range t.rows.metrics {
		var kept, impossible, negative int
		codes := codesIn(data, i)
		for row := range data.rows() {
			value := data.value(row, i)
			switch {
			case math.IsNaN(value):
				continue
			case !possible(column.metric, value, t.scales[i]), slices.Contains(codes, value):
				impossible++
				data.setValue(row, i, math.NaN())
				continue
			case value < 0 && !column.metric.Signed():
				negative++
			}
			kept++
			data.setValue(row, i, value*t.scales[i])
		}
		isClass := column.metric.Combines() == schema.ByMode
		if faulty := impossible + negative; faulty > kept/2 && faulty > 2 && !isClass {
			return fmt.Errorf("%d of its values of %q are negative or impossibly large: "+
				"check the column and its unit (%s)", faulty, column.heading, column.metric.Unit())
		}
		if impossible > 0 {
			r.warn(fmt.Sprintf("Values of %q that are impossible, or codes such as -999, were taken as missing (%d).",
				column.heading, impossible))
		}
		if negative > 0 {
			r.warn(fmt.Sprintf("Values of %q are negative, which that metric never is, and were kept (%d).",
				column.heading, negative))
		}
		t.doubtRadians(r, data, i)
		t.doubtMg(r, data, i)
		if kept > 0 {
			r.Metrics = append(r.Metrics, column.metric)
		}
	}
	slices.Sort(r.Metrics)
	return nil
}

// possible reports whether a metric can have a value. A negative whole number
// is a code for a missing one; other negative values are left for the caller to report.
func possible(metric schema.Metric, value, scale float64) bool {
	switch {
	case metric.Limit().Valid && math.Abs(value) > metric.Limit().Value:
		return false
	case metric.IsAcceleration() && math.Abs(value*scale) > mostG*1000:
		return false
	}
	return metric.Signed() || value >= 0 || value != math.Trunc(value)
}

// fill makes an epoch of a row whose values are clean.
func (t *contents) fill(epoch *schema.Epoch, timeS int64, data packed, row int) {
	*epoch = schema.MissingEpoch(timeS)
	measured := false
	metrics := t.rows.metrics
	for i := range metrics {
		if value := data.value(row, i); !math.IsNaN(value) {
			epoch.Values[metrics[i].metric] = value
			measured = true
		}
	}
	// A worn epoch with no value at all is missing.
	if state := data.state(row); measured || state != schema.Worn {
		epoch.State = state
	}
	if t.rows.hasFractions() {
		epoch.Coverage = data.value(row, len(metrics))
		epoch.Held = data.value(row, len(metrics)+1)
	}
}
