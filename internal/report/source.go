package report

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/pipelines/study"
	"github.com/actibeam/actibeam/schema"
)

// source reads an output folder. After an error it gives no more rows, so that
// the error need be checked only once, at the end.
type source struct {
	ctx      context.Context
	folder   output.Folder
	version  string
	settings study.Settings
	err      error
}

func openSource(ctx context.Context, dir string) (*source, error) {
	folder, run, err := output.Open(ctx, dir)
	if err != nil {
		return nil, err
	}
	s := &source{ctx: ctx, folder: folder, version: run.Version, settings: study.DefaultSettings()}
	if len(run.Settings) > 0 {
		if err := json.Unmarshal(run.Settings, &s.settings); err != nil {
			return nil, fmt.Errorf("reading the settings in %s: %w", folder.Path(output.RunFile), err)
		}
	}
	return s, nil
}

// scan streams a table that grows with the study.
func scan[Row any](s *source, table schema.Table[Row], visit func(Row)) {
	if s.err == nil {
		s.err = output.Scan(s.ctx, s.folder, table, func(row Row) error {
			visit(row)
			return nil
		})
	}
}

// read returns a table whose size does not depend on the number of participants.
func read[Row any](s *source, table schema.Table[Row]) []Row {
	var rows []Row
	scan(s, table, func(row Row) { rows = append(rows, row) })
	return rows
}

func scanPart[Row any](s *source, table schema.Table[Row], part string, visit func(Row)) {
	if s.err == nil {
		s.err = output.ScanPart(s.ctx, s.folder, table, part, visit)
	}
}
