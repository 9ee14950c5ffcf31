package study_test

import (
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/actibeam/actibeam/pipelines/study"
	"github.com/actibeam/actibeam/schema"
)

var known = schema.Known[float64]

// withTable plans a study of the recordings A and B, with a table in t.csv.
func withTable(t *testing.T, overrides study.Overrides, content string) (study.Plan, error) {
	t.Helper()
	folder(t, "raw/A.cwa", "", "raw/B.cwa", "", "t.csv", content)
	return prepare(t, overrides, "raw")
}

func wantPeople(t *testing.T, overrides study.Overrides, content string, want ...schema.Person) study.Plan {
	t.Helper()
	plan, err := withTable(t, overrides, content)
	if diff := cmp.Diff(want, plan.People, cmpopts.EquateApprox(1e-9, 0)); diff != "" || err != nil {
		t.Errorf("this table:\n%sgave the error %v, or other people (-want +got):\n%s", content, err, diff)
	}
	return plan
}

var (
	participants = study.Overrides{Participants: "t.csv"}
	calorimetry  = study.Overrides{Calorimetry: "t.csv"}
	dlw          = study.Overrides{DLW: "t.csv"}
)

func TestParticipants(t *testing.T) {
	want := schema.Person{
		ID:               "A",
		AgeYears:         known(50),
		Sex:              schema.Female,
		HeightCm:         known(165),
		WeightKg:         known(68),
		FatMassKg:        known(20),
		DominantHand:     schema.Right,
		MeasuredREEMJDay: []float64{5.5, 6.276},
		Diet: schema.Known(schema.Diet{
			ProteinShare:      0.15,
			FatShare:          0.35,
			CarbohydrateShare: 0.5,
			IntakeMJDay:       known(9),
		}),
	}
	wantPeople(t, participants,
		"participant_id,age,sex,height_cm,weight_kg,handedness,fat_mass_kg,protein_energy_pct,"+
			"fat_energy_pct,carbohydrate_energy_pct,energy_intake_mj_day,ree_mj_day,ree_2_mj_day\n"+
			"A,50,female,165,68,right,20,15,35,50,9,5.5,6.276\n", want)
	wantPeople(t, participants, "ID;Age (years);Gender;Height (m);Weight;Dominant hand;Fat mass;"+
		"Protein (% energy);Fat (% energy);Carbohydrate (% energy);Energy intake (kJ/day);"+
		"RMR (MJ/d);REE 2 (kcal/day)\n"+
		"A;50;F;1,65;68 kg;R;20;15%;35%;50%;9000;5,5;1500\n", want)
}

func TestImplausibleMeasurementsAreNamedAndNotUsed(t *testing.T) {
	plan := wantPeople(t, participants,
		"id,age,sex,height_cm,weight_kg,protein_energy_pct,handednes\nA,-99,m,1.8,80,90,r\nB,40,f,65,150,20,l\n",
		schema.Person{ID: "A", Sex: schema.Male, WeightKg: known(80), Diet: schema.Known(schema.Diet{ProteinShare: 1})},
		schema.Person{ID: "B", Sex: schema.Female, AgeYears: known(40)})
	wantNotice(t, plan.Notices, "implausible_value", `t.csv, row 2, column height_cm: "1.8"`, "participant A")
	wantNotice(t, plan.Notices, "implausible_value", `column age: "-99"`)
	wantNotice(t, plan.Notices, "implausible_value", `row 3, column weight_kg: "150" gives a body mass index of 355`)
	wantNotice(t, plan.Notices, "implausible_value", "sum to 20")
	wantNotice(t, plan.Notices, "table", "not used: handednes")
}

func TestAWrongParticipantsTable(t *testing.T) {
	_, err := withTable(t, participants, "id,age,sex,height_cm,weigth_kg\nA,old,1,170,70\nA,30,f,170,70\n")
	wantError(t, err, `weight_kg: if it is "weigth_kg"`, `row 2, column age: "old"`, `row 2, column sex: "1" is a code`,
		`row 3, column id: "A" is also in row 2`)
	_, err = withTable(t, participants, "id,date,bed_time\nA,2024-05-06,23:00\n")
	wantError(t, err, "not a participants table")
}

// Field fault 34: identifiers are trimmed text, and those that do not meet are listed with their near matches.
func TestIdentifiersOnOneSideAreListed(t *testing.T) {
	folder(t,
		"raw/144.cwa", "",
		"raw/007.cwa", "",
		"raw/p1.cwa", "",
		"raw/P1.bin", "",
		"t.csv", "id,age\n144.00,30\n7,31\n p1 ,32\nstranger,33\n")
	plan := mustPrepare(t, participants, "raw")
	if len(plan.People) != 1 || plan.People[0].ID != "p1" {
		t.Errorf("the people are %+v", plan.People)
	}
	wantNotice(t, plan.Notices, "near_match", `"144.00"`, `"144"`)
	wantNotice(t, plan.Notices, "near_match", `"7"`, `"007"`)
	wantNotice(t, plan.Notices, "near_match", `"P1" and "p1"`)
	wantNotice(t, plan.Notices, "unmatched_ids", "no recording", "144.00, 7, stranger")
	wantNotice(t, plan.Notices, "unmatched_ids", "not in the participants table", "007, 144, P1")
}

