package e2e

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/simulate"
	"github.com/actibeam/actibeam/internal/simulate/devicefile"
	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/internal/wears"
	"github.com/actibeam/actibeam/schema"
)

// The right values in this file are those of the simulated wearers.

func inLondon(t testing.TB, year int, month time.Month, day, hour int) time.Time {
	t.Helper()
	zone, err := schema.LoadZone("Europe/London")
	if err != nil {
		t.Fatal(err)
	}
	return time.Date(year, month, day, hour, 0, 0, 0, zone)
}

// perfectWristFile is a recording by a device with no error but noise, so that it needs no calibration.
func perfectWristFile(name, participantID, visit string, wearer *simulate.Wearer) simulate.File {
	file := simulate.File{Path: name + ".cwa", ParticipantID: participantID, Visit: visit}
	file.Seed = 1
	file.Wearer = wearer
	file.NoiseMg = 3
	file.Setup = devicefile.Setup{Format: devicefile.CWA, RateHz: 12.5, Site: schema.WristNondominant}
	return file
}

func TestWearDatesCutOffThePostAndCanBeChangedWithoutDecoding(t *testing.T) {
	t.Parallel()
	wearer := simulate.FreeLiving(
		simulate.Routine{Seed: 1, Start: inLondon(t, 2024, time.May, 8, 18), Length: 87 * time.Hour})
	file := perfectWristFile("P1", "P1", "", wearer)
	file.SendByPost(50 * time.Hour)
	studyFile := writeSimulated(t, simulate.Study{Files: []simulate.File{file}})
	out := filepath.Join(t.TempDir(), "out")
	runlocal(t, 0, "run", "--study", studyFile, "--out", out)

	db := openOutput(t, out)
	db.want("SELECT valid_days, valid_nights, first_date, last_date FROM summaries", "3|4|2024-05-08|2024-05-12")
	wholeDays := schema.Interval{
		StartS: inLondon(t, 2024, time.May, 9, 0).Unix(),
		EndS:   inLondon(t, 2024, time.May, 12, 0).Unix(),
	}
	// Noise of 3 mg adds up to 1.2 mg to the ENMO of a still wrist.
	testkit.Near(t, "ENMO", db.number("SELECT enmo_mg FROM summaries"), wearer.MeanENMOMg(wholeDays)+0.6, 0.6)
	db.want("SELECT min(sleep_period_hours) > 7, max(sleep_period_hours) < 8.5 FROM nights WHERE valid", "true|true")
	db.want("SELECT state = 'left_out', count(*) // 720, count(enmo_mg) // 720, count(measured_state) > 0 "+
		"FROM epochs GROUP BY 1 ORDER BY 1",
		"false|87|87|false", "true|100|100|true")
	db.want("SELECT topic FROM notices WHERE topic = 'parcel'")
	const measured = "SELECT count(*), sum(enmo_mg::DECIMAL(18, 6)), sum(coverage_fraction), " +
		"count(*) FILTER (coalesce(measured_state, state) = 'worn') FROM epochs"
	before := db.rows(measured)
	mentions(t, runlocal(t, 0, "run", "--study", studyFile, "--out", out).stdout, "1 reused")

	writeFile(t, filepath.Dir(studyFile),
		"manifest.csv", "path,participant_id,site,timezone\nP1.cwa,P1,wrist_nondominant,Europe/London\n")
	mentions(t, runlocal(t, 0, "run", "--study", studyFile, "--out", out).stdout, "1 reused")
	db.want(measured, before...)
	db.want("SELECT count(*) FROM epochs WHERE state = 'left_out'", "0")
	db.want("SELECT regexp_extract(message, 'from (\\S+) \\S+ to (\\S+)', 1), regexp_extract(message, "+
		"'from (\\S+) \\S+ to (\\S+)', 2) "+
		"FROM notices WHERE topic = 'parcel' AND participant_id = 'P1' ORDER BY 1", "2024-05-06|2024-05-08",
		"2024-05-12|2024-05-14")
	db.want("SELECT count(*) FROM nights WHERE valid "+
		"AND (date < '2024-05-08' OR date > '2024-05-11' OR sleep_period_hours > 16)", "0")
	if !strings.Contains(readFile(t, out, "report.html"), "looks like a parcel") {
		t.Error("the report does not mention the parcel")
	}
}

