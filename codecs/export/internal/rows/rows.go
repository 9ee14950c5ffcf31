// Package rows reads the rows of a text or Parquet file of samples, once it is
// known which column holds what. It gives the values as they are stored, and
// knows nothing of makers, units or rates.
package rows

import (
	"errors"

	"github.com/actibeam/actibeam/schema"
)

// Absent is the place of a column that a file lacks.
const Absent = -1

// MaxMakerG bounds a believable value from a known maker's sensor, in g.
const MaxMakerG = 32

// Columns holds the place of each column that is read, counting from 0.
type Columns struct {
	// Axes are the places of x, y and z.
	Axes                    [3]int
	Time, Date, Temperature int
	// Index numbers the samples, in an export that leaves out repeats.
	Index int
	// Owners name a row's wearer or device, and so must not change.
	Owners []int
	// Width is the most fields that a row may have.
	Width int
}

// NoColumns returns columns that are all absent.
func NoColumns() Columns {
	return Columns{
		Axes:        [3]int{Absent, Absent, Absent},
		Time:        Absent,
		Date:        Absent,
		Temperature: Absent,
		Index:       Absent,
	}
}

// Spec is what a [Source] must know to read its rows.
type Spec struct {
	Columns Columns
	Times   Times
	// Names has the columns' names. It is nil if the file has none.
	Names []string
	// First has the first rows as text.
	First [][]string
}

// Name returns a column's name, which is empty if it has none.
func (s *Spec) Name(column int) string { return Field(s.Names, column) }

// Source is a file of rows.
type Source interface {
	// Scan hands each row that is not blank to visit, from the first. It reuses
	// the row. An error from visit stops the scan, which returns it.
	Scan(spec *Spec, visit func(*Row) error) error
}

// ErrEnough is for a visitor to stop a scan that has shown it what it needs.
var ErrEnough = errors.New("enough rows were read")

// Status says whether a row could be read.
type Status uint8

// The statuses.
const (
	// Good is a row with a time, if the file has times, and three values.
	Good Status = iota
	// Empty is a row that says that it has no value.
	Empty
	// Damaged is a row that cannot be read.
	Damaged
)

// Row is one row of a file, with its values as stored.
type Row struct {
	// Line counts from 1 at the top of the file.
	Line   int64
	Status Status
	// Lost says why there are no samples just before this row, if that is known.
	Lost   schema.GapCause
	TimeNs int64
	Sample schema.Vector
	// TemperatureC is NaN if the row has none.
	TemperatureC float64
	Index        float64
}

// markEmpty notes that a value is missing, unless the row is already damaged.
func (r *Row) markEmpty() {
	if r.Status == Good {
		r.Status = Empty
	}
}
