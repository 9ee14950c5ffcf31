package e2e

import (
	"fmt"
	"slices"
	"sort"
	"strings"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/simulate"
	"github.com/actibeam/actibeam/internal/simulate/devicefile"
	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/calorimetry"
	"github.com/actibeam/actibeam/validate/classification"
)

func validationPerson(id string, ageYears, heightCm, weightKg float64) schema.Person {
	return schema.Person{
		ID: id, Sex: schema.Male, DominantHand: schema.Right,
		AgeYears: schema.Known(ageYears), HeightCm: schema.Known(heightCm), WeightKg: schema.Known(weightKg),
	}
}

func validationFile(
	study *simulate.Study, id string, site schema.Site, wearer *simulate.Wearer, rateHz, slope float64,
) {
	serial := len(study.Files) + 1
	device := simulate.TypicalDevice(devicefile.CWA, rateHz, uint32(serial))
	device.Site = site
	study.Files = append(study.Files, simulate.File{
		Path: fmt.Sprintf("raw/%d.cwa", serial), ParticipantID: id,
		Recording: simulate.Recording{Seed: uint64(serial), Wearer: wearer, Device: device, Slope: slope},
	})
}

func runValidation(t *testing.T, study simulate.Study) database {
	return openOutput(t, runStudy(t, 0, "--study", writeSimulated(t, study)))
}

// In this study the dominant wrist moves 1.5 times as much as the other,
// where the published equations expect about 1.1.
func validationDLWStudy() (study simulate.Study, trueAEE, trueTEE []float64) {
	study.Settings = "protocol: white2019\ndays.min_worn_hours: 23\nharmonisation.regression.min_joint_hours: 23\n"
	for i, id := range []string{"dlw1", "dlw2", "dlw3", "dlw4", "other1", "other2"} {
		weightKg := 65 + 8*float64(i)
		person := validationPerson(id, 50, 178, weightKg)
		wearer := simulate.FreeLiving(simulate.Routine{
			Seed:     uint64(i + 1),
			Start:    time.Date(2024, 5, 6, 12, 0, 0, 0, time.UTC),
			Length:   24 * time.Hour,
			Activity: 0.6 + 0.3*float64(i),
		})
		validationFile(&study, id, schema.WristNondominant, wearer, 25, 1)
		validationFile(&study, id, schema.WristDominant, wearer, 25, 1.5)
		if strings.HasPrefix(id, "dlw") {
			restMJDay := 0.0476*weightKg + 2.26*1.78 - 0.574 // Henry 2005
			person.Diary = wearer.Diary(0)
			sleepS := person.Diary[0].WakeS.Value - person.Diary[0].BedS.Value
			awake := restMJDay / (1 - 0.05*float64(sleepS)/86400)
			person.MeasuredREEMJDay = []float64{awake + 1, awake}
			trueAEE = append(trueAEE, wearer.AEEKJDayKg())
			trueTEE = append(trueTEE, wearer.TEEMJDay(weightKg, restMJDay))
			person.DLW = schema.Known(simulate.Doses(trueTEE[i], weightKg))
		}
		study.People = append(study.People, person)
	}
	rising := validationPerson("rising", 50, 178, 80)
	lost := validationPerson("lost", 50, 178, 80)
	rising.DLW = schema.Known(simulate.Doses(11, 80))
	lost.DLW = schema.Known(schema.DLW{TEEMJDay: schema.Known(11.0)})
	for i, sample := range rising.DLW.Value.Samples {
		rising.DLW.Value.Samples[i].DeuteriumPerMille = schema.Known(500 + sample.HoursAfterDose)
	}
	study.People = append(study.People, rising, lost)
	return study, trueAEE, trueTEE
}

