package study

import (
	"context"
	"fmt"

	"github.com/actibeam/actibeam/codecs"
	"github.com/actibeam/actibeam/codecs/epochtable"
	"github.com/actibeam/actibeam/internal/phrase"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/pipelines/study/internal/files"
	"github.com/actibeam/actibeam/schema"
)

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

// tableFindings is what a dry run learns from a table of epochs.
type tableFindings struct {
	notices []schema.Notice
	// unplaced and unzoned are true if any recording lacks a known site, or a time zone.
	unplaced, unzoned bool
}

// epochTableBytes returns the size of all the tables of epochs.
func epochTableBytes(inputs []schema.Input) int64 {
	var sizeBytes int64
	for _, input := range inputs {
		if input.EpochTable {
			sizeBytes += input.SizeBytes
		}
	}
	return sizeBytes
}

// checkTableHeader gives what can be told of a table of epochs from its header and first rows.
func checkTableHeader(file *storage.File, opts epochtable.Options) (tableFindings, error) {
	var findings tableFindings
	if outline, _ := epochtable.ReadOutline(file, file.Size(), opts); outline.WearNotice.Message != "" {
		findings.notices = []schema.Notice{outline.WearNotice}
	}
	return findings, epochtable.Check(file, file.Size(), opts)
}

// checkWholeTable reads a table of epochs as a run does. A recording that would fail alone is a notice.
func checkWholeTable(
	ctx context.Context, file *storage.File, input schema.Input, opts epochtable.Options,
) (tableFindings, error) {
	var findings tableFindings
	for found, err := range epochtable.Read(ctx, file, file.Size(), input, opts) {
		if err != nil {
			return tableFindings{}, err
		}
		findings.notices = append(findings.notices, found.Notices...)
		if found.Err != nil {
			findings.notices = append(findings.notices, schema.Notice{
				Origin:  schema.Origin{ParticipantID: found.ParticipantID, Visit: found.Visit, Site: found.Site},
				Topic:   "table",
				Message: fmt.Sprintf("%s: a recording would fail: %v", input.StudyPath, found.Err),
			})
			continue
		}
		findings.unplaced = findings.unplaced || found.Site == schema.UnknownSite
		findings.unzoned = findings.unzoned || input.Timezone+input.DeviceTimezone+found.Timezone == ""
	}
	return findings, nil
}
