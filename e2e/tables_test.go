package e2e

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/actibeam/actibeam/internal/simulate"
	"github.com/actibeam/actibeam/internal/simulate/devicefile"
	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
)

// awkwardIDs are identifiers that a file name, a query or a spreadsheet might take for something else.
var awkwardIDs = []string{"../x", "007", "=1+1", "A", "Zoë", "a", "a'b"}

// awkwardStudy writes ten simulated minutes for each awkward identifier, and returns the study file.
func awkwardStudy(t *testing.T) string {
	t.Helper()
	var study simulate.Study
	for i, id := range awkwardIDs {
		start := time.Date(2024, 5, 6, 10, 0, 0, 0, time.UTC)
		recording := simulate.Recording{
			Wearer: simulate.FreeLiving(simulate.Routine{Seed: uint64(i), Start: start, Length: 10 * time.Minute}),
			Device: simulate.TypicalDevice(devicefile.CWA, 25, uint32(i+1)),
		}
		recording.Site = schema.WristNondominant
		study.Files = append(study.Files,
			simulate.File{Path: string(rune('k'+i)) + ".cwa", ParticipantID: id, Recording: recording})
	}
	return writeSimulated(t, study)
}

// exampleQuery returns a query of examples/queries, without its closing semicolon.
func exampleQuery(t *testing.T, name string) string {
	t.Helper()
	return strings.TrimSuffix(strings.TrimSpace(readFile(t, testkit.Root("examples", "queries", name))), ";")
}

func TestViewsWorkAfterAMoveAndEveryExampleQueryRuns(t *testing.T) {
	t.Parallel()
	moved := filepath.Join(t.TempDir(), "it's moved")
	if err := os.Symlink(demoOutput(t), moved); err != nil {
		testkit.Skip(t, err.Error())
	}
	views := readFile(t, moved, "views.sql")
	if strings.Contains(views, scratch) {
		t.Error("views.sql names the folder in which it was made")
	}
	db := openViews(t, moved, views)
	db.want("SELECT count(*) FROM duckdb_columns() WHERE NOT internal AND comment IS NULL", "0")
	db.want("SELECT data_type FROM duckdb_columns() WHERE table_name = 'nights' AND column_name IN ('date', 'onset') "+
		"ORDER BY column_name",
		"DATE", "TIMESTAMP WITH TIME ZONE")
	queries, _ := filepath.Glob(testkit.Root("examples", "queries", "*.sql"))
	if len(queries) < 11 {
		t.Fatalf("found %d queries, want 11 or more", len(queries))
	}
	for _, path := range queries {
		name := filepath.Base(path)
		db.exec("CREATE TABLE example" + name[:2] + " AS FROM (" + exampleQuery(t, name) + ")")
		if db.number("SELECT count(*) FROM example"+name[:2]) == 0 {
			t.Errorf("%s gave no rows", name)
		}
	}
	db.want(`SELECT count(*) = (SELECT count(DISTINCT (participant_id, visit)) FROM summaries WHERE included),
		count(*) = count(aee_kj_day_kg) FROM example01`, "true|true")
	db.want("SELECT arg_min(hour, enmo_mg) BETWEEN 0 AND 6, count(*) FROM example05 WHERE site = 'thigh'", "true|24")
}

// Each zone has ten minutes of 200 mg before its midnight, and five after it.
func TestTheQueryOfAnotherThresholdCutsDaysInEachKindOfZone(t *testing.T) {
	t.Parallel()
	db := newDatabase(t)
	db.exec(`CREATE TABLE recordings AS
		SELECT timezone AS recording_id, timezone AS wear_id, 60 AS epoch_s, timezone, midnight::TIMESTAMPTZ AS midnight
		FROM (VALUES ('America/New_York', '2024-05-07 04:00'), ('UTC', '2024-05-07 00:00'),
			('UTC+05:30', '2024-05-06 18:30'), ('UTC-03:30', '2024-05-07 03:30'), ('UTC-05:00', '2024-05-07 05:00'))
			AS zones(timezone, midnight);
		CREATE TABLE epochs AS
		SELECT recording_id, midnight + to_minutes(minute) AS time, 'worn' AS state, 200 AS enmo_mg
		FROM recordings, range(-10, 5) AS minutes(minute);
		CREATE TABLE days AS
		SELECT recording_id, timezone AS participant_id, '' AS visit, 'hip' AS site, date,
			true AS valid, 24 AS valid_hours
		FROM recordings, (VALUES (DATE '2024-05-06'), (DATE '2024-05-07')) AS dates(date)`)
	db.want("SELECT participant_id, string_agg(above_min::INTEGER, ' ' ORDER BY date) FROM ("+
		exampleQuery(t, "09-another-threshold.sql")+") GROUP BY 1 ORDER BY 1",
		"America/New_York|10 5", "UTC|10 5", "UTC+05:30|10 5", "UTC-03:30|10 5", "UTC-05:00|10 5")
}

