package output

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/codecs/columnar"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/schema"
)

// Part writes one file in each of several tables. Writing a part again under
// the same name replaces those files, so a retry leaves no duplicates.
type Part struct {
	folder Folder
	name   string
	files  map[string]partFile
}

type partFile struct {
	file  *storage.Writer
	table columnar.Writer
}

// NewPart starts a part. Follow it with `defer part.Abort()`.
func (f Folder) NewPart(name string) *Part {
	return &Part{f, name + "." + string(f.Format), map[string]partFile{}}
}

// Add appends rows to their tables.
func (p *Part) Add(ctx context.Context, frames ...schema.Frame) error {
	for _, frame := range frames {
		if frame.Rows == 0 {
			continue
		}
		if err := p.open(ctx, frame.Table); err != nil {
			return err
		}
		if err := p.files[frame.Table].table.Write(frame); err != nil {
			return err
		}
	}
	return nil
}

func (p *Part) open(ctx context.Context, table string) error {
	if _, isOpen := p.files[table]; isOpen {
		return nil
	}
	layouts := schema.Layouts()
	i := slices.IndexFunc(layouts, func(layout schema.Layout) bool { return layout.Name == table })
	if i < 0 {
		return fmt.Errorf("there is no table %q", table)
	}
	file, err := storage.Create(ctx, p.folder.tablePath(table, p.name))
	if err != nil {
		return err
	}
	writer, err := columnar.NewWriter(file, p.folder.Format, layouts[i])
	p.files[table] = partFile{file, writer}
	return err
}

// Commit makes the files appear.
func (p *Part) Commit() error {
	for _, table := range slices.Sorted(maps.Keys(p.files)) {
		if err := p.files[table].table.Close(); err != nil {
			return err
		}
		if err := p.files[table].file.Commit(); err != nil {
			return err
		}
		delete(p.files, table)
	}
	return nil
}

// Abort discards the files that have not been committed.
func (p *Part) Abort() {
	for _, open := range p.files {
		open.file.Abort()
	}
}

// writeEmpty gives a table a file without rows.
func (f Folder) writeEmpty(ctx context.Context, table string) error {
	part := f.NewPart("empty")
	defer part.Abort()
	if err := part.open(ctx, table); err != nil {
		return err
	}
	return part.Commit()
}

// tableDir returns the folder of a table's files, which is within the run's own until it is published.
func (f Folder) tableDir(table string) string {
	if f.RunID == "" {
		return f.Path(table)
	}
	return f.runPath(tablesDir, table)
}

func (f Folder) tablePath(table, name string) string {
	if f.RunID != "" {
		name += hiddenSuffix
	}
	return storage.Join(f.tableDir(table), name)
}

// Files returns the paths of a table's files, in order. It leaves out those that run.json shows to be the user's.
func (f Folder) Files(ctx context.Context, table string) ([]string, error) {
	names, err := namesIn(ctx, f.tableDir(table))
	var paths []string
	for _, name := range slices.Sorted(maps.Keys(names)) {
		if f.RunID != "" {
			name = strings.TrimSuffix(name, hiddenSuffix)
		}
		isTable := strings.HasSuffix(name, "."+string(f.Format)) && !strings.HasPrefix(storage.Base(name), ".")
		if isTable && (f.tableFiles == nil || f.wrote(table, name)) {
			paths = append(paths, f.tablePath(table, name))
		}
	}
	return paths, err
}

// PartNames lists the parts that wrote to a table, for [ScanPart]. One part holds all
// of a participant's rows in every table, so a reader of a few people can pass over the other parts.
func (f Folder) PartNames(ctx context.Context, table schema.Layout) ([]string, error) {
	names, err := f.Files(ctx, table.Name)
	for i, path := range names {
		names[i], _, _ = strings.Cut(storage.Base(path), "."+string(f.Format))
	}
	return names, err
}

// ScanPart streams the rows that the part of a name wrote to a table. There may be none.
func ScanPart[Row any](
	ctx context.Context, folder Folder, table schema.Table[Row], part string, visit func(Row),
) error {
	err := readFile(ctx, folder.tablePath(table.Name, part+"."+string(folder.Format)), func(file *storage.File) error {
		return columnar.Scan(file, file.Size(), table.Layout, func(frame schema.Frame) error {
			rows, err := table.Rows(frame)
			for _, row := range rows {
				visit(row)
			}
			return err
		})
	})
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}

// ScanFrames streams a table, in the order of its files' names. Only the
// layout's columns are read, and the frame is reused after visit returns.
func (f Folder) ScanFrames(ctx context.Context, layout schema.Layout, visit func(schema.Frame) error) error {
	files, err := f.Files(ctx, layout.Name)
	if err != nil {
		return err
	}
	for _, path := range files {
		err := readFile(ctx, path, func(file *storage.File) error {
			return columnar.Scan(file, file.Size(), layout, visit)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// Scan streams a table's rows, in the order of its files' names.
func Scan[Row any](ctx context.Context, folder Folder, table schema.Table[Row], visit func(Row) error) error {
	return folder.ScanFrames(ctx, table.Layout, func(frame schema.Frame) error {
		rows, err := table.Rows(frame)
		for i := 0; i < len(rows) && err == nil; i++ {
			err = visit(rows[i])
		}
		return err
	})
}

// Read returns all the rows of a small table.
func Read[Row any](ctx context.Context, folder Folder, table schema.Table[Row]) ([]Row, error) {
	var rows []Row
	err := Scan(ctx, folder, table, func(row Row) error {
		rows = append(rows, row)
		return nil
	})
	return rows, err
}