func TestCalorimetry(t *testing.T) {
	const tenNs = 1714989600e9 // 2024-05-06 10:00:00
	want := schema.Person{ID: "A", Breaths: []schema.Breath{
		{Time: schema.Stamp{Ns: tenNs}, VO2LMin: 0.25, VCO2LMin: 0.2, Activity: "Lying down", Visit: "1"},
		{Time: schema.Stamp{Ns: tenNs + 3.5e9}, VO2LMin: 1.25, VCO2LMin: 1.125, Activity: "walk", Visit: "1"},
	}}
	plan := wantPeople(t, calorimetry,
		"participant_id,time,vo2_l_min,vco2_l_min,activity,visit\nA,2024-05-06 10:00:03.5,1.250,1.125,walk,1\n"+
			"A,2024-05-06 10:00:02,0.3,NA,walk,1\nA,2024-05-06 10:00:00,0.25,0.2,Lying down,1\n", want)
	wantNotice(t, plan.Notices, "table", "lack a gas are not used: 1")
	wantPeople(t, calorimetry, "ID,Date,Time,V'O2 (mL/min),VCO₂ (mL/min),Task,Visit\n"+
		"A,6 May 2024,10:00:00,250,200,Lying down,1\nA,6 May 2024,10:00:03.5,1250,1125,walk,1\n", want)

	_, err := withTable(t, calorimetry, "id,time,vo2,vco2,activity\nA,00:10,0.3,0.2,rest\nA,,0.3,0.2,rest\n")
	wantError(t, err, `row 2, column time: "00:10" is not a date`, "row 3, column time: is empty")
	_, err = withTable(t, calorimetry, "id,time,vo2_ml_kg_min,vco2,activity\n")
	wantError(t, err, "no column is called vo2_l_min")
}

func TestDLW(t *testing.T) {
	given := schema.Person{ID: "B", DLW: schema.Known(schema.DLW{TEEMJDay: known(10.46)})}
	wantPeople(t, dlw, "id,TEE (kcal/day)\nB,2500\n", given)

	dosed := schema.Person{ID: "A", DLW: schema.Known(schema.DLW{
		Deuterium: schema.Known(schema.Dose{MassG: 5, EnrichmentPPM: 998000}),
		Oxygen18:  schema.Known(schema.Dose{MassG: 8.5, EnrichmentPPM: 950000}),
		Baselines: []schema.Enrichment{{DeuteriumPerMille: known(-76), Oxygen18PerMille: known(-8)}},
		Samples: []schema.Enrichment{
			{HoursAfterDose: 4, DeuteriumPerMille: known(772), Oxygen18PerMille: known(106)},
			{HoursAfterDose: 24, DeuteriumPerMille: known(685)},
		},
	})}
	const header = "id,tee_mj_day,deuterium_permille,oxygen18_permille," +
		"deuterium_dose_g,deuterium_dose_ppm,oxygen18_dose_g,oxygen18_dose_ppm,"
	wantPeople(t, dlw, header+"minutes_after_dose\nA,,685,,,,,,1440\nB,10.46\n"+
		"A,,-76,-8,5,998000,8.5,950000,Baseline\nA,,772,106,5,,,,240\n", dosed, given)
	dosed.DLW.Value.Start = schema.Known(schema.Stamp{Ns: 1714986000e9}) // 2024-05-06 09:00:00
	wantPeople(t, dlw, header+"time,dose_time\nA,,-76,-8,,,,,baseline,\n"+
		"A,,772,106,5,998000,8.5,950000,2024-05-06 13:00,2024-05-06 09:00\nA,,685,,,,,,2024-05-07 09:00,\n", dosed)

	_, err := withTable(t, dlw, header+"hours_after_dose\nA,,772,106,5,,,,\nA,,685,90,6,,,,24\n")
	wantError(t, err, "row 2, column hours_after_dose: is empty", `row 3, column deuterium_dose_g: "6" differs`)
	_, err = withTable(t, dlw, "id,tee_mj_day\nA,10\nA,10\n")
	wantError(t, err, "is also in row 2")
	_, err = withTable(t, dlw, "id,tee\nA,10\n")
	wantError(t, err, "no column is called tee_mj_day")
}