func TestAWearInSeveralFilesHasTheDaysAndNightsOfTheWholeFile(t *testing.T) {
	t.Parallel()
	wearer := simulate.FreeLiving(
		simulate.Routine{Seed: 2, Start: inLondon(t, 2024, time.May, 7, 0), Length: 48 * time.Hour})
	files := []simulate.File{perfectWristFile("whole", "whole", "1", wearer)}
	part := func(id string, fromHour, toHour int64) {
		file := perfectWristFile(fmt.Sprint(id, fromHour), id, "1", wearer)
		file.Span = schema.Interval{
			StartS: wearer.Extent.StartS + fromHour*3600,
			EndS:   wearer.Extent.StartS + toHour*3600,
		}
		files = append(files, file)
	}
	part("swapped", 0, 26) // in the middle of the night
	part("swapped", 26, 48)
	for hour := range int64(48) {
		part("hourly", hour, hour+1)
	}
	out := runStudy(t, 0, "--study", writeSimulated(t, simulate.Study{Files: files}))

	db := openOutput(t, out)
	db.want("SELECT participant_id, visit, valid_days, round(valid_hours) FROM summaries ORDER BY 1",
		"hourly|1|2|48.0", "swapped|1|2|48.0", "whole|1|2|48.0")
	db.want("SELECT participant_id, count(*), arg_min(r.recording_id, first_time) = any_value(s.recording_id), "+
		"count(DISTINCT wear_id) "+
		"FROM recordings r JOIN summaries s USING (participant_id) GROUP BY 1 ORDER BY 1", "hourly|48|true|1",
		"swapped|2|true|1", "whole|1|true|1")
	for _, id := range []string{"swapped", "hourly"} {
		beside := func(table, difference, condition string) float64 {
			return db.number(fmt.Sprintf("SELECT max(abs(%s)) FROM %s a JOIN %[2]s b USING (date) "+
				"WHERE a.participant_id = 'whole' AND b.participant_id = '%s' AND %s", difference,
				table, id, condition))
		}
		testkit.Near(t, id+": a day's ENMO", beside("days", "a.enmo_mg - b.enmo_mg", "a.valid AND b.valid"), 0, 0.2)
		const night = "date = '2024-05-07' AND a.valid AND b.valid"
		testkit.Near(t, id+": onset", beside("nights", "a.sleep_onset_hour - b.sleep_onset_hour", night), 0, 0.1)
		testkit.Near(t, id+": waking", beside("nights", "a.sleep_wake_hour - b.sleep_wake_hour", night), 0, 0.1)
	}
	runlocal(t, 0, "report", out, "--participant", "hourly")
	page := db.rows("SELECT recording_id FROM summaries WHERE participant_id = 'hourly'")[0]
	mentions(t, readFile(t, out, "pages", page+".html"), "47 later files")
}