func TestSimulatedDLWStudyRecoversItsTruth(t *testing.T) {
	t.Parallel()
	study, trueAEE, trueTEE := validationDLWStudy()
	db := runValidation(t, study)
	for i := range trueAEE {
		got := db.numbers(fmt.Sprintf(
			"SELECT aee_kj_day_kg, tee_mj_day FROM dlw_criterion WHERE participant_id = 'dlw%d'", i+1))
		testkit.NearRelative(t, "activity energy by DLW", got[0], trueAEE[i], 1e-4)
		testkit.NearRelative(t, "total energy by DLW", got[1], trueTEE[i], 1e-4)
	}
	row := func(columns, site, equations, outcome string) []float64 {
		return db.numbers(fmt.Sprintf(`SELECT %s FROM dlw_agreement
			WHERE metric = 'enmo' AND model = 'linear' AND site = '%s' AND equations = '%s' AND outcome = '%s'`,
			columns, site, equations, outcome))
	}
	// The sensor's noise adds up to 1 mg of ENMO, which is 1.44 kJ/day/kg, or 0.14 MJ/day in the heaviest.
	for site, equations := range map[string]string{
		"wrist_nondominant":                "published",
		"wrist_dominant":                   "study",
		"wrist_dominant+wrist_nondominant": "study",
	} {
		activity := row("n, rmse, r", site, equations, "aee")
		total := row("rmse", site, equations, "tee")
		testkit.Near(t, site+" n", activity[0], 4, 0)
		testkit.Near(t, site+" RMSE of activity energy", activity[1], 0, 1.44)
		testkit.Near(t, site+" r", activity[2], 1, 0.001)
		testkit.Near(t, site+" RMSE of total energy", total[0], 0, 0.14)
	}
	published := row("criterion_mean, bias", "wrist_dominant", "published", "aee")
	enmoMg := published[0]/1.44 - 5.01
	testkit.Near(t, "bias of the published dominant wrist", published[1], 1.44*(1.5+0.8517*1.5*enmoMg-enmoMg), 1.44)
	testkit.NearRelative(t, "slope on ENMO", db.number(`SELECT estimate FROM dlw_regressions
		WHERE outcome = 'aee' AND metric = 'enmo' AND sites = 'wrist_nondominant' AND term = sites`), 1.44, 0.03)

	db.want("SELECT count(*) = count(DISTINCT (site, metric, model, equations, outcome)) FROM dlw_agreement", "true")
	db.want("SELECT DISTINCT participants FROM harmonisation_without_dlw", "2")
	db.want("SELECT count(*), count(DISTINCT (recording_id, metric, model)) FROM energy WHERE equations = 'study'",
		"12|12")
	db.want("SELECT DISTINCT n, outcome FROM dlw_sensitivity", "4|aee")
	db.want(
		`SELECT participant_id, regexp_extract(reason, 'do not fall|no usable recording')
			FROM exclusions WHERE analysis LIKE 'dlw%' ORDER BY 1`,
		"lost|no usable recording", "rising|do not fall")
}

// validationTally adds a visit's windows to the true table for ENMO, and counts those within 1% of a cut-point.
func validationTally(truth classification.Table, wearer *simulate.Wearer, tasks []simulate.Task) (borderline int) {
	class := func(value, moderate, vigorous float64) int {
		return sort.SearchFloat64s([]float64{moderate, vigorous}, value)
	}
	startS := wearer.Extent.StartS + 600
	for _, task := range tasks {
		for range 6 * task.Minutes {
			mg := wearer.MeanENMOMg(schema.Interval{StartS: startS, EndS: startS + 10})
			truth[class(task.METs, 3, 6)][class(mg, 192, 696)]++
			borderline += class(1.01*mg, 192, 696) - class(0.99*mg, 192, 696)
			startS += 10
		}
		startS += 60
	}
	return borderline
}