func TestIdentifiersStayTextInFilesQueriesAndSpreadsheets(t *testing.T) {
	t.Parallel()
	out := runStudy(t, 0, "--study", awkwardStudy(t))
	db := openOutput(t, out)
	db.want("SELECT DISTINCT participant_id FROM epochs ORDER BY 1", awkwardIDs...)
	for _, id := range awkwardIDs {
		db.want("SELECT DISTINCT participant_id FROM epochs_of("+quoted(id)+")", id)
	}

	exported := t.TempDir()
	runlocal(t, 0, "export", out, "--out", exported)
	mentions(t, runlocal(t, 2, "export", out, "--out", exported).stderr, "--overwrite")
	mentions(t, runlocal(t, 2, "export", out, "--out", exported, "--table", "day").stderr, `no table "day"`)
	csv := "read_csv(" + quoted(filepath.Join(exported, "days.csv")) + ")"
	db.want("SELECT participant_id FROM "+csv, "../x", "007", "'=1+1", "A", "Zoë", "a", "a'b")
	db.want("SELECT count(*) FROM days d JOIN "+csv+
		" c USING (recording_id, date, valid, valid_hours) WHERE c.sedentary_awake_min IS NULL", "7")

	runlocal(t, 0, "export", out, "--out", filepath.Join(exported, "all.xlsx"))
	book, err := excelize.OpenFile(filepath.Join(exported, "all.xlsx"))
	if err != nil {
		t.Fatal(err)
	}
	defer book.Close()
	rows, err := book.GetRows("days")
	if err != nil || len(rows) != 1+len(awkwardIDs) || len(book.GetSheetList()) != len(schema.Layouts())-2 {
		t.Fatalf("%d rows in %d sheets: %v", len(rows), len(book.GetSheetList()), err)
	}
	for i, id := range awkwardIDs {
		name, _ := excelize.CoordinatesToCellName(2, i+2)
		formula, _ := book.GetCellFormula("days", name)
		if rows[i+1][1] != id || rows[i+1][slices.Index(rows[0], "date")] != "2024-05-06" || formula != "" {
			t.Errorf("row %d starts %q, with the formula %q", i+2, rows[i+1][:4], formula)
		}
	}

	// A query for one person must not even open the others' files.
	others := "SELECT DISTINCT filename FROM " + tableIn(out, "epochs") + " WHERE participant_id <> '007'"
	for _, file := range db.rows(others) {
		writeFile(t, "", file, "no longer Parquet")
	}
	db.want("SELECT count(*) >= 120 FROM epochs_of('007')", "true")
}

// checkFormats is run by pyarrow, which shares no code with our writers.
const checkFormats = `
import pathlib, sys
import pyarrow, pyarrow.dataset

parquet, arrow = map(pathlib.Path, sys.argv[1:])
tables = {}
for name in sorted(p.name for p in parquet.iterdir() if any(p.glob("*.parquet"))):
    tables[name] = pyarrow.dataset.dataset(parquet / name).to_table()
    assert tables[name].equals(pyarrow.dataset.dataset(arrow / name, format="ipc").to_table()), name
epochs, days, recordings = tables["epochs"], tables["days"], tables["recordings"]
print(len(tables), *(t.schema.field(c).type for t, c in [
    (epochs, "time"), (epochs, "state"), (epochs, "enmo_mg"),
    (days, "date"), (days, "valid"), (recordings, "samples")]))
print(epochs["time"][12].value // 3600_000_000 % 24, days["date"][0],
      recordings["reason"].null_count, days["sedentary_awake_min"].null_count, tables["dlw_agreement"].num_rows)
`

func TestPyarrowReadsBothFormatsWithTheSameValues(t *testing.T) {
	t.Parallel()
	python := testkit.Python(t)
	study := awkwardStudy(t)
	parquet := runStudy(t, 0, "--study", study)
	arrow := runStudy(t, 0, "--study", study, "--format", "arrow")
	mentions(t, finish(t, 0, exec.Command(python, "-c", checkFormats, parquet, arrow)).stdout,
		fmt.Sprint(len(schema.Layouts()), " timestamp[us, tz=UTC] string double date32[day] bool int64\n"),
		"10 2024-05-06 7 7 0\n")
	mentions(t, finish(t, 0, exec.Command(python, testkit.Root("examples", "load.py"), demoOutput(t))).stdout,
		" days\n", "wrist_dominant")
}
