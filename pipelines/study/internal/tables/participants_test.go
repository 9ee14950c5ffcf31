package tables

import (
	"fmt"
	"strings"
	"testing"

	"github.com/actibeam/actibeam/schema"
)

// bodies writes each person's age, sex, height and weight.
func bodies(people []schema.Person) string {
	show := func(x schema.Float) string {
		if !x.Valid {
			return "?"
		}
		return fmt.Sprintf("%.4g", x.Value)
	}
	var items []string
	for _, p := range people {
		items = append(items, fmt.Sprintf("%s %s %.1s %s %s",
			p.ID, show(p.AgeYears), p.Sex+"?", show(p.HeightCm), show(p.WeightKg)))
	}
	return strings.Join(items, ", ")
}

func wantBodies(t *testing.T, conventions Conventions, source, want string) outcome {
	t.Helper()
	got := readOne(t, (*Study).ReadParticipants, conventions, source)
	if bodies(got.people) != want || got.err != nil {
		t.Errorf("%s\ngave %s (error: %v)\nwant %s", source, bodies(got.people), got.err, want)
	}
	return got
}

const threePeople = "007 42 f 168.9 68.5, P02 49 m 170.5 72, P03 56 f 159 68.1"

func TestParticipantsAsPeopleKeepThem(t *testing.T) {
	for file, want := range map[string]string{
		"two_header_rows.xlsx": threePeople,
		"redcap.csv":           threePeople,
		"redcap_labels.csv":    threePeople,
		// A pound is 0.45359237 kg.
		"units_row.xlsx":     "007 42 f 168.9 68.49, P02 49 m 170.5 71.99, P03 56 f 159 68.08",
		"units_in_cells.csv": "007 42 f 168.9 68.49, P02 49 m 170.5 72, P03 56 f 159 68.08",
		"sex_labels.csv":     "007 42 f 168.9 68.5, P02 49 m 170.5 72, P03 56 ? 159 68.1",
	} {
		wantBodies(t, Conventions{}, "participants/"+file, want)
	}
	wantBodies(t, Conventions{}, "participants/metres.csv", threePeople).wantSaid(t, "height is taken to be in metres")
	wantBodies(t, Conventions{}, "participants/hidden_sheet.xlsx", threePeople).wantSaid(t, `hidden sheet "old"`)
	wantBodies(t, Conventions{}, "participants/unsaved_formulas.xlsx",
		"007 42 f 168.9 ?, P02 49 m 170.5 ?, P03 56 f 159 ?").
		wantSaid(t, "Weight (kg)", "empty")
}

func TestCodes(t *testing.T) {
	readOne(t, (*Study).ReadParticipants, Conventions{}, "participants/sex_codes.csv").wantRefusal(t, "codes.female",
		"3 rows in all")
	codes := Codes{Female: []string{"2"}, Male: []string{"1"}}
	wantBodies(t, Conventions{Codes: codes}, "participants/sex_codes.csv", threePeople)

	codes.OtherSex = []string{"9"}
	codes.Left = []string{"0"}
	codes.Missing = []string{"-99", "Refused"}
	got := wantBodies(t, Conventions{Codes: codes},
		"id,age,sex,height_cm,weight_kg,handedness\n-99,9,9,-99.0,refused,0\nB,-99,2.0,160,60,\n",
		"-99 9 ? ? ?, B ? f 160 60")
	got.wantSaid(t, "codes.missing: 1 in age, 1 in height_cm, 1 in weight_kg")
	if got.people[0].DominantHand != schema.Left {
		t.Errorf("got %+v", got.people[0])
	}
	if err := (Codes{Female: []string{"1"}, Male: []string{"1.0"}}).Validate(); err == nil {
		t.Error("one code was accepted for both sexes")
	}
}

