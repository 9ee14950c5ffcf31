package tables

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/schema"
)

var (
	intake  = perDay("energy_intake")
	resting = []quantity{
		perDay("ree", "ree_1", "measured_ree", "rmr"), perDay("ree_2", "rmr_2"), perDay("ree_3", "rmr_3"),
	}

	dietShares = []table.Column{
		column("protein_energy_pct", "%", "protein_energy", "protein_pct"),
		column("fat_energy_pct", "%", "fat_energy"),
		column("carbohydrate_energy_pct", "%", "carbohydrate_energy", "carbohydrate_pct"),
		column("alcohol_energy_pct", "%", "alcohol_energy", "alcohol_pct"),
	}
)

// participantColumns lists the columns that describe a person.
func participantColumns() []table.Column {
	columns := slices.Concat([]table.Column{
		column("sex", "", "sex_at_birth", "sex_assigned_at_birth", "biological_sex", "gender"),
		column("handedness", "", "dominant_hand", "hand_dominance", "dominant_side"),
	}, dietShares)
	for _, q := range append([]quantity{age, height, weight, fatMass, intake}, resting...) {
		columns = append(columns, q.columns()...)
	}
	return columns
}

// ReadParticipants reads one row for each person and visit, and returns the identifiers.
func (s *Study) ReadParticipants(ctx context.Context, path string) ([]string, error) {
	visit := table.VisitColumn
	visit.Aliases = append(slices.Clip(visit.Aliases), "redcap_event_name", "event_name")
	described := participantColumns()
	spec := table.Spec{
		Name:    participantsTable,
		Columns: append([]table.Column{table.ParticipantColumn, visit}, described...),
	}
	return s.read(ctx, path, spec, func(t sheet) error {
		var present []int
		for _, c := range described {
			if at := t.Index(c.Name); at >= 0 {
				present = append(present, at)
			}
		}
		if present == nil {
			return errors.New("this is not a participants table: it has none of the columns age, sex, height_cm, " +
				"weight_kg and handedness; " +
				"if it calls them otherwise, give their names in the setting columns.participants")
		}
		err := t.checkBodyColumns()
		heights := t.heights()
		weights := t.weights()
		for t.Next() {
			if slices.ContainsFunc(present, func(at int) bool { return !t.Missing(at) }) {
				t.readParticipant(heights, weights)
			} else if id := t.ID(t.Index(table.ParticipantColumn.Name)); id != "" {
				t.ids[id] = true // REDCap writes such a row for each event and each repeated form.
			}
		}
		return err
	})
}

func (t sheet) readParticipant(heights, weights measure) {
	person, firstRow := t.person()
	if firstRow != t.Row() {
		t.repeatsPerson(firstRow)
	}
	person.Sex = t.sex()
	person.DominantHand = t.handedness()
	t.readBody(person, heights, weights)
	t.readDiet(person)
	for _, test := range resting {
		if ree := t.inRange(person.ID, test, 0.5, 25, "a resting energy from %g to %g MJ a day"); ree.Valid {
			person.MeasuredREEMJDay = append(person.MeasuredREEMJDay, ree.Value)
		}
	}
}

// repeatsPerson records the problem of a second row for one participant and visit.
func (t sheet) repeatsPerson(firstRow int) {
	advice := "keep one row for each participant and visit"
	if t.Index(table.VisitColumn.Name) < 0 {
		advice = "keep one row for each participant, or tell the rows apart with a column called visit"
	}
	t.Problem(t.Index(table.ParticipantColumn.Name), "is also in row %d: %s", firstRow, advice)
}

// sex reads one of the study's codes, or a word.
func (t sheet) sex() schema.Sex {
	at := t.Index("sex")
	codes := t.study.Conventions.Codes
	switch text := t.Text(at); {
	case hasCode(codes.Female, text):
		return schema.Female
	case hasCode(codes.Male, text):
		return schema.Male
	case hasCode(codes.OtherSex, text), t.Missing(at):
		return ""
	}
	sex, err := cell.Sex(t.Text(at))
	if err != nil {
		t.Problem(at, "%v, or say what it means in the settings codes.female, codes.male and codes.other_sex", err)
	}
	return sex
}

// handedness reads one of the study's codes, or a word.
func (t sheet) handedness() schema.Side {
	at := t.Index("handedness")
	codes := t.study.Conventions.Codes
	switch text := t.Text(at); {
	case hasCode(codes.Left, text):
		return schema.Left
	case hasCode(codes.Right, text):
		return schema.Right
	case hasCode(codes.NoHand, text), t.Missing(at):
		return ""
	}
	side, err := cell.Side(t.Text(at))
	if err != nil {
		t.Problem(at,
			"%v, or say what it means in the settings codes.left_handed, codes.right_handed and codes.other_hand", err)
	}
	return side
}

func (t sheet) readDiet(p *schema.Person) {
	var shares [4]float64
	sum := 0.0
	given := -1
	for i, c := range dietShares {
		if x := t.Float(t.Index(c.Name)); x.Valid {
			shares[i] = x.Value
			sum += x.Value
			given = t.Index(c.Name)
		}
	}
	intakeMJDay := t.inRange(p.ID, intake, 1, 50, "an energy intake from %g to %g MJ a day")
	if given < 0 {
		return
	}
	// A spreadsheet stores 15% as 0.15.
	if whole := math.Abs(sum/100-1) <= 0.1 || math.Abs(sum-1) <= 0.1; !whole || slices.Min(shares[:]) < 0 {
		t.implausible(p.ID, given,
			fmt.Sprintf("is part of a diet whose shares of energy sum to %.4g, not about 100", sum))
		return
	}
	p.Diet = schema.Known(schema.Diet{
		ProteinShare:      shares[0] / sum,
		FatShare:          shares[1] / sum,
		CarbohydrateShare: shares[2] / sum,
		AlcoholShare:      shares[3] / sum,
		IntakeMJDay:       intakeMJDay,
	})
}
