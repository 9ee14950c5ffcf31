package harmonize_test

import (
	"bytes"
	"encoding/gob"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/actibeam/actibeam/codecs/columnar"
	"github.com/actibeam/actibeam/harmonize"
	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
)

// releasedSums decodes the sums that the first release left in an output folder.
func releasedSums(t *testing.T, results string) (all []harmonize.Sums) {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join(results, "_state", "passing", "sums-*"))
	for _, path := range paths {
		content, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for decoder := gob.NewDecoder(bytes.NewReader(content)); ; {
			var person struct{ Harmonize harmonize.Sums }
			if err := decoder.Decode(&person); errors.Is(err, io.EOF) {
				break
			} else if err != nil {
				t.Fatalf("%s: %v", path, err)
			}
			all = append(all, person.Harmonize)
		}
	}
	return all
}

// keepsColumns fails the test unless rows have the values that the release wrote in the named columns.
func keepsColumns[Row any](t *testing.T, results string, table schema.Table[Row], rows []Row, names ...string) {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(results, table.Name, "cohort.parquet"))
	if err != nil {
		t.Fatal(err)
	}
	got := table.Frame(rows)
	err = columnar.Scan(bytes.NewReader(content), int64(len(content)), table.Layout, func(want schema.Frame) error {
		for _, name := range names {
			i := slices.IndexFunc(table.Columns, func(column schema.Column) bool { return column.Name == name })
			if diff := cmp.Diff(want.Columns[i], got.Columns[i], cmpopts.EquateApprox(1e-6, 0)); diff != "" {
				t.Errorf("%s.%s (-released +now):\n%s", table.Name, name, diff)
			}
		}
		return nil
	})
	if err != nil || len(rows) == 0 {
		t.Errorf("%s has %d rows, and the released one gave the error %v", table.Name, len(rows), err)
	}
}

// gob passes over a field that has been renamed, so decoding alone proves little: the results must be the same too.
func TestReleasedSumsStillDecodeAndGiveTheirResults(t *testing.T) {
	results := filepath.Join(testkit.ReleasedStudy(t), "results")
	people := releasedSums(t, results)
	if len(people) != 7 {
		t.Fatalf("decoded the sums of %d people, want 7", len(people))
	}
	params := harmonize.DefaultParams()
	params.Search.Draws = 20
	got, err := harmonize.Analyse(params, func(yield func(harmonize.Sums, error) bool) {
		for _, sums := range people {
			if !yield(sums, nil) {
				return
			}
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	keepsColumns(t, results, schema.Harmonisations, got.Harmonisation, "metric", "from_site", "intercept", "slope",
		"windows")
	keepsColumns(t, results, schema.SiteMeans, got.Means, "site", "period", "mean", "worn_hours")
	keepsColumns(t, results, schema.Profiles, got.Profiles, "site", "mean")
	keepsColumns(t, results, schema.SPMTests, got.SPM, "fwhm_percentile")
	keepsColumns(t, results, schema.Cutpoints, got.Cutpoints, "site", "light_mg", "moderate_mg", "vigorous_mg")
}
