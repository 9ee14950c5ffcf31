package e2e

import (
	"database/sql"
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
)

// database is DuckDB with a view of each table of one output folder.
type database struct {
	t  testing.TB
	db *sql.DB
}

// newDatabase starts an empty DuckDB that installs nothing from the network.
func newDatabase(t testing.TB) database {
	t.Helper()
	if !slices.Contains(sql.Drivers(), "duckdb") {
		testkit.Skip(t, "it needs DuckDB, which needs a C compiler")
	}
	db, err := sql.Open("duckdb", "?autoinstall_known_extensions=false&threads=1")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { db.Close() })
	db.SetMaxOpenConns(1)
	d := database{t, db}
	d.exec("SET TimeZone = 'UTC'")
	return d
}

// commentStatement matches a line of views.sql that describes a view or a column.
var commentStatement = regexp.MustCompile(`(?m)^COMMENT ON .*;$`)

// openOutput opens a folder through its own views.sql. Times are shown in UTC. It leaves
// out the descriptions of the columns, which are the same in every folder and take most of the time.
func openOutput(t testing.TB, dir string) database {
	t.Helper()
	return openViews(t, dir, commentStatement.ReplaceAllString(readFile(t, dir, "views.sql"), ""))
}

// openViews runs statements whose paths are relative to a folder.
func openViews(t testing.TB, dir, statements string) database {
	t.Helper()
	d := newDatabase(t)
	d.exec("SET file_search_path = " + quoted(dir))
	d.exec(statements)
	return d
}

func quoted(text string) string { return "'" + strings.ReplaceAll(text, "'", "''") + "'" }

// tableIn is SQL that reads a table of any output folder.
func tableIn(dir, table string) string {
	return "read_parquet(" + quoted(filepath.Join(dir, table, "**", "*.parquet")) + ")"
}

func (d database) exec(statements string) {
	d.t.Helper()
	if _, err := d.db.ExecContext(d.t.Context(), statements); err != nil {
		d.t.Fatal(err)
	}
}

// cells returns a query's rows as DuckDB prints them, with "NULL" for null.
func (d database) cells(query string) (all [][]string) {
	d.t.Helper()
	rows, err := d.db.QueryContext(d.t.Context(), "SELECT coalesce(COLUMNS(*)::VARCHAR, 'NULL') FROM ("+query+"\n)")
	if err != nil {
		d.t.Fatalf("%s: %v", query, err)
	}
	defer rows.Close()
	names, _ := rows.Columns()
	for rows.Next() {
		row := make([]string, len(names))
		targets := make([]any, len(names))
		for i := range row {
			targets[i] = &row[i]
		}
		if err := rows.Scan(targets...); err != nil {
			d.t.Fatal(err)
		}
		all = append(all, row)
	}
	if err := rows.Err(); err != nil {
		d.t.Fatalf("%s: %v", query, err)
	}
	return all
}

// rows returns a query's rows, each with its cells joined by "|".
func (d database) rows(query string) (lines []string) {
	d.t.Helper()
	for _, row := range d.cells(query) {
		lines = append(lines, strings.Join(row, "|"))
	}
	return lines
}

// want fails the test unless a query gives exactly these rows.
func (d database) want(query string, lines ...string) {
	d.t.Helper()
	if diff := cmp.Diff(lines, d.rows(query)); diff != "" {
		d.t.Errorf("%s (-want +got):\n%s", query, diff)
	}
}

// numbers returns the cells of a query, row after row. Null is NaN.
func (d database) numbers(query string) (numbers []float64) {
	d.t.Helper()
	for _, cell := range slices.Concat(d.cells(query)...) {
		if cell == "NULL" {
			numbers = append(numbers, math.NaN())
		} else {
			numbers = append(numbers, testkit.Numbers(d.t, []string{cell})...)
		}
	}
	return numbers
}

// number returns the one cell of a query.
func (d database) number(query string) float64 {
	d.t.Helper()
	numbers := d.numbers(query)
	if len(numbers) != 1 {
		d.t.Fatalf("%s gave %d cells, want 1", query, len(numbers))
	}
	return numbers[0]
}

// sameTables fails the test unless every table has exactly the same rows in two
// folders, leaving out the named columns.
func sameTables(t testing.TB, dirA, dirB string, except ...string) {
	t.Helper()
	d := newDatabase(t)
	for _, table := range schema.Layouts() {
		if sameFiles(t, filepath.Join(dirA, table.Name), filepath.Join(dirB, table.Name)) {
			continue
		}
		var columns []string
		for _, column := range table.Columns {
			if !slices.Contains(except, column.Name) {
				columns = append(columns, fmt.Sprintf("%q", column.Name))
			}
		}
		from := "SELECT " + strings.Join(columns, ", ") + " FROM "
		a := from + tableIn(dirA, table.Name)
		b := from + tableIn(dirB, table.Name)
		if rows := d.rows(differences(a, b)); len(rows) > 0 {
			t.Errorf("%s differs in rows such as:\n%s", table.Name, strings.Join(rows, "\n"))
		}
	}
}

// sameRows fails the test unless two queries give the same rows, and at least one.
func (d database) sameRows(want, got string) {
	d.t.Helper()
	d.want("SELECT count(*) > 0 FROM ("+want+")", "true")
	d.want(differences(want, got))
}

// differences is SQL for a few of the rows that only one of two queries gives.
func differences(a, b string) string {
	return fmt.Sprintf("(%s EXCEPT ALL %s) UNION ALL (%[2]s EXCEPT ALL %[1]s) LIMIT 4", a, b)
}
