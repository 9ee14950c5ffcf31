package layout

import (
	"slices"

	"github.com/actibeam/actibeam/codecs/export/internal/rows"
	"github.com/actibeam/actibeam/codecs/internal/limits"
	"github.com/actibeam/actibeam/internal/order"
)

// The values of [Settings.TimeFormat].
const (
	UnixS        = "unix_s"
	UnixMs       = "unix_ms"
	UnixUs       = "unix_us"
	UnixNs       = "unix_ns"
	ExcelDays    = "excel_days"
	MatlabDays   = "matlab_days"
	ElapsedS     = "elapsed_s"
	ElapsedMs    = "elapsed_ms"
	ElapsedUs    = "elapsed_us"
	ElapsedNs    = "elapsed_ns"
	ElapsedDays  = "elapsed_days"
	SampleNumber = "sample_number"
)

// These are 1970-01-01 in the days of Excel and of MATLAB.
const (
	ExcelEpochDays  = 25569
	matlabEpochDays = ExcelEpochDays + 693960
)

// timeFormat is a way to write a time as a number.
type timeFormat struct {
	name   string
	unitNs float64
	// origin is 1970-01-01 in the format's units.
	origin int64
	// dated is false for a format that needs a start.
	dated bool
}

// timeFormats are tried in this order.
var timeFormats = []timeFormat{
	{name: ExcelDays, unitNs: rows.DayNs, origin: ExcelEpochDays, dated: true},
	{name: MatlabDays, unitNs: rows.DayNs, origin: matlabEpochDays, dated: true},
	{name: UnixS, unitNs: 1e9, dated: true},
	{name: UnixMs, unitNs: 1e6, dated: true},
	{name: UnixUs, unitNs: 1e3, dated: true},
	{name: UnixNs, unitNs: 1, dated: true},
	{name: ElapsedDays, unitNs: rows.DayNs},
	{name: ElapsedS, unitNs: 1e9},
	{name: ElapsedMs, unitNs: 1e6},
	{name: ElapsedUs, unitNs: 1e3},
	{name: ElapsedNs, unitNs: 1},
	{name: SampleNumber},
}

// TimeFormats lists the values of [Settings.TimeFormat].
func TimeFormats() []string {
	names := make([]string, len(timeFormats))
	for i, f := range timeFormats {
		names[i] = f.name
	}
	return names
}

// FormatOfDate returns the format in which a number is a date from 1990 to 2100, if any.
func FormatOfDate(x float64) string {
	const (
		firstNs = 631152000e9
		lastNs  = 4102444800e9
	)
	for _, f := range timeFormats {
		if ns := (x - float64(f.origin)) * f.unitNs; f.dated && ns >= firstNs && ns < lastNs {
			return f.name
		}
	}
	return ""
}

// formatOfNumbers tells a format from the size of the numbers, or else from their
// steps: at the rates that are read, each unit gives steps of a size of its own.
func formatOfNumbers(values []float64) string {
	steps := make([]float64, 0, len(values))
	for i := 1; i < len(values); i++ {
		steps = append(steps, values[i]-values[i-1])
	}
	step := order.UpperMedian(steps)
	dated := FormatOfDate(order.UpperMedian(slices.Clone(values)))
	inDays := dated == ExcelDays || dated == MatlabDays
	if dated != "" && (!inDays || step < 1e-3) {
		return dated
	}
	if step == 1 {
		return SampleNumber
	}
	for _, f := range timeFormats {
		if !f.dated && limits.Rate(1e9/(step*f.unitNs)) == nil {
			return f.name
		}
	}
	return dated
}
