package schema

import (
	"math"
	"reflect"
)

// State says whether an epoch can be used.
type State uint8

// The states. Only a Worn epoch is valid.
const (
	Missing State = iota
	Worn
	Nonwear
	Clipped
)

// AllStates lists every state.
func AllStates() []State { return []State{Missing, Worn, Nonwear, Clipped} }

// String is the state's name in the epochs table.
func (s State) String() string { return [...]string{"missing", "worn", "nonwear", "clipped"}[s] }

// LeftOutState stands in the epochs table for the state of an epoch that is [Epoch.LeftOut].
const LeftOutState = "left_out"

// Epoch is one row of the epochs table, without its [Origin]. NaN is unknown.
type Epoch struct {
	// TimeS is the epoch's start, in seconds since 1970 UTC.
	TimeS int64
	State State
	// Values holds each [Metric], in its unit. A class is an index into [Metric.Classes].
	Values [MetricCount]float64
	// Coverage is the share of the epoch that has samples, measured or held.
	Coverage float64
	// Held is the share of the epoch filled by holding a sample through idle sleep.
	Held float64
	// LeftOut is true outside the wear dates or the wear period. State is then what was measured all the same.
	LeftOut bool
}

// MissingEpoch returns an epoch of which nothing is known.
func MissingEpoch(timeS int64) Epoch {
	epoch := Epoch{TimeS: timeS, Coverage: math.NaN(), Held: math.NaN()}
	for i := range epoch.Values {
		epoch.Values[i] = math.NaN()
	}
	return epoch
}

// SetMagnitude sets a metric that has [Metric.Components] to their vector magnitude.
// If one of them is unknown, it leaves the metric as it is.
func (e *Epoch) SetMagnitude(metric Metric) {
	var squares float64
	for _, component := range metric.Components() {
		squares += e.Values[component] * e.Values[component]
	}
	if len(metric.Components()) > 0 && !math.IsNaN(squares) {
		e.Values[metric] = math.Sqrt(squares)
	}
}

// Epochs describes the epochs table. Its columns are those of [Origin], time, state,
// one for each metric, coverage_fraction, held_fraction and measured_state. Find them by name.
var Epochs = register(Layout{
	Name:    "epochs",
	Doc:     "One row for each epoch of each recording. Values are measured, never imputed.",
	Columns: epochColumns(),
})

func epochColumns() []Column {
	columns := append(columnsOf(fieldsOf(reflect.TypeFor[Origin]())),
		Column{"time", KindTime, "", "Start of the epoch"},
		Column{"state", KindText, "", "worn, nonwear, clipped, missing when under half of the epoch has samples, " +
			"or left_out when it lies outside the wear dates or the wear period"})
	for _, metric := range AllMetrics() {
		kind := KindFloat
		if metric.Combines() == ByMode {
			kind = KindText
		}
		columns = append(columns, Column{metric.Column(), kind, metric.Unit(), quantities[metric].doc})
	}
	return append(columns,
		Column{"coverage_fraction", KindFloat, "", "Share of the epoch that has samples, measured or held"},
		Column{"held_fraction", KindFloat, "",
			"Share of the epoch filled by holding the last sample through idle sleep"},
		Column{"measured_state", KindText, "",
			"The state that a left_out epoch would otherwise have; null for any other epoch"})
}
