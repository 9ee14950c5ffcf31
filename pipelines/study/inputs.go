package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/codecs"
	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/phrase"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/pipelines/study/internal/files"
	"github.com/actibeam/actibeam/pipelines/study/internal/tables"
	"github.com/actibeam/actibeam/schema"
)

// findInputs lists the paths, joins them with the manifest, and drops the strays.
func (p *planner) findInputs(ctx context.Context) error {
	s := &p.Settings
	if len(s.Paths) == 0 && s.Manifest == "" {
		return errors.New("nothing to process: " +
			"give files, a folder, --manifest, or --study with a study file that has paths or a manifest")
	}
	set, listErr := files.List(ctx, s.Paths)
	if storage.IsFault(listErr) {
		return listErr
	}
	rows, manifestErr := p.matchManifest(ctx, set)
	if err := errors.Join(listErr, manifestErr); err != nil {
		return err
	}
	var own []string
	for _, path := range s.files() {
		own = append(own, *path)
	}
	if err := set.Classify(ctx, own, s.readers()); err != nil {
		return err
	}
	if err := p.makeInputs(set.Files(), rows); err != nil {
		return err
	}
	if err := p.noticeBeside(ctx, set, own); err != nil {
		return err
	}
	var doubtful []string
	p.PassedOver, doubtful = set.Strays()
	p.noticeAll("passed_over", "files that are neither recordings nor tables of epochs were passed over", doubtful)
	if len(p.Inputs) > 0 {
		return nil
	}
	if len(s.Paths) == 0 {
		return fmt.Errorf("%s: the manifest lists no file", s.Manifest)
	}
	return fmt.Errorf("%s: no recording or table of epochs was found, only other files (%d); "+
		"name a file to be told why it is neither",
		strings.Join(s.Paths[:min(len(s.Paths), mostNamedFiles)], ", "), p.PassedOver)
}

// matchManifest returns the manifest's row for each file that has one.
func (p *planner) matchManifest(ctx context.Context, set *files.Set) (map[*files.File]tables.ManifestRow, error) {
	s := &p.Settings
	if s.Manifest == "" {
		return nil, nil
	}
	rows, readErr := p.tables.ReadManifest(ctx, s.Manifest, s.Site != "" || strings.Contains(s.Pattern, "{site}"))
	rows = slices.DeleteFunc(rows, func(row tables.ManifestRow) bool { return row.Path == "" })
	written := make([]string, len(rows))
	for i, row := range rows {
		written[i] = row.Path
	}
	matches, err := set.Match(ctx, storage.Dir(s.Manifest), written, len(s.Paths) == 0)
	if err != nil || storage.IsFault(readErr) {
		return nil, cmp.Or(err, readErr)
	}
	byFile, err := p.joinRows(rows, matches)
	return byFile, errors.Join(readErr, err)
}

// joinRows ties rows to their files. A file that is absent stays an input, and
// fails as a row of the output, unless the manifest leads to no file at all.
func (p *planner) joinRows(
	rows []tables.ManifestRow, matches []files.Match,
) (map[*files.File]tables.ManifestRow, error) {
	byFile := map[*files.File]tables.ManifestRow{}
	faults := &table.Error{File: p.Settings.Manifest}
	anyFound := slices.ContainsFunc(matches, func(m files.Match) bool { return !errors.Is(m.Err, files.ErrAbsent) })
	var inexact, outside []string
	for i, m := range matches {
		row := rows[i]
		absent := errors.Is(m.Err, files.ErrAbsent)
		problem := table.Problem{
			Row:     row.Row,
			Column:  "path",
			Value:   row.Path,
			Message: "does not exist (looked for " + m.Path + ")",
		}
		switch earlier, repeated := byFile[m.File]; {
		case absent && !anyFound:
			faults.Add(problem)
		case absent && m.File == nil:
			outside = append(outside, row.Path+" (which does not exist)")
		case m.Err != nil && !absent:
			problem.Message = m.Err.Error()
			faults.Add(problem)
		case m.File == nil:
			outside = append(outside, row.Path)
		case repeated:
			problem.Message = fmt.Sprintf("is the same file as in row %d: keep one row for each file", earlier.Row)
			faults.Add(problem)
		case absent:
			p.notice(row.ParticipantID, "absent_file", "%s, %s", faults.File, problem)
			byFile[m.File] = row
		default:
			byFile[m.File] = row
		}
		if m.Inexact {
			inexact = append(inexact, row.Path+" is "+m.Path)
		}
	}
	p.noticeAll("manifest", "paths in the manifest were matched to files under another spelling or folder", inexact)
	p.noticeAll("manifest", "files in the manifest are not processed, as they are not among the paths given", outside)
	if faults.Problems != nil {
		return nil, faults
	}
	return byFile, nil
}

