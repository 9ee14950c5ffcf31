package tables

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/codecs/table/cell"
)

// Conventions is what a study says of how its tables were kept. The zero value says nothing.
type Conventions struct {
	Columns Columns
	Codes   Codes
	Diary   DiaryLayout
	// DiaryGivesTimeInBed chooses the times in and out of bed, where a diary also has those of sleep.
	DiaryGivesTimeInBed bool
}

// Columns says what each table calls the columns that are not found by their usual names.
type Columns struct {
	Manifest     ColumnNames `yaml:"manifest" json:"manifest" doc:"The manifest's own names, as in {path: Datei, site: Ort}"`
	Participants ColumnNames `yaml:"participants" json:"participants" doc:"The participants table's own names, as in {age: age_at_scan, weight_lb: wt}"`
	Diary        ColumnNames `yaml:"diary" json:"diary" doc:"The diary's own names, as in {bed_time: q1, wake_time: q6}"`
	Calorimetry  ColumnNames `yaml:"calorimetry" json:"calorimetry" doc:"The calorimetry table's own names"`
	DLW          ColumnNames `yaml:"dlw" json:"dlw" doc:"The own names of the table of doubly labelled water"`
}

// of returns the names for the table of a kind, such as "diary".
func (c Columns) of(kind string) ColumnNames {
	return map[string]ColumnNames{
		manifestTable:     c.Manifest,
		participantsTable: c.Participants,
		diaryTable:        c.Diary,
		calorimetryTable:  c.Calorimetry,
		dlwTable:          c.DLW,
	}[kind]
}

// ColumnNames gives, by a column's name in the manual, its name in the user's table.
type ColumnNames map[string]string

// UnmarshalYAML reads pairs such as `age: age_at_scan`.
func (c *ColumnNames) UnmarshalYAML(node *yaml.Node) error {
	errPairs := errors.New("write each column as `name in the manual: name in your table`")
	if node.Kind != yaml.MappingNode {
		return errPairs
	}
	*c = nil
	for pair := range slices.Chunk(node.Content, 2) {
		ours := cell.Clean(pair[0].Value)
		theirs := cell.Clean(pair[1].Value)
		if cell.Key(ours) == "" || cell.Key(theirs) == "" {
			return errPairs
		}
		if _, repeated := (*c)[ours]; repeated {
			return fmt.Errorf("%s is given twice: keep one", ours)
		}
		if *c == nil {
			*c = ColumnNames{}
		}
		(*c)[ours] = theirs
	}
	return nil
}

// apply gives a spec the user's names. It refuses a name that the table cannot have.
func (c ColumnNames) apply(spec *table.Spec) error {
	spec.Renamed = map[string]string{}
	var errs []error
	for _, ours := range slices.Sorted(maps.Keys(c)) {
		if name := columnCalled(spec.Columns, ours); name != "" {
			spec.Renamed[name] = c[ours]
		} else if spec.Knows == nil || !spec.Knows(ours) {
			errs = append(errs, unknownColumn(*spec, ours))
		}
	}
	return errors.Join(errs...)
}

// columnCalled returns the column that has a name or an alias, or "".
func columnCalled(columns []table.Column, name string) string {
	same := func(other string) bool { return cell.Key(other) == cell.Key(name) }
	for _, column := range columns {
		if same(column.Name) || slices.ContainsFunc(column.Aliases, same) {
			return column.Name
		}
	}
	return ""
}

func unknownColumn(spec table.Spec, ours string) error {
	var names []string
	for _, column := range spec.Columns {
		names = append(names, column.Name)
	}
	advice := "put the manual's name first, and your own after the colon"
	if near := cell.Nearest(ours, names); near != "" {
		advice = "did you mean " + near + "?"
	}
	return fmt.Errorf("the setting columns.%s has %q, which is not a column of that table: %s", spec.Name, ours, advice)
}

// checkPresent refuses a name that the header lacks, or that is given for two columns.
func (c ColumnNames) checkPresent(kind string, header []string) error {
	var errs []error
	given := map[string]bool{}
	for _, ours := range slices.Sorted(maps.Keys(c)) {
		key := cell.Key(c[ours])
		switch {
		case given[key]:
			errs = append(errs, fmt.Errorf("the setting columns.%s gives %q for two columns", kind, c[ours]))
		case !slices.ContainsFunc(header, func(name string) bool { return cell.Key(name) == key }):
			errs = append(errs,
				fmt.Errorf("no column is called %q, which the setting columns.%s gives for %s; the header has %s",
					c[ours], kind, ours, listed(header)))
		}
		given[key] = true
	}
	return errors.Join(errs...)
}

// Codes holds the codes that a study's tables use in place of words.
type Codes struct {
	Female   []string `yaml:"female" json:"female" doc:"Values of the column sex that mean female, such as [2]"`
	Male     []string `yaml:"male" json:"male" doc:"Values of the column sex that mean male, such as [1]"`
	OtherSex []string `yaml:"other_sex" json:"other_sex" doc:"Values of the column sex that mean neither, or not known, such as [3, 9]"`
	Left     []string `yaml:"left_handed" json:"left_handed" doc:"Values of the column handedness that mean left"`
	Right    []string `yaml:"right_handed" json:"right_handed" doc:"Values of the column handedness that mean right"`
	NoHand   []string `yaml:"other_hand" json:"other_hand" doc:"Values of the column handedness that mean both hands, or not known"`
	Missing  []string `yaml:"missing" json:"missing" doc:"Values that mean missing in any column but identifiers and visits, such as [-99, 999]"`
}

// Validate refuses a code that has two meanings.
func (c Codes) Validate() error {
	var errs []error
	for _, codes := range [][]string{
		slices.Concat(c.Female, c.Male, c.OtherSex, c.Missing),
		slices.Concat(c.Left, c.Right, c.NoHand),
	} {
		for i, code := range codes {
			if hasCode(codes[:i], code) {
				errs = append(errs, fmt.Errorf("%q is given twice: give each code one meaning", code))
			}
		}
	}
	return errors.Join(errs...)
}

// hasCode compares words whatever their case, and numbers by their value, so that 2.0 is the code 2.
func hasCode(codes []string, value string) bool {
	return slices.ContainsFunc(codes, func(code string) bool {
		x, codeErr := cell.Number(code, "")
		y, valueErr := cell.Number(value, "")
		return strings.EqualFold(code, value) || codeErr == nil && valueErr == nil && x == y
	})
}
