package e2e

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/actibeam/actibeam/codecs/columnar"
	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
)

func checkReaders(t *testing.T, dir string) string {
	t.Helper()
	return finish(t, 0, exec.Command(testkit.Python(t), testkit.Root("scripts", "check-readers.py"), dir)).stdout
}

func TestFourReadersAgreeOnEveryTableOfTheDemo(t *testing.T) {
	t.Parallel()
	mentions(t, checkReaders(t, demoOutput(t)),
		fmt.Sprint(len(schema.Layouts()), " tables are the same in pyarrow, duckdb, polars, fastparquet"))
}

// The lengths lie around the ends of a block of differences, a page and a row group.
func TestFourReadersAgreeOnEpochsOfAwkwardLengths(t *testing.T) {
	t.Parallel()
	const firstS = 1_715_000_000
	dir := t.TempDir()
	db := newDatabase(t)
	for _, length := range []int64{1, 2, 33, 34, 128, 129, 130, 8193, 1<<16 + 1} {
		path := writeFile(t, dir, fmt.Sprint("epochs/", length, ".parquet"), "")
		file, err := os.Create(path)
		must(t, err)
		must(t, columnar.WriteEpochs(file, columnar.Parquet, schema.NewOrigin("p", schema.Hip, "f"),
			func(yield func(*schema.Epoch, error) bool) {
				for i := range length {
					epoch := schema.MissingEpoch(firstS + 60*i)
					if i%3 == 1 {
						epoch.Values[schema.ENMO] = float64(i) / 7
						epoch.Values[schema.CountsX] = float64(i)
					}
					if !yield(&epoch, nil) {
						return
					}
				}
			}))
		must(t, file.Close())
		db.want(fmt.Sprintf("SELECT count_if(epoch(time) = %d + 60 * file_row_number) FROM read_parquet(%s)",
			firstS, quoted(path)),
			fmt.Sprint(length))
	}
	checkReaders(t, dir)
}

func TestTheEncodingsThatEveryReaderOpensTakeLittleMoreRoom(t *testing.T) {
	t.Parallel()
	dir := testkit.ReleasedStudy(t)
	out := runStudy(t, 0, filepath.Join(dir, "results", "epochs"))
	bytes := func(results string) float64 {
		return newDatabase(t).number("SELECT sum(total_compressed_size) FROM parquet_metadata(" +
			quoted(filepath.Join(results, "epochs", "*.parquet")) + ") WHERE type IN ('DOUBLE', 'INT64')")
	}
	if now, released := bytes(out), bytes(filepath.Join(dir, "results")); now > 1.1*released {
		t.Errorf("the epochs' numbers take %g bytes, and took %g in the release", now, released)
	}
}

func TestTheExampleLoadsAnArrowFolder(t *testing.T) {
	t.Parallel()
	study := filepath.Join(testkit.ReleasedStudy(t), "study.yaml")
	out := runStudy(t, 0, "--study", study, "--format", "arrow")
	load := exec.Command(testkit.Python(t), testkit.Root("examples", "load.py"), out)
	mentions(t, finish(t, 0, load).stdout, " days\n", "wrist_dominant")
}