// The truth is that of the three children with nothing wrong.
func validationLaboratoryStudy() (study simulate.Study, truth classification.Table, borderline int) {
	study.Settings = "protocol: vanloo2018\n"
	truth = classification.NewTable(3)
	sydney, _ := schema.LoadZone("Australia/Sydney")
	visits := [][]simulate.Task{{
		{Name: "Lying down", Minutes: 10, METs: 1, ENMOMg: 4, Behaviour: simulate.Sedentary},
		{Name: "catching", Minutes: 2, METs: 2.5, ENMOMg: 400, Behaviour: simulate.Light},
		{Name: "cycling", Minutes: 3, METs: 4.5, ENMOMg: 60, Behaviour: simulate.Moderate},
	}, {
		{Name: "brisk walk", Minutes: 5, METs: 3.5, ENMOMg: 400, Behaviour: simulate.Moderate},
		{Name: "running", Minutes: 4, METs: 7.5, ENMOMg: 1200, Behaviour: simulate.Vigorous},
	}}
	for i, id := range []string{"c1", "c2", "c3", "ml", "late", "restless"} {
		person := validationPerson(id, 9, 135, 30)
		for day, tasks := range visits {
			wearer, breaths := simulate.Laboratory(simulate.Visit{
				Seed: uint64(2*i + day), Start: time.Date(2024, 7, 1+7*day, 9, 0, 0, 0, sydney), Tasks: tasks,
				RestMJDay: 0.082*30 + 0.545*1.35 + 1.736, // Schofield 1985
			})
			validationFile(&study, id, schema.WristNondominant, wearer, 100, 1)
			person.Breaths = append(person.Breaths, breaths...)
			if i < 3 {
				borderline += validationTally(truth, wearer, tasks)
			}
		}
		for j := range person.Breaths {
			switch b := &person.Breaths[j]; id {
			case "ml":
				b.VO2LMin *= 1000
				b.VCO2LMin *= 1000
			case "late":
				b.Time.Ns += int64(time.Hour)
			}
		}
		person.Breaths = slices.DeleteFunc(person.Breaths, func(b schema.Breath) bool {
			return id == "restless" && b.Activity == "Lying down"
		})
		study.People = append(study.People, person)
	}
	return study, truth, borderline
}

func TestSimulatedLaboratoryStudyRecoversItsTruth(t *testing.T) {
	t.Parallel()
	study, truth, borderline := validationLaboratoryStudy()
	db := runValidation(t, study)
	const enmo = " cutpoints = 'vanloo2018_enmo' AND met_basis = 'measured' "
	// Only a borderline window may change class, and each moves a statistic by perWindow at most.
	check := func(query string, want, perWindow float64) {
		testkit.Near(t, query, db.number("SELECT "+query+" AND"+enmo), want, float64(borderline)*perWindow+1e-12)
	}
	for i, row := range truth {
		for j, count := range row {
			check(fmt.Sprintf("count FROM calorimetry_contingency WHERE overall AND actual = '%s' AND predicted = '%s'",
				calorimetry.Intensity(i), calorimetry.Intensity(j)), float64(count), 1)
		}
	}
	mvpa := truth.Confusion()
	check("estimate FROM calorimetry_kappa WHERE weights = 'unweighted'",
		truth.Kappa(classification.Unweighted).Estimate.Value, 2.0/432)
	check("estimate FROM calorimetry_accuracy WHERE statistic = 'sensitivity'", mvpa.Sensitivity().Value, 1.0/216)
	check("estimate FROM calorimetry_accuracy WHERE statistic = 'specificity'", mvpa.Specificity().Value, 1.0/216)
	check("criterion_min FROM calorimetry_agreement WHERE intensity = 'mvpa'", 12, 0)
	check("bias_min FROM calorimetry_agreement WHERE intensity = 'mvpa'", float64(mvpa.FP-mvpa.FN)/18, 1.0/18)
	db.want("SELECT DISTINCT activity, round(measured_met, 3), round(predicted_met, 3) FROM calorimetry_windows "+
		"WHERE participant_id LIKE 'c_' ORDER BY 2",
		"Lying down|1.0|1.0", "catching|2.5|2.5", "brisk walk|3.5|3.5", "cycling|4.5|4.5", "running|7.5|7.5")
	db.want(
		`SELECT DISTINCT met_basis, actual FROM calorimetry_contingency
			WHERE activity = 'brisk walk' AND count > 0 ORDER BY 1`,
		"measured|moderate", "predicted|non_mvpa")
	db.want("SELECT DISTINCT cutpoints FROM calorimetry_kappa WHERE bootstrap_lower IS NOT NULL "+
		"AND cutpoints NOT LIKE 'hildebrand%' ORDER BY 1",
		"study_roc", "vanloo2018_bfen", "vanloo2018_enmo", "vanloo2018_genea")
	db.want(
		`SELECT threshold_mg BETWEEN 400 AND 1200, held_out_sensitivity > 0.95, held_out_specificity > 0.95
			FROM calorimetry_thresholds
		WHERE metric = 'enmo' AND met_basis = 'measured' AND intensity = 'vigorous'`, "true|true|true")
	db.want(
		`SELECT DISTINCT participant_id, analysis,
			regexp_extract(reason, 'mL/min|does not overlap|rest period is missing')
		FROM exclusions WHERE analysis LIKE 'calorimetry%' ORDER BY 1`,
		"late|calorimetry|does not overlap", "ml|calorimetry|mL/min",
		"restless|calorimetry_measured_met|rest period is missing")
}

