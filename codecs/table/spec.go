package table

import (
	"errors"

	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/codecs/table/text"
)

// Options settles what a table itself may leave in doubt. The zero value settles nothing.
type Options struct {
	DateOrder cell.Order `yaml:"date_order" json:"date_order" doc:"Order of a date such as 03/04/2024, where its column does not show it: dmy, mdy or ymd"`
	Decimal   cell.Mark  `yaml:"decimal" json:"decimal" doc:"Decimal mark of a number such as 1,234, where its column does not show it: point or comma"`
	Encoding  string     `yaml:"encoding" json:"encoding" doc:"Code page of text that is not Unicode, such as windows-1250; empty means windows-1252"`
	Sheet     string     `yaml:"sheet" json:"sheet" doc:"Sheet to read in a workbook where several have the table's columns"`
}

// Validate checks the options.
func (o Options) Validate() error {
	return errors.Join(
		new(cell.Order).UnmarshalText([]byte(o.DateOrder)),
		new(cell.Mark).UnmarshalText([]byte(o.Decimal)),
		text.CheckEncoding(o.Encoding))
}

// Column is a column to look for. Names match whatever their case, spacing and punctuation.
type Column struct {
	Name string
	// Aliases are other names for it, the likeliest first.
	Aliases  []string
	Required bool
	// Unit, if any, may be written after a value or in a row of units.
	Unit string
	// Label is true for a column of names, such as identifiers, in which no value is a code for a missing one.
	Label bool
}

// Columns that several tables have. Each is required.
var (
	ParticipantColumn = Column{Name: "participant_id", Required: true, Label: true, Aliases: []string{
		"participant", "subject_id", "subject", "person_id", "patient_id", "pid", "eid", "id", "participant_code",
		"subject_code", "participant_number", "study_id", "record_id", "subject_name"}}
	SiteColumn = Column{Name: "site", Required: true, Aliases: []string{
		"body_site", "wear_site", "wear_location", "body_location", "placement", "location"}}
	TimeColumn = Column{Name: "time", Required: true, Aliases: []string{"timestamp", "date_time"}}
)

// PathColumn names the file that a row is about. It is required.
var PathColumn = Column{Name: "path", Required: true, Label: true, Aliases: []string{"file_path", "file", "file_name"}}

// VisitColumn says which occasion of a study a row belongs to. It is optional.
var VisitColumn = Column{Name: "visit", Label: true, Aliases: []string{
	"visit_id", "visit_name", "visit_number", "visit_no", "study_visit", "wave", "time_point"}}

// Optional returns the column as one that a table may lack.
func (c Column) Optional() Column {
	c.Required = false
	return c
}

// DefaultMaxRows is the most rows that a table may have unless its [Spec] says otherwise.
const DefaultMaxRows = 10_000_000

// Spec describes the table that is expected.
type Spec struct {
	// Name, if any, is the kind of table. A workbook's sheet of that name is preferred.
	Name string
	// Columns tell the header from the rows above it. If none is required, its shape does.
	Columns []Column
	// MaxRows replaces [DefaultMaxRows] if it is not 0.
	MaxRows int
	// Renamed gives, by the name of one of the Columns, what the file calls it. That name wins over any other.
	Renamed map[string]string
	// Knows, if not nil, accepts the names of further columns, which also help to find the header.
	Knows func(name string) bool
	// MissingCodes are values, such as -99, that count as empty cells.
	MissingCodes []string
}
