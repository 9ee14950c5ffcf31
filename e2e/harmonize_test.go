package e2e

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/simulate"
	"github.com/actibeam/actibeam/internal/simulate/devicefile"
	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
)

func TestSpadesGivesLme4sFit(t *testing.T) {
	t.Parallel()
	var want map[string]json.RawMessage
	if err := json.Unmarshal([]byte(readFile(t, testkit.Shared(t, "spades", "expected.json"))), &want); err != nil {
		t.Fatal(err)
	}
	db := openOutput(t, runStudy(t, 0, testkit.Shared(t, "spades", "epochs.csv.gz"), "--window", "1m"))
	for column, tolerance := range map[string]float64{
		"windows": 0, "participants": 0, "intercept": 1e-5, "slope": 1e-5, "intercept_se": 1e-5, "slope_se": 1e-5,
		"participant_variance": 1e-4, "residual_variance": 1e-4, "r2_within": 1e-9, "r2_between": 1e-9,
	} {
		got := db.number("SELECT " + column +
			" FROM harmonisation WHERE from_site = 'hip' AND to_site = 'wrist_nondominant'")
		testkit.NearRelative(t, column, got, testkit.Numbers(t, []string{string(want[column])})[0], tolerance)
	}
	db.want("SELECT done, reason LIKE '%valid days%' FROM analyses WHERE analysis = 'cutpoints'", "false|true")
	// Each person's two devices were synchronised, and were on that person.
	db.want("SELECT count(*) FILTER (abs(offset_s) < 1), count(*) FILTER (flagged) FROM join_checks WHERE site = 'hip'",
		"44|0")
}

// harmonizeStudy simulates a day of five people whose dominant wrist moves 1.2 times as much
// as the other. P1's dominant clock is ahead and gains; P4's hip file is someone else's.
func harmonizeStudy(t *testing.T) string {
	day := func(seed uint64) *simulate.Wearer {
		return simulate.FreeLiving(simulate.Routine{
			Seed:     seed,
			Start:    time.Date(2024, 5, 6, 0, 0, 0, 0, time.UTC),
			Length:   24 * time.Hour,
			Activity: 0.6 + 0.3*float64(seed),
		})
	}
	study := simulate.Study{
		Settings: "metrics: [enmo, angle_z]\nharmonisation:\n  join: {correct_clocks: true, exclude_flagged: true}\n",
	}
	add := func(person uint64, site schema.Site, wearer *simulate.Wearer, slope float64) {
		serial := uint32(len(study.Files) + 1)
		device := simulate.TypicalDevice(devicefile.CWA, 12.5, serial)
		if device.Site = site; person == 1 && site == schema.WristDominant {
			device.ClockAheadS = 600
			device.ClockGainSDay = 40
		}
		study.Files = append(study.Files, simulate.File{
			Path: fmt.Sprintf("%d.cwa", serial), ParticipantID: fmt.Sprint("P", person),
			Recording: simulate.Recording{
				Seed:    uint64(serial),
				Wearer:  wearer,
				Device:  device,
				Slope:   slope,
				Scatter: 0.05,
			},
		})
	}
	for person := range uint64(5) {
		wearer := day(person)
		add(person, schema.WristNondominant, wearer, 1)
		add(person, schema.WristDominant, wearer, 1.2)
	}
	add(4, schema.Hip, day(5), 0.6)
	return writeSimulated(t, study)
}