func TestValidationFromTheSmallestTables(t *testing.T) {
	t.Parallel()
	var epochs, breaths strings.Builder
	epochs.WriteString("participant_id,site,time,enmo_mg\n")
	breaths.WriteString("participant_id,time,vo2_l_min,vco2_l_min,activity\n")
	noon := time.Date(2024, 7, 1, 12, 0, 0, 0, time.UTC)
	for i, id := range []string{"001", "002", "003"} {
		for s := 0; s < 72*3600; s += 5 {
			fmt.Fprintf(&epochs, "%s,wrist_nondominant,%s,%d\n",
				id, noon.Add(time.Duration(s)*time.Second).Format(time.RFC3339), 20+10*i)
		}
		for s := 0; s < 900; s += 3 { // London's clocks show an hour after UTC.
			fmt.Fprintf(&breaths, "%s,%s,%s\n", id, noon.Add(time.Duration(3600+s)*time.Second).Format(time.DateTime),
				[]string{"0.25,0.2,rest", "1,0.8,cycle"}[s/600])
		}
	}
	dir := t.TempDir()
	db := openOutput(t, runStudy(t, 0, writeFile(t, dir, "epochs.csv", epochs.String()), "--timezone", "Europe/London",
		"--participants", writeFile(t, dir, "people.csv",
			"participant_id,age,sex,height_cm,weight_kg\n001,50,M,178,80\n002,50,M,178,80\n003,50,M,178,80\n"),
		"--dlw", writeFile(t, dir, "dlw.csv",
			"participant_id,tee_mj_day,aee_kj_day_kg\n001,11,35\n002,12,50\n003,14,68\n"),
		"--calorimetry", writeFile(t, dir, "breaths.csv", breaths.String())))
	const estimate = 1.44 * (5.01 + 30)
	bias := db.numbers("SELECT bias FROM dlw_agreement WHERE model = 'linear' ORDER BY outcome")
	testkit.Near(t, "bias of activity energy", bias[0], estimate-51, 1e-6)
	testkit.Near(t, "bias of total energy", bias[1], (estimate*0.08+7.2568)/0.9-37.0/3, 1e-6)
	db.want("SELECT DISTINCT metric, n FROM dlw_agreement", "enmo|3")
	db.want("SELECT min(time), count(*) FROM calorimetry_windows", "2024-07-01 12:00:00+00|270")
	db.want("SELECT DISTINCT topic FROM notices WHERE participant_id IS NULL AND topic LIKE 'calorimetry%' ORDER BY 1",
		"calorimetry_adults", "calorimetry_epoch", "calorimetry_metric")
}
