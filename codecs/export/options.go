package export

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/codecs/export/internal/layout"
	"github.com/actibeam/actibeam/codecs/internal/limits"
	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/internal/setting"
	"github.com/actibeam/actibeam/schema"
)

// Options describes files of samples that do not describe themselves. What a
// maker's own header says is never overridden.
type Options struct {
	XColumn           string     `yaml:"x_column" json:"x_column" doc:"Name of the x column, or its number counting from 1; empty finds names such as x or acc_x"`
	YColumn           string     `yaml:"y_column" json:"y_column" doc:"Name or number of the y column"`
	ZColumn           string     `yaml:"z_column" json:"z_column" doc:"Name or number of the z column"`
	TimeColumn        string     `yaml:"time_column" json:"time_column" doc:"Name or number of the time column; none ignores the times and uses start and rate_hz"`
	DateColumn        string     `yaml:"date_column" json:"date_column" doc:"Name or number of the date column, if the time column has only the time of day"`
	TemperatureColumn string     `yaml:"temperature_column" json:"temperature_column" doc:"Name or number of a column of temperatures in degrees Celsius, used in calibration; none ignores it"`
	Unit              Unit       `yaml:"unit" json:"unit" doc:"g, mg or m/s2; empty takes it from the column names, or else g"`
	UnitsPerG         float64    `yaml:"units_per_g" json:"units_per_g" doc:"For any other unit, how many of it make 1 g, such as 64 or 4096; 0 goes by unit"`
	ZeroLevel         float64    `yaml:"zero_level" json:"zero_level" doc:"The stored value that stands for 0 g, such as 512 for a sensor that has no negative values"`
	RateHz            float64    `yaml:"rate_hz" json:"rate_hz" doc:"Samples a second; 0 works it out from the times"`
	RangeG            float64    `yaml:"range_g" json:"range_g" doc:"Range of the sensor in g, used to judge clipping; 0 if unknown"`
	Start             string     `yaml:"start" json:"start" doc:"Time of the first sample, such as 2024-05-06 09:00:00, for files whose rows have no date"`
	TimeFormat        TimeFormat `yaml:"time_format" json:"time_format" doc:"What times written as numbers count: unix_s, unix_ms, unix_us, unix_ns, excel_days, matlab_days, elapsed_s, elapsed_ms, elapsed_us, elapsed_ns, elapsed_days or sample_number; empty works it out"`
	Clock             Clock      `yaml:"clock" json:"clock" doc:"utc or local; empty is local, except for Unix times under a column name and times with an offset; local also overrides a Z"`
	DateOrder         cell.Order `yaml:"date_order" json:"date_order" doc:"dmy, mdy or ymd, for dates such as 01/02/2024 that could be read in two ways"`
}

// Unit is a unit of acceleration.
type Unit string

// The units.
const (
	G                      Unit = layout.G
	MilliG                 Unit = layout.MilliG
	MetresPerSecondSquared Unit = layout.MetresPerSecondSquared
)

// TimeFormat says what a time written as a number counts.
type TimeFormat string

// The time formats. Elapsed times and sample numbers need [Options.Start].
const (
	UnixS        TimeFormat = layout.UnixS
	UnixMs       TimeFormat = layout.UnixMs
	UnixUs       TimeFormat = layout.UnixUs
	UnixNs       TimeFormat = layout.UnixNs
	ExcelDays    TimeFormat = layout.ExcelDays
	MatlabDays   TimeFormat = layout.MatlabDays
	ElapsedS     TimeFormat = layout.ElapsedS
	ElapsedMs    TimeFormat = layout.ElapsedMs
	ElapsedUs    TimeFormat = layout.ElapsedUs
	ElapsedNs    TimeFormat = layout.ElapsedNs
	ElapsedDays  TimeFormat = layout.ElapsedDays
	SampleNumber TimeFormat = layout.SampleNumber
)

// Clock says which clock a time without a UTC offset was read from.
type Clock string

// The clocks.
const (
	LocalClock Clock = layout.LocalClock
	UTCClock   Clock = layout.UTCClock
)

// DefaultOptions leaves everything to be worked out from each file.
func DefaultOptions() Options { return Options{} }

// UnmarshalText reads a unit in its usual spellings, such as "m/s^2".
func (u *Unit) UnmarshalText(text []byte) error {
	unit, ok := layout.ParseUnit(string(text))
	if !ok {
		return fmt.Errorf("%q is not a unit of acceleration: use g, mg or m/s2", text)
	}
	*u = Unit(unit)
	return nil
}

