// Package output knows the layout of an output folder, and the rules that keep
// it whole when a run is repeated, retried or killed.
//
// Nothing is destroyed before its replacement exists. A run writes its tables in a
// folder of its own, and holds back any epochs that would change a finished result.
// Only [Folder.Publish], at its end, puts them in place.
package output

import (
	"errors"

	"github.com/actibeam/actibeam/codecs/columnar"
	"github.com/actibeam/actibeam/internal/storage"
)

// FormatVersion is the version of the folder's layout and tables. It rises
// only with a change that an earlier release would misread.
const FormatVersion = 1

// The names of what a run makes, beside one folder for each table.
const (
	RunFile    = "run.json"
	ViewsFile  = "views.sql"
	ReportFile = "report.html"
	FiguresDir = "figures"
	PagesDir   = "pages"
	// stateDir holds what the stages hand to each other, and what a later run may reuse.
	stateDir = "_state"
)

// formats lists the formats in which an earlier run may have written.
var formats = []columnar.Format{columnar.Parquet, columnar.Arrow}

// ErrRefused marks a folder that may not be written to or read as an output.
var ErrRefused = errors.New("cannot use the output folder")

// Folder is an output folder, local or gs://.
type Folder struct {
	Dir    string
	Format columnar.Format
	// RunID names the run whose tables and stashes are meant, which are out of sight until
	// it is published. If it is empty, the tables are those that queries see.
	RunID string

	// tableFiles holds [Run.TableFiles], or is nil if there is no such list.
	tableFiles map[string]bool
}

// Path returns the path of something in the folder.
func (f Folder) Path(parts ...string) string { return storage.Join(f.Dir, parts...) }