func TestUnitsOfHeightAndWeight(t *testing.T) {
	wantBodies(t, Conventions{},
		"id\tage\theight\tweight\nA\t600 months\t5'10\"\t11 st 4 lb\nB\t50\t5 ft\t150\nC\t50\t1700 mm\t70kg\n",
		"A 50 ? 177.8 71.67, B 50 ? 152.4 ?, C 50 ? 170 70").wantSaid(t, "row 3", "has no unit")
	wantBodies(t, Conventions{}, "id;height\n;-\nA;1.689 m\nB;170.5 cm\n", "A ? ? 168.9 ?, B ? ? 170.5 ?")
	wantBodies(t, Conventions{}, "id,Height in inches,Body weight (pounds)\nA,70,150\n", "A ? ? 177.8 68.04")
	wantBodies(t, Conventions{}, "id,height,weight\n,m,pounds\nA,1.7,150\n", "A ? ? 170 68.04")
	wantBodies(t, Conventions{}, "id,weight_kg,weight_lb\nA,,150\n", "A ? ? ? 68.04").wantSaid(t,
		"empty in every row: weight_kg")
}

func TestEachRowMayUseAnotherUnitsColumn(t *testing.T) {
	// 70 inches are 177.8 cm, and 200 pounds are 90.72 kg.
	wantBodies(t, Conventions{},
		"id,sex,age,age_months,height_cm,height_in,weight_kg,weight_lb\nA,f,40,,165,,60,\nB,m,,600,,70,,200\n",
		"A 40 f 165 60, B 50 m 177.8 90.72")
	water := readOne(t, (*Study).ReadDLW, Conventions{}, "id,tee_mj_day,tee_kj_day\nA,11,\nB,,12000\n")
	if water.err != nil || water.people[1].DLW.Value.TEEMJDay != schema.Known(12.0) {
		t.Errorf("got %+v and the error %v, want 12 MJ a day for B", water.people, water.err)
	}
}

func TestColumnsMappedByHand(t *testing.T) {
	const source = "Record ID,Code,Alter,age,wt\n1,A,50,48,150\n"
	mapped := func(names ColumnNames) Conventions { return Conventions{Columns: Columns{Participants: names}} }
	wantBodies(t, mapped(ColumnNames{"id": "code", "age": "Alter", "weight_lb": "wt"}), source, "A 50 ? ? 68.04").
		wantSaid(t, "not used: Record ID, age")
	for part, names := range map[string]ColumnNames{
		`no column is called "Altr"`:  {"age": "Altr"},
		"did you mean weight_kg?":     {"wieght_kg": "wt"},
		"put the manual's name first": {"Alter": "age"},
		`gives "wt" for two columns`:  {"age": "wt", "weight_kg": "wt"},
	} {
		readOne(t, (*Study).ReadParticipants, mapped(names), source).wantRefusal(t, part)
	}
}

func TestEveryTableNamesWhatItPassesOver(t *testing.T) {
	for source, read := range map[string]readMethod{
		"id,age,note,spare,\nA,50,x,,y\n":                                                 (*Study).ReadParticipants,
		"id,note,spare,bed_time,,wake_time\nA,x,NA,2024-05-01 23:00,y,2024-05-02 07:00\n": (*Study).ReadDiary,
		"id,tee_mj_day,note,spare,\nA,10,x,,y\n":                                          (*Study).ReadDLW,
		"id,time,note,spare,,vo2,vco2,activity\nA,2024-05-01 10:00,x,,y,0.3,0.2,rest\n":   (*Study).ReadCalorimetry,
	} {
		got := readOne(t, read, Conventions{}, source)
		got.wantSaid(t, "not used: note, column 5 (no name)")
		got.wantSaid(t, "empty in every row: spare")
	}
	readOne(t, (*Study).ReadParticipants, Conventions{}, "id,age\nA,50\n").
		wantSaid(t, "no column is called height_cm, so resting and total energy will be null")
}

func TestARepeatedDoubtIsSaidOnce(t *testing.T) {
	source := "id,age\n"
	for i := range 500 {
		source += fmt.Sprintf("P%d,-9\n", i)
	}
	readOne(t, (*Study).ReadParticipants, Conventions{}, source).wantSaid(t, "is not an age", "500 times in all",
		"row 3 (P1)")
}