// makeInputs places each file by its row of the manifest, or else by its name.
func (p *planner) makeInputs(found []*files.File, rows map[*files.File]tables.ManifestRow) error {
	s := &p.Settings
	home := ""
	if s.Manifest != "" {
		home = storage.Dir(s.Manifest)
	}
	p.sources = map[string]source{}
	var unlisted []string
	studyPaths := files.StudyPaths(found, home)
	p.noticeColumns(found, studyPaths)
	for i, studyPath := range studyPaths {
		file := found[i]
		row, listed := rows[file]
		if !listed && s.Manifest != "" {
			unlisted = append(unlisted, studyPath)
			p.Unlisted = append(p.Unlisted, file.Path)
		}
		if row.Site == schema.UnknownSite && s.Site != "" {
			row.Site = ""
		}
		p.sources[studyPath] = source{row: row.Row}
		p.Inputs = append(p.Inputs, schema.Input{
			Path:           file.Path,
			StudyPath:      studyPath,
			SizeBytes:      file.SizeBytes,
			Version:        file.Version,
			EpochTable:     file.EpochTable,
			ParticipantID:  cmp.Or(row.ParticipantID, cell.Clean(files.Stem(file.Path)), storage.Base(file.Path)),
			Visit:          row.Visit,
			Site:           row.Site,
			DominantHand:   row.DominantHand,
			Sample:         row.Sample,
			Timezone:       cmp.Or(row.Timezone, s.Timezone),
			DeviceTimezone: cmp.Or(row.DeviceTimezone, s.DeviceTimezone),
			WearStart:      row.WearStart,
			WearEnd:        row.WearEnd,
		})
	}
	slices.SortFunc(p.Inputs, func(a, b schema.Input) int { return strings.Compare(a.StudyPath, b.StudyPath) })
	p.noticeAll("manifest", "files that the manifest lacks are processed with the participants that their names give",
		unlisted)
	return p.applyPattern()
}

// noticeBeside names the recordings that lie beside the manifest's, where the manifest alone gives the inputs.
func (p *planner) noticeBeside(ctx context.Context, set *files.Set, own []string) error {
	s := &p.Settings
	if len(s.Paths) > 0 {
		return nil
	}
	home := storage.Dir(s.Manifest)
	beside, err := set.Beside(ctx, home, own, s.readers())
	for _, file := range beside {
		p.Unlisted = append(p.Unlisted, file.Path)
	}
	p.noticeAll("manifest", "files beside those of the manifest are not processed, as it lacks them; "+
		"runlocal init --update adds them", files.StudyPaths(beside, home))
	return err
}

// checkOutDir refuses a run that would replace its own inputs.
func (p *planner) checkOutDir(outDir string) error {
	if outDir == "" {
		return nil
	}
	dir, err := storage.Abs(outDir)
	if err != nil {
		return err
	}
	paths := p.Settings.files()
	for i := range p.Inputs {
		paths = append(paths, &p.Inputs[i].Path)
	}
	for _, path := range paths {
		if *path == dir || files.Within(dir, *path) && (output.Folder{Dir: dir}).Overwrites(*path) {
			return fmt.Errorf("%w %s: %s is read by this run, which would replace it: choose another output folder",
				output.ErrRefused, outDir, *path)
		}
	}
	return nil
}

// readers returns the settings by which files are told apart.
func (s *Settings) readers() files.Readers {
	return files.Readers{Samples: codecs.Options{Export: s.Samples}, Epochs: s.EpochTables}
}

// noticeColumns says what the headers of tables of samples and of epochs show.
// What is true of several files is said once, with their number and the first few.
func (p *planner) noticeColumns(found []*files.File, studyPaths []string) {
	var distinct []schema.Notice
	paths := map[schema.Notice][]string{}
	for i, file := range found {
		for _, notice := range file.Notices {
			if paths[notice] == nil {
				distinct = append(distinct, notice)
			}
			paths[notice] = append(paths[notice], studyPaths[i])
		}
	}
	for _, notice := range distinct {
		all := paths[notice]
		where := phrase.FirstFew(all, mostNamedFiles)
		if len(all) > mostNamedFiles {
			where += " files"
		}
		p.notice("", notice.Topic, "%s: %s", where, notice.Message)
	}
}