func TestEachVisitHasItsOwnAgeBodyAndCutpoints(t *testing.T) {
	t.Parallel()
	var study simulate.Study
	for i, visit := range []string{"baseline", "year2"} {
		wearer := simulate.FreeLiving(simulate.Routine{
			Seed:   3,
			Start:  inLondon(t, 2017+2*i, time.June, 13, 0),
			Length: 24 * time.Hour,
		})
		study.Files = append(study.Files, perfectWristFile(visit, "0112", visit, wearer))
		study.People = append(study.People, schema.Person{
			ID: "0112", Visit: visit, Sex: schema.Female,
			AgeYears: schema.Known(float64(16 + 2*i)),
			HeightCm: schema.Known(float64(160 + 8*i)),
			WeightKg: schema.Known(float64(50 + 12*i)),
		})
	}
	db := openOutput(t, runStudy(t, 0, "--study", writeSimulated(t, study)))
	// Henry 2005: 0.0393 × 50 + 1.04 × 1.60 + 1.93 under 18, and 0.0433 × 62 + 2.57 × 1.68 − 1.18 from 18.
	// Hildebrand 2014: moderate activity starts at 201.4 mg in children and at 100.6 mg in adults.
	db.want("SELECT visit, year(first_date), round(ree_mj_day, 4), moderate_from_mg FROM summaries ORDER BY 1",
		"baseline|2017|5.559|201.4", "year2|2019|5.8222|100.6")
	for _, layout := range schema.Layouts() {
		columns := db.rows("SELECT column_name FROM (DESCRIBE " + layout.Name +
			") WHERE column_name IN ('recording_id', 'visit') ORDER BY 1")
		if len(columns) > 0 && columns[0] == "recording_id" {
			db.want("SELECT count(*) FROM "+layout.Name+" WHERE recording_id IS NOT NULL AND visit IS NULL", "0")
		}
	}
}

func TestATravellersNightsAreOnTheLocalClock(t *testing.T) {
	t.Parallel()
	lived, err := wears.Zone(schema.Recording{
		Timezone:    "Europe/London",
		ZoneChanges: "2024-05-08T19:00:00Z America/Los_Angeles",
	})
	if err != nil {
		t.Fatal(err)
	}
	start := inLondon(t, 2024, time.May, 6, 10)
	wearer := simulate.FreeLiving(simulate.Routine{Seed: 4, Start: start.In(lived), Length: 110 * time.Hour})
	wearer.Zone = start.Location() // The device's clock stays at home.
	studyFile := writeSimulated(t, simulate.Study{Files: []simulate.File{perfectWristFile("P1", "P1", "", wearer)}})
	zones := writeFile(t, t.TempDir(), "zones.csv",
		"participant_id,time,timezone\nP1,2024-05-08 12:00,America/Los_Angeles\n")

	db := openOutput(t, runStudy(t, 0, "--study", studyFile, "--timezones", zones))
	db.want("SELECT day(date), round(sleep_onset_hour) BETWEEN 22 AND 24, right(onset_local, 6) FROM nights "+
		"WHERE valid ORDER BY 1",
		"6|true|+01:00", "7|true|+01:00", "8|true|-07:00", "9|true|-07:00")
	testkit.Near(t, "mean onset", db.number("SELECT sleep_onset_hour FROM summaries"), 23, 0.5)
	db.want("SELECT day(date), day_hours FROM days WHERE day_hours <> 24", "8|32.0")

	wrong := writeFile(t, t.TempDir(), "zones.csv", "participant_id,time,timezone\nP1,2024-05-08 12:00,Pacific Time\n")
	ended := runlocal(t, 2, "run", "--study", studyFile, "--timezones", wrong,
		"--out", filepath.Join(t.TempDir(), "out"))
	mentions(t, ended.stderr, `zones.csv, row 2, column timezone: "Pacific Time"`)
}

func TestWearDatesThatMissTheRecordingAreNamed(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	writeFile(t, dir, "a.csv", studyRecording())
	manifest := writeFile(t, dir, "manifest.csv",
		"path,participant_id,site,wear_start,wear_end\na.csv,A,hip,2023-05-06,2023-05-12\n")
	db := openOutput(t, runStudy(t, 0, "--manifest", manifest))
	db.want("SELECT included, enmo_mg, reason FROM summaries", "false|NULL|the wear dates leave no time")
	db.want("SELECT DISTINCT state, round(enmo_mg) FROM epochs", "left_out|50.0")
	mentions(t, strings.Join(db.rows("SELECT message FROM notices WHERE participant_id = 'A'"), "\n"),
		"a.csv", "2023-05-06")
}
