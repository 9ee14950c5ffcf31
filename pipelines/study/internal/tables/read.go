// Package tables reads a study's own tables: the manifest, what is known of the
// participants, and what earlier runs saved.
package tables

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/pipelines/study/internal/files"
	"github.com/actibeam/actibeam/schema"
)

// The kinds of table that the setting columns has names for.
const (
	manifestTable     = "manifest"
	participantsTable = "participants"
	diaryTable        = "diary"
	calorimetryTable  = "calorimetry"
	dlwTable          = "dlw"
)

// Study gathers what the tables say. Each of its Read methods returns all of a table's faults in one error.
type Study struct {
	// Conventions applies to the tables that are read after it is set.
	Conventions Conventions
	// Notices holds what was assumed, passed over or found implausible.
	Notices []schema.Notice

	options table.Options
	// accounts holds, by participant, what each table says of each of their visits.
	accounts map[string][]*account
	held     []*repeats
	// correctionRanks numbers the corrections in the order of their tables and rows.
	correctionRanks map[schema.Correction]int
}

// New returns a study of which nothing is known yet.
func New(options table.Options) *Study {
	return &Study{options: options, accounts: map[string][]*account{}, correctionRanks: map[schema.Correction]int{}}
}

// sheet is an open table.
type sheet struct {
	*table.Reader
	// kind is the name of the table's spec, such as "diary".
	kind, path string
	study      *Study
	columns    *columnFacts
	// ids holds each identifier met, and accounts what the rows so far say of each participant and visit.
	ids      map[string]bool
	accounts map[personKey]*account
}

// personKey is one participant at one visit, which is empty for rows that have none.
type personKey struct{ id, visit string }

// read opens a table and calls fill, whose error concerns the whole table. It
// then names the columns that fill did not use. A table of participants' rows
// may have a column visit. read returns the table's identifiers, sorted.
func (s *Study) read(ctx context.Context, path string, spec table.Spec, fill func(sheet) error) ([]string, error) {
	names := s.Conventions.Columns.of(spec.Name)
	if columnCalled(spec.Columns, table.ParticipantColumn.Name) != "" {
		spec.MissingCodes = s.Conventions.Codes.Missing
		if columnCalled(spec.Columns, table.VisitColumn.Name) == "" {
			spec.Columns = append(slices.Clip(spec.Columns), table.VisitColumn)
		}
	}
	if err := names.apply(&spec); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	file, err := storage.Fetch(ctx, path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s: there is no such file, but it is given as the %s table", path, spec.Name)
	} else if err != nil {
		return nil, fmt.Errorf("cannot read the %s table: %w", spec.Name, err)
	}
	defer file.Close()
	r, err := table.Open(path, file, file.Size(), spec, s.options)
	if err != nil {
		return nil, cmp.Or(file.Fault(), err)
	}
	defer r.Close()
	t := sheet{
		Reader:   r,
		kind:     spec.Name,
		path:     path,
		study:    s,
		columns:  &columnFacts{explained: map[int]bool{}},
		ids:      map[string]bool{},
		accounts: map[personKey]*account{},
	}
	if err = names.checkPresent(spec.Name, r.Header()); err == nil {
		err = t.readRows(fill)
	}
	if err != nil {
		err = fmt.Errorf("%s: %w", path, err)
	}
	return slices.Sorted(maps.Keys(t.ids)), cmp.Or(file.Fault(), errors.Join(err, r.Err()))
}

// tablesIn lists the files below a folder in the order of their paths, without those that a system or an editor made.
func tablesIn(ctx context.Context, dir string) ([]string, error) {
	found, err := storage.List(ctx, dir)
	var paths []string
	for _, file := range found {
		if !files.IsHidden(dir, file.Path) {
			paths = append(paths, file.Path)
		}
	}
	return paths, err
}

// readRows calls fill, and gives the table's notices.
func (t sheet) readRows(fill func(sheet) error) error {
	headerRow := t.Row()
	t.findEmpty()
	err := fill(t)
	t.study.flush()
	if err != nil {
		return err
	}
	if t.Row() == headerRow {
		t.note("the %s table has no rows", t.kind)
	} else {
		t.noteColumns()
	}
	for _, warning := range t.Warnings() {
		t.study.notice(topicTable, warning)
	}
	return nil
}

// visit returns the current row's visit, or "".
func (t sheet) visit() string {
	if at := t.Index(table.VisitColumn.Name); !t.Missing(at) {
		return t.Text(at)
	}
	return ""
}

// person returns whom the row is about, at the row's visit, and the first row that was about both.
// For a row with no identifier, which is a problem, it returns someone who is not kept.
func (t sheet) person() (*schema.Person, int) {
	return t.personAt(t.ID(t.Index(table.ParticipantColumn.Name)), t.visit())
}

// personAt is [sheet.person] for an identifier and a visit that come from elsewhere.
// What it returns holds only what this table says; [Study.People] joins the tables.
func (t sheet) personAt(id, visit string) (*schema.Person, int) {
	if id == "" {
		return &schema.Person{}, t.Row()
	}
	a := t.accounts[personKey{id, visit}]
	if a == nil {
		a = &account{table: t.kind, path: t.path, row: t.Row()}
		a.ID = strings.Clone(id)
		a.Visit = strings.Clone(visit)
		t.ids[a.ID] = true
		t.accounts[personKey{a.ID, a.Visit}] = a
		t.study.accounts[a.ID] = append(t.study.accounts[a.ID], a)
	}
	return &a.Person, a.row
}

// column describes an optional column.
func column(name, unit string, aliases ...string) table.Column {
	return table.Column{Name: name, Unit: unit, Aliases: aliases}
}

// required describes a column that a table must have.
func required(name string, aliases ...string) table.Column {
	return table.Column{Name: name, Aliases: aliases, Required: true}
}