func TestHarmonisationOfASimulatedStudy(t *testing.T) {
	t.Parallel()
	studyFile := harmonizeStudy(t)
	dir := filepath.Dir(studyFile)
	out := runStudy(t, 0, "--study", studyFile, "--workers", "1")

	t.Run("recovers the relation and the faults", func(t *testing.T) {
		db := openOutput(t, out)
		const equation = " FROM harmonisation WHERE from_site = 'wrist_nondominant' AND to_site = 'wrist_dominant'"
		testkit.Near(t, "slope", db.number("SELECT slope"+equation), 1.2, 0.02)
		testkit.Near(t, "intercept", db.number("SELECT intercept"+equation), 0, 1)
		for i, got := range db.numbers("SELECT light_mg, moderate_mg, vigorous_mg FROM cutpoints") {
			testkit.NearRelative(t, "threshold", got, 1.2*[]float64{45, 100, 430}[i], 0.05)
		}
		db.want("SELECT site, period, participants FROM cutpoints", "wrist_dominant|waking|5")

		const clock = " FROM join_checks WHERE participant_id = 'P1' AND corrected"
		testkit.Near(t, "offset", db.number("SELECT offset_s"+clock), 600, 2)
		testkit.Near(t, "drift", db.number("SELECT drift_s_day"+clock), 40, 3)
		db.want("SELECT participant_id, site FROM join_checks WHERE flagged IS NOT false", "P4|hip")
	})

	t.Run("is the same for any workers and order", func(t *testing.T) {
		lines := strings.Split(strings.TrimSpace(readFile(t, dir, "manifest.csv")), "\n")
		slices.Reverse(lines[1:])
		reversed := writeFile(t, dir, "reversed.csv", strings.Join(lines, "\n"))
		sameTables(t, out, runStudy(t, 0, "--study", studyFile, "--manifest", reversed, "--workers", "4"))
	})

	t.Run("serves a later study of one wrist", func(t *testing.T) {
		db := openOutput(t, runStudy(t, 0, filepath.Join(dir, "6.cwa"), "--site", "wrist_dominant", "--metrics", "enmo",
			"--saved-equations", out, "--saved-cutpoints", out))
		const otherWrist = " WHERE participant_id = 'P2' AND site = 'wrist_nondominant'"
		testkit.NearRelative(t, "harmonised ENMO", db.number("SELECT harmonised FROM harmonised WHERE period = '24h'"),
			db.number("SELECT enmo_mg FROM "+tableIn(out, "summaries")+otherWrist), 0.02)
		db.want("SELECT count(aee_kj_day_kg) FROM energy WHERE equations = 'study'", "2")
		testkit.NearRelative(t, "moderate minutes", db.number("SELECT moderate_min FROM days WHERE valid"),
			db.number("SELECT 5 / 60 * count(*) FROM epochs, "+tableIn(out, "cutpoints")+
				" WHERE enmo_mg >= moderate_mg AND enmo_mg < vigorous_mg"), 1e-3)
	})
}

// harmonizeEpochs writes four days of ENMO alone at two wrists. In each ten minutes a person
// spends one epoch more than their number at 47 mg, which the dominant wrist reads as 52.
// Above 100 mg it reads 10 more.
func harmonizeEpochs(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "epochs.parquet")
	newDatabase(t).exec(`COPY (
		SELECT 'P' || p AS participant_id, site, TIMESTAMP '2024-05-06' + to_seconds(5 * e) AS time,
			CASE WHEN e % 120 <= p THEN 47 WHEN e % 120 > 110 THEN 102 + e // 120 % 400
				ELSE e // 120 % 45 END::DOUBLE AS mg,
			mg + CASE WHEN site = 'wrist_nondominant' THEN 0 WHEN mg > 100 THEN 10 ELSE 5 END AS enmo_mg
		FROM range(3) people(p), (VALUES ('wrist_dominant'), ('wrist_nondominant')) sites(site),
				range(4 * 17280) epochs(e)
		ORDER BY ALL) TO ` + quoted(path))
	return path
}

func TestMiguelesOnAnEpochTableWithoutSleep(t *testing.T) {
	t.Parallel()
	db := openOutput(t, runStudy(t, 0, harmonizeEpochs(t), "--protocol", "migueles2019"))
	db.want("SELECT metric, site, light_mg, moderate_mg, vigorous_mg, period, round(reference_light_min, 9) "+
		"FROM cutpoints",
		"enmo|wrist_dominant|50.0|110.0|440.0|24h|24.0")
	db.want("SELECT count(*), count(*) FILTER (selected) FROM cutpoint_grid", "24|4")
}