// Validate reports every setting that is wrong.
func (o Options) Validate() error {
	problems := []error{
		unsetOrOneOf("unit", o.Unit, G, MilliG, MetresPerSecondSquared),
		unsetOrOneOf("time_format", string(o.TimeFormat), layout.TimeFormats()...),
		unsetOrOneOf("clock", o.Clock, LocalClock, UTCClock),
		unsetOrOneOf("date_order", o.DateOrder, cell.DayFirst, cell.MonthFirst, cell.YearFirst),
	}
	if !o.namesAllAxesOrNone() {
		problems = append(problems,
			errors.New("x_column, y_column and z_column must name three different columns, or all be empty"))
	}
	switch {
	case !(o.UnitsPerG == 0 || o.UnitsPerG >= 1e-9 && o.UnitsPerG <= 1e9):
		problems = append(problems, fmt.Errorf("units_per_g is %g: give a number above 0, such as 64", o.UnitsPerG))
	case o.UnitsPerG != 0 && o.Unit != "":
		problems = append(problems, errors.New("unit and units_per_g are both set: give only one"))
	}
	if !schema.Finite(o.ZeroLevel).Valid {
		problems = append(problems, fmt.Errorf("zero_level is %g: give the value that stands for 0 g", o.ZeroLevel))
	}
	if o.RateHz != 0 && limits.Rate(o.RateHz) != nil {
		problems = append(problems, fmt.Errorf("rate_hz is %g: raw samples are read at %d to %d Hz",
			o.RateHz, limits.MinRateHz, limits.MaxRateHz))
	}
	if !(o.RangeG == 0 || o.RangeG >= 1 && o.RangeG <= layout.MaxG) {
		problems = append(problems,
			fmt.Errorf("range_g is %g: give 1 to %d, or 0 if it is unknown", o.RangeG, layout.MaxG))
	}
	if _, err := cell.Stamp(o.Start, o.DateOrder); o.Start != "" && (err != nil || o.startNs() <= 0) {
		problems = append(problems, fmt.Errorf("start is %q: give a time such as 2024-05-06 09:00:00", o.Start))
	}
	return errors.Join(problems...)
}

func (o Options) namesAllAxesOrNone() bool {
	axes := []string{o.XColumn, o.YColumn, o.ZColumn}
	if slices.Contains(axes, "") {
		return strings.Join(axes, "") == ""
	}
	return o.XColumn != o.YColumn && o.YColumn != o.ZColumn && o.XColumn != o.ZColumn
}

// settings returns the options as the layout takes them, with the start read.
func (o Options) settings() layout.Settings {
	settings := layout.Settings{
		XColumn:           o.XColumn,
		YColumn:           o.YColumn,
		ZColumn:           o.ZColumn,
		TimeColumn:        o.TimeColumn,
		DateColumn:        o.DateColumn,
		TemperatureColumn: o.TemperatureColumn,
		Unit:              string(o.Unit),
		TimeFormat:        string(o.TimeFormat),
		Clock:             string(o.Clock),
		UnitsPerG:         o.UnitsPerG,
		ZeroLevel:         o.ZeroLevel,
		RateHz:            o.RateHz,
		RangeG:            o.RangeG,
		StartOffsetS:      o.startOffsetS(),
		DateOrder:         o.DateOrder,
	}
	if o.Start != "" {
		settings.StartNs = schema.Known(o.startNs())
	}
	return settings
}

// startNs returns the start as it was written, whatever its UTC offset.
func (o Options) startNs() int64 {
	wall, _ := cell.WallClock(o.Start, o.DateOrder) // Validate reports the error.
	return wall.UnixNano()
}

// startOffsetS returns the UTC offset that the start was written with, if any.
func (o Options) startOffsetS() schema.Null[int] {
	stamp, err := cell.Stamp(o.Start, o.DateOrder)
	if err != nil || !stamp.Absolute {
		return schema.Null[int]{}
	}
	return schema.Known(int((o.startNs() - stamp.Ns) / 1e9))
}

// unsetOrOneOf refuses a value that was given and is none of the choices.
func unsetOrOneOf[Name ~string](key string, given Name, choices ...Name) error {
	if given == "" {
		return nil
	}
	return setting.OneOf(key, given, choices...)
}
