// Package layout works out how a table of samples is laid out: its columns, its
// times, its rate and its unit. It goes by the user's settings and by the first
// rows, for whatever a maker's header has not said.
package layout

import (
	"fmt"
	"slices"

	"github.com/actibeam/actibeam/codecs/export/internal/rows"
	"github.com/actibeam/actibeam/codecs/internal/refusal"
	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/schema"
)

// The formats of tables that name no maker.
const (
	textFormat    = "csv"
	ParquetFormat = "parquet"
)

// InStudyFile ends advice on a setting.
const InStudyFile = "under samples in the study file"

// Settings is what the user has said of the files. Each field is described at
// its namesake in export.Options, and its zero value leaves the matter open.
type Settings struct {
	XColumn, YColumn, ZColumn                 string
	TimeColumn, DateColumn, TemperatureColumn string
	Unit, TimeFormat, Clock                   string
	UnitsPerG, ZeroLevel                      float64
	RateHz, RangeG                            float64
	// StartNs is the start as it was written, and StartOffsetS the UTC offset that it was written with.
	StartNs      schema.Null[int64]
	StartOffsetS schema.Null[int]
	DateOrder    cell.Order
}

// The values of [Settings.Clock].
const (
	LocalClock = "local"
	UTCClock   = "utc"
)

// Layout is all that must be known to turn a file's rows into timed samples.
// The file's header gives part of it. [Layout.FindTiming] and [Layout.FindScale] give the rest.
type Layout struct {
	rows.Spec
	Source   rows.Source
	Settings Settings
	Header   schema.Header
	Warnings []string
	// Typical is one of the first rows, of the usual shape.
	Typical []string
	// HasMakerHeader is true if the file has a header of its maker's in which to state its start.
	HasMakerHeader bool

	// A stored value v is (v − Zero) / PerG in g. PerG is 0 until it is known.
	Zero, PerG float64
	// Unit names the unit that the values are checked against. It is empty if the format itself fixes the scale.
	Unit string
	// FillsIdleSleep is true if the exporting program fills idle sleep with repeats.
	FillsIdleSleep bool

	// StartNs is the time of the first row, for rows that have no date.
	StartNs schema.Null[int64]
	// StampStepNs is the resolution of times so coarse that several rows share each; otherwise 0.
	StampStepNs int64
	// ToleranceNs is how far rounding may have moved a row's time.
	ToleranceNs float64
	// JitterNs is how far a row's time may be from a steady sensor's, if that is more than rounding.
	JitterNs float64
	// SlackNs is how far a row's time may be from when it was due, and still continue a run.
	SlackNs int64
}

// New returns a layout of which nothing is yet known.
func New(source rows.Source, settings Settings) *Layout {
	return &Layout{Spec: rows.Spec{Columns: rows.NoColumns()}, Source: source, Settings: settings}
}

// OfParquet returns the layout of a Parquet file, with its columns yet to be found.
func OfParquet(file *rows.Parquet, settings Settings) *Layout {
	l := New(file, settings)
	l.Header.Format = ParquetFormat
	l.Names = file.Names
	l.First = file.First
	l.Typical = typicalRow(file.First)
	l.Columns.Width = file.Width()
	return l
}

// Warn adds a sentence for the researcher.
func (l *Layout) Warn(sentence string) { l.Warnings = append(l.Warnings, sentence) }

// PeriodNs is the nominal time between samples.
func (l *Layout) PeriodNs() float64 { return 1e9 / l.Header.RateHz }

// HasMaker reports whether the file is known to be a maker's export, which the settings do not override.
func (l *Layout) HasMaker() bool { return l.Header.Maker != "" }

// HasAxes reports whether the columns of x, y and z are all known.
func (l *Layout) HasAxes() bool { return allPresent(l.Columns.Axes) }

// IsBare reports whether neither the file nor the settings name any column.
func (l *Layout) IsBare() bool { return l.Names == nil && l.Settings.XColumn == "" }

func allPresent(axes [3]int) bool { return !slices.Contains(axes[:], rows.Absent) }

// FindTiming works out how to read the times, and the rate. It returns the first
// samples, as they are stored and without those that are all zeros.
func (l *Layout) FindTiming() ([]schema.Vector, error) {
	if len(l.First) == 0 || !l.HasAxes() {
		return nil, fmt.Errorf("%w: no row with plain numbers for all of x, y and z follows its header",
			refusal.ErrNoSamples)
	}
	settings := &l.Settings
	if !l.HasMaker() {
		l.Header.RateHz = settings.RateHz
		if settings.Clock == UTCClock {
			l.Header.ClockOffsetS = schema.Known(0)
		}
	}
	if !l.Header.RangeG.Valid && settings.RangeG > 0 {
		l.Header.RangeG = schema.Known(settings.RangeG)
	}
	if err := l.findTimes(); err != nil {
		return nil, err
	}
	countsFromStart := l.StartNs.Valid && (l.Columns.Time == rows.Absent || l.Times.BaseNs != 0)
	if !l.HasMaker() && countsFromStart && settings.StartOffsetS.Valid {
		l.Header.ClockOffsetS = settings.StartOffsetS
	}
	first, err := l.firstGoodRows()
	if err != nil {
		return nil, err
	}
	if err := l.findRate(first); err != nil {
		return nil, err
	}
	samples := make([]schema.Vector, 0, len(first))
	for _, r := range first {
		if r.Sample != (schema.Vector{}) {
			samples = append(samples, r.Sample)
		}
	}
	return samples, nil
}

// Unreadable returns the error for a file of which too many rows cannot be read.
func Unreadable(unread, total, firstLine int64) error {
	return fmt.Errorf("%w: %d of its %d rows cannot be read as a time and believable x, y and z, "+
		"the first at line %d; check its delimiter and decimal mark, and use a copy that no spreadsheet has saved",
		refusal.ErrDamaged, unread, total, firstLine)
}
