package output

import (
	"context"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/codecs/columnar"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/schema"
)

const viewsHeading = `-- A DuckDB view of every table in this folder. Paths are relative, so the folder can be moved.
-- From inside the folder:  duckdb -init views.sql
-- From anywhere else:      SET file_search_path = 'path/to/the/folder';  and then run this file.
-- Times are shown in DuckDB's zone; choose another with  SET TimeZone = 'Europe/London';
`

// writeViews writes views.sql. It holds nothing of the user's, and no path outside the folder.
// otherFiles are the user's files in the tables' folders, which the views leave out.
func (f Folder) writeViews(ctx context.Context, otherFiles []string) error {
	var sql strings.Builder
	sql.WriteString(viewsHeading)
	if f.Format == columnar.Arrow {
		sql.WriteString("\nINSTALL nanoarrow FROM community;\nLOAD nanoarrow;\n")
	}
	for _, table := range schema.Layouts() {
		source := f.viewSource(table.Name, otherFiles)
		fmt.Fprintf(&sql, "\nCREATE OR REPLACE VIEW %q AS FROM read_%s(%s);\n", table.Name, f.Format, source)
		describeView(&sql, table)
	}
	folders := eitherPattern(schema.Epochs.Name, stateDir)
	extensions := eitherPattern(string(f.Format), f.noEpochsExtension())
	fmt.Fprintf(&sql, epochsOfMacro, f.Format, folders, 2*participantHashBytes, extensions)
	sql.WriteString(epochClassesView)
	class := schema.Column{Name: "class", Doc: "The class, as in class_runs"}
	describeView(&sql, schema.Layout{
		Name:    "epoch_classes",
		Doc:     "Each row of epochs, with its class of time use.",
		Columns: append(slices.Clone(schema.Epochs.Columns), class),
	})
	if err := f.writeNoEpochs(ctx); err != nil {
		return err
	}
	return storage.WriteFile(ctx, f.Path(ViewsFile), []byte(sql.String()))
}

// describeView gives a view and each of its columns a comment, which DuckDB shows with their names.
func describeView(sql *strings.Builder, view schema.Layout) {
	fmt.Fprintf(sql, "COMMENT ON VIEW %q IS %s;\n", view.Name, literal(view.Doc))
	for _, column := range view.Columns {
		comment := column.Doc
		if column.Unit != "" {
			comment += " [" + column.Unit + "]"
		}
		fmt.Fprintf(sql, "COMMENT ON COLUMN %q.%q IS %s;\n", view.Name, column.Name, literal(comment))
	}
}

// epochsOfMacro takes the format, the pattern of the folder, the length of a participant's hash,
// and the pattern of the extension.
const epochsOfMacro = `
-- One participant's epochs, without opening anyone else's files:  FROM epochs_of('007');
-- DuckDB refuses a pattern that matches no file, so this one also matches a file with no rows.
CREATE OR REPLACE MACRO epochs_of(id) AS TABLE
FROM read_%[1]s('%[2]s/' || regexp_replace(left(md5(id), %[3]d), '(.)', '[\1_]', 'g') || '-*.%[4]s')
WHERE participant_id = id;
`

// epochClassesView gives each epoch its class of time use. A run belongs to a wear, which may have several files.
const epochClassesView = `
-- Each epoch with its class of time use, which is null where none was given. For one
-- participant, without opening anyone else's epochs:  FROM epoch_classes_of('007');
CREATE OR REPLACE VIEW epoch_classes AS
SELECT e.*, CASE WHEN e.time < c.end_time THEN c.class END AS class
FROM epochs e JOIN recordings r ON r.recording_id = e.recording_id
ASOF LEFT JOIN class_runs c ON c.recording_id = r.wear_id AND e.time >= c.start_time;

CREATE OR REPLACE MACRO epoch_classes_of(id) AS TABLE
SELECT e.*, CASE WHEN e.time < c.end_time THEN c.class END AS class
FROM epochs_of(id) e JOIN recordings r ON r.recording_id = e.recording_id
ASOF LEFT JOIN (FROM class_runs WHERE participant_id = id) c ON c.recording_id = r.wear_id AND e.time >= c.start_time;
`

// eitherPattern returns a glob that matches either of two names of one length, letter by letter.
func eitherPattern(a, b string) string {
	var pattern strings.Builder
	for i := range len(a) {
		if a[i] == b[i] {
			pattern.WriteByte(a[i])
		} else {
			fmt.Fprintf(&pattern, "[%c%c]", a[i], b[i])
		}
	}
	return pattern.String()
}

// noEpochsExtension differs from the tables' own, so that no search for tables finds the file.
func (f Folder) noEpochsExtension() string { return string(f.Format[:len(f.Format)-1]) + "_" }

func (f Folder) noEpochsPath() string {
	return f.Path(stateDir, strings.Repeat("_", 2*participantHashBytes)+"-nobody."+f.noEpochsExtension())
}

// writeNoEpochs writes the file with no rows that epochs_of reads for anyone. It
// lies outside the folder of epochs, which has only a file for each recording.
// It replaces that of a run in another format.
func (f Folder) writeNoEpochs(ctx context.Context) error {
	for _, format := range formats {
		if format == f.Format {
			continue
		}
		if err := storage.Remove(ctx, Folder{Dir: f.Dir, Format: format}.noEpochsPath()); err != nil {
			return err
		}
	}
	return WriteFile(ctx, f.noEpochsPath(), func(w io.Writer) error {
		table, err := columnar.NewWriter(w, f.Format, schema.Epochs)
		if err != nil {
			return err
		}
		return table.Close()
	})
}

// viewSource returns the files of a table's view, in SQL: all of its folder, unless the user has files there.
func (f Folder) viewSource(table string, otherFiles []string) string {
	inTable := func(file string) bool { return strings.HasPrefix(file, table+"/") }
	if !slices.ContainsFunc(otherFiles, inTable) {
		return literal(table + "/**/*." + string(f.Format))
	}
	var ours []string
	for _, file := range slices.Sorted(maps.Keys(f.tableFiles)) {
		if inTable(file) {
			ours = append(ours, literal(file))
		}
	}
	if len(ours) == 0 { // Recordings' epochs are not listed.
		return literal(table + "/" + strings.Repeat("?", 2*participantHashBytes) + "-r*." + string(f.Format))
	}
	return "[" + strings.Join(ours, ", ") + "]"
}

func literal(text string) string { return "'" + strings.ReplaceAll(text, "'", "''") + "'" }
