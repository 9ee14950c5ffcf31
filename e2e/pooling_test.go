package e2e

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/actibeam/actibeam/internal/testkit"
)

// The values are those of R 4.2.2 on the same minutes: conf_int of clubSandwich 0.5.8; lmer
// of lme4 1.1-31 without each person, at the whole fit's variances; and approx on the epochs'
// cumulative weights, each person weighing the same.
func TestSpadesGivesHonestErrors(t *testing.T) {
	t.Parallel()
	epochs := testkit.Shared(t, "spades", "epochs.csv.gz")
	out := runStudy(t, 0, epochs, "--window", "1m")
	db := openOutput(t, out)
	const toWrist = " WHERE from_site = 'hip'"
	for query, want := range map[string]float64{
		"intercept_robust_se FROM harmonisation":  4.4871564199,
		"slope_robust_se FROM harmonisation":      0.0799253176,
		"slope_lower FROM harmonisation":          1.2156135210,
		"intercept_upper FROM harmonisation":      9.9971300426,
		"left_out_rmse FROM harmonisation_errors": 39.799028163,
		"left_out_bias FROM harmonisation_errors": -0.216199900,
	} {
		testkit.NearRelative(t, query, db.number("SELECT "+query+toWrist), want, 1e-5)
	}
	for percentile, want := range map[int][2]float64{
		50: {41.92, 63.64},
		75: {143.09, 155.34},
		90: {189.14, 230.61},
		99: {464.2, 877.67},
	} {
		got := db.numbers(fmt.Sprint("SELECT from_value, to_value FROM harmonisation_maps",
			toWrist, " AND percentile = ", percentile))
		testkit.NearRelative(t, "percentile at the hip", got[0], want[0], 0.01)
		testkit.NearRelative(t, "percentile at the wrist", got[1], want[1], 0.01)
	}
	db.want("SELECT count(*) FROM harmonisation_errors WHERE left_out_coverage_percent >= 90", "2")
	db.want("SELECT count(prediction_sd) FROM harmonised WHERE equations = 'own'", "88")
	mentions(t, readFile(t, out, "report.html"), "(0.080)", "1.216 to 1.542", "Equipercentile maps")

	// The even half predicts the odd half's whole recordings, which it never saw.
	half := filepath.Join(t.TempDir(), "even.parquet")
	db.exec("COPY (FROM read_csv(" + quoted(epochs) + ") WHERE participant_id[2:]::INT % 2 = 0) TO " + quoted(half))
	db = openOutput(t, runStudy(t, 0, epochs, "--window", "1m",
		"--saved-equations", runStudy(t, 0, half, "--window", "1m")))
	db.want(`SELECT count(*), avg((truth.measured BETWEEN h.prediction_lower AND h.prediction_upper)::INT) >= 0.9
		FROM harmonised h JOIN harmonised truth ON h.participant_id = truth.participant_id AND h.to_site = truth.site
		WHERE h.participant_id[2:]::INT % 2 = 1 AND h.equations = 'saved'`, "44|true")
}

// uniform is SQL for a number from 0 to 1 that depends on its terms alone.
func uniform(terms string) string {
	return "(md5_number_lower(concat_ws(' ', " + terms + ")) % 100000 / 1e5)"
}

// A pilot wore both sites, one cohort the wrist and one the hip. The outcome follows the
// movement of the hip, and the wrist adds each person's own habit of moving their arms.
func TestTwoCohortsArePooledWithTheDraws(t *testing.T) {
	t.Parallel()
	python := testkit.Python(t)
	dir := t.TempDir()
	path := func(name string) string { return filepath.Join(dir, name) }
	db := newDatabase(t)
	db.exec(
		`CREATE TABLE people AS SELECT printf('%03d', p) AS participant_id,
			['pilot', 'wrist', 'hip'][p % 3 + 1] AS cohort,
			10 + 20 * ` + uniform("p, 'level'") + ` AS level, 50 * ` + uniform("p, 'habit'") + ` AS habit,
			30 - 0.5 * level + ` + uniform("p, 'outcome'") + ` AS outcome FROM range(180) people(p);
		CREATE TABLE epochs AS SELECT participant_id, cohort, site, TIMESTAMP '2024-05-06' + to_seconds(60 * e) AS time,
			level * 2 * ` + uniform("participant_id, e") + ` * if(site = 'hip', 1, 1.5)
				+ if(site = 'hip', 0, habit + ` + uniform("e, participant_id") + `) AS enmo_mg
		FROM people, (VALUES ('hip'), ('wrist_nondominant')) sites(site), range(288) epochs(e)
		WHERE cohort = 'pilot' OR site LIKE cohort || '%' ORDER BY ALL`)
	for _, cohort := range []string{"pilot", "wrist", "hip"} {
		where := " WHERE cohort = " + quoted(cohort) + ") TO "
		db.exec("COPY (SELECT * EXCLUDE cohort FROM epochs" + where + quoted(path(cohort+".parquet")))
		db.exec("COPY (SELECT participant_id, outcome FROM people" + where + quoted(path(cohort+".csv")))
	}
	settings := writeFile(t, dir, "study.yaml",
		"days: {min_valid_days: 1, valid_hours: 4}\nharmonisation: {imputation: {draws: 20}}\n")
	pilot := runStudy(t, 0, "--study", settings, path("pilot.parquet"))
	wrist := runStudy(t, 0, "--study", settings, path("wrist.parquet"))
	hip := runStudy(t, 0, "--study", settings, path("hip.parquet"), "--saved-equations", pilot)

	printed := finish(t, 0, exec.Command(python, testkit.Root("examples", "pool.py"), wrist, path("wrist.csv"),
		hip, path("hip.csv")))
	figures := regexp.MustCompile(`-?\d\.\d{5}`).FindAllString(printed.stdout, -1)
	if len(figures) != 4 {
		t.Fatal(printed.stdout)
	}
	got := testkit.Numbers(t, figures)
	// The truth is cov(outcome, wrist) / var(wrist), from the uniform distributions above.
	const truth = -0.5 * 1.5 * 400 / (1.5*1.5*400 + 2500)
	t.Log(truth, printed.stdout)
	testkit.Near(t, "slope with the draws", got[2], truth, 2*got[3])
	if got[0]+2*got[1] > truth {
		t.Errorf("the plain predictions cover %g too: %s", truth, printed.stdout)
	}
}

