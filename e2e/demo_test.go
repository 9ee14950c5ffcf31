package e2e

import (
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/actibeam/actibeam/internal/simulate"
	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
)

func demoTables() (names []string) {
	for _, layout := range schema.Layouts() {
		names = append(names, layout.Name)
	}
	return names
}

func TestDemoFillsEveryTable(t *testing.T) {
	t.Parallel()
	db := openOutput(t, demoOutput(t))
	for _, table := range demoTables() {
		if db.number("SELECT count(*) FROM "+table) == 0 {
			t.Errorf("%s is empty", table)
		}
	}
	db.want("SELECT analysis FROM analyses WHERE NOT done")
	db.want("SELECT DISTINCT device_maker, status FROM recordings ORDER BY 1",
		"actigraph|ok", "axivity|ok", "geneactiv|ok")
	db.want("SELECT DISTINCT site FROM recordings ORDER BY 1", "thigh", "wrist_dominant", "wrist_nondominant")
}

func TestDemoFitsIn500Megabytes(t *testing.T) {
	t.Parallel()
	var bytes int64
	err := filepath.Walk(demoOutput(t), func(_ string, file fs.FileInfo, err error) error {
		if err == nil {
			bytes += file.Size()
		}
		return err
	})
	if err != nil || bytes > 500e6 {
		t.Errorf("the demo takes %d bytes (error %v)", bytes, err)
	}
}

// The adults' own slopes have SDs of 4% (wrist) and 11% (thigh), and each
// tolerance is two standard errors of their mean.
func TestDemoRecoversItsTruth(t *testing.T) {
	t.Parallel()
	db := openOutput(t, demoOutput(t))
	const slope = "SELECT slope FROM harmonisation WHERE metric = 'enmo' AND from_site = 'wrist_nondominant' " +
		"AND to_site = "
	testkit.NearRelative(t, "dominant slope", db.number(slope+"'wrist_dominant'"), simulate.DemoDominantSlope, 0.026)
	testkit.NearRelative(t, "thigh slope", db.number(slope+"'thigh'"), simulate.DemoThighSlope, 0.074)
}

func TestDemoReportPointsOutEachFaultAndNoOther(t *testing.T) {
	t.Parallel()
	page := readFile(t, demoOutput(t), "report.html")
	findings := strings.Split(page, `<details class="finding`)[1:]
	findings = slices.DeleteFunc(findings, func(finding string) bool { // These follow from the faults in wear.
		return strings.Contains(finding, "</span> Doubtful nights")
	})
	want := [][]string{
		{"1</span> Recordings that may be mislabelled", "A02"},
		{"1</span> Calibration failed", "C04"},
		{"1</span> Clock faults", "A06", "95 s ahead of the non-dominant wrist, gaining 20 s a day"},
		{"1</span> Little wear", "A03"},
		{"1</span> Clipping", "A08"},
		{"1</span> Gaps, damage", "A08"},
		{"11</span> Too little wear to be included", "A03"}, // and the ten children, who wore it for an hour
		{` note"`},
	}
	if len(findings) < len(want) {
		t.Fatalf("the report has only %d findings", len(findings))
	}
	for i, phrases := range want {
		finding, _, _ := strings.Cut(findings[i], "</details>")
		mentions(t, finding, phrases...)
	}
	mentions(t, page, "check the time zone and the two clocks <small>C10</small>")
}

func TestDemoHasASecondVisitAPostedDeviceAndASwappedOne(t *testing.T) {
	t.Parallel()
	db := openOutput(t, demoOutput(t))
	db.want("SELECT visit, count(*), min(valid_days), bool_and(included) FROM summaries WHERE visit IS NOT NULL "+
		"GROUP BY 1 ORDER BY 1",
		"baseline|4|2|true", "year1|4|2|true")
	db.want("SELECT DISTINCT participant_id, visit FROM epochs WHERE state = 'left_out'", "B01|year1")
	db.want("SELECT DISTINCT participant_id, visit FROM recordings WHERE wear_id <> recording_id", "B02|year1")
	db.want("SELECT participant_id FROM notices WHERE topic = 'parcel'")
}

// No analyser that meets its recording has a wrong clock, though in two children a shift by a whole task fits well.
func TestDemoNamesNoLaboratoryClock(t *testing.T) {
	t.Parallel()
	db := openOutput(t, demoOutput(t))
	db.want("SELECT participant_id FROM notices WHERE topic = 'calorimetry_lag'")
	db.want("SELECT max(abs(lag_s)) < 10, count(lag_s) >= 7 FROM calorimetry_lags", "true|true")
}