// childrensWrists writes two days of three nine-year-olds, whose dominant wrist reads 1.1 times the other.
// It is also worn for a third and quiet day, on which the other's battery is flat.
func childrensWrists(t *testing.T, dir string) string {
	path := filepath.Join(dir, "epochs.parquet")
	newDatabase(t).exec(`COPY (
		SELECT 'P' || p AS participant_id, site, TIMESTAMP '2024-05-06' + to_seconds(5 * e) AS time,
			(1 + p / 4) * exp(7 * (e * 0.6180339887 % 1)) * if(site = 'wrist_dominant', 1.1, 1)
			* if(e < 2 * 17280, 1, 0.3) AS enmo_mg
		FROM range(3) people(p), (VALUES ('wrist_dominant'), ('wrist_nondominant')) sites(site),
			range(3 * 17280) epochs(e)
		WHERE site = 'wrist_dominant' OR e < 2 * 17280 ORDER BY ALL) TO ` + quoted(path))
	return path
}

func TestChildrensCutpointsAndMapsServeALaterRun(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	epochs := childrensWrists(t, dir)
	ages := func(years int) string {
		return writeFile(t, dir, fmt.Sprint(years, ".csv"),
			fmt.Sprintf("participant_id,age\nP0,%[1]d\nP1,%[1]d\nP2,%[1]d\n", years))
	}
	pilot := runStudy(t, 0, epochs, "--participants", ages(9))
	db := openOutput(t, pilot)
	// These are 1.1 times Hildebrand's 35.6, 201.4 and 707 mg.
	for i, got := range db.numbers(
		"SELECT light_mg, moderate_mg, vigorous_mg FROM cutpoints WHERE age_group = 'child'") {
		testkit.Near(t, "threshold", got, []float64{39.16, 221.54, 777.7}[i], 1)
	}
	mentions(t, readFile(t, pilot, "report.html"), "35.6, 201.4 and 707 mg of ENMO in children")
	const atReference = " FROM summaries WHERE participant_id = 'P1' AND site = 'wrist_nondominant'"
	mvpaMin := db.number("SELECT mvpa_min" + atReference)

	db = openOutput(t, runStudy(t, 0, epochs, "--participants", ages(9), "--saved-cutpoints", pilot,
		"--saved-maps", pilot))
	db.want("SELECT cutpoints"+atReference, "study")
	testkit.Near(t, "MVPA by the saved set", db.number("SELECT mvpa_min"+atReference), mvpaMin, 0)
	for _, column := range []string{"mvpa_min", "mx_30min_mg"} {
		scale := map[string]float64{"mvpa_min": 1, "mx_30min_mg": 1.1}[column]
		testkit.NearRelative(t, "mapped "+column,
			db.number("SELECT "+column+" FROM mapped WHERE participant_id = 'P1' AND to_site = 'wrist_dominant'"),
			scale*db.number("SELECT "+column+atReference), 0.01)
	}
	db.want("SELECT done, participants FROM analyses WHERE analysis = 'mapped'", "true|3")

	db = openOutput(t, runStudy(t, 0, epochs, "--participants", ages(40), "--saved-cutpoints", pilot))
	db.want("SELECT cutpoints"+atReference, "hildebrand2014_adult_actigraph")
	db.want("SELECT count(*) FROM notices WHERE message LIKE '%not used at age 40%'", "6")
}
