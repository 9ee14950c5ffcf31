package study

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/actibeam/actibeam/codecs"
	"github.com/actibeam/actibeam/codecs/epochtable"
	"github.com/actibeam/actibeam/internal/analysis"
	"github.com/actibeam/actibeam/internal/filenames"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/pipelines/study/internal/files"
	"github.com/actibeam/actibeam/schema"
)

// Glimpse is the header of an input, or the reason why it cannot be read.
type Glimpse struct {
	// Header is empty for a table of epochs.
	Header schema.Header
	// Err says why the file will fail, or is nil. A file may yet fail when it is decoded.
	Err error
}

// ReadHeaders looks at the start of each input. It returns what each shows,
// and the plan with the notices and analyses that follow from the headers.
// It reads the tables of epochs to their ends, if they are under 64 MiB in all.
func ReadHeaders(ctx context.Context, plan Plan) (Plan, []Glimpse, error) {
	headers := make([]Glimpse, len(plan.Inputs))
	findings := make([]tableFindings, len(plan.Inputs))
	wholeTables := epochTableBytes(plan.Inputs) <= maxScannedBytes
	err := files.ForEach(ctx, len(headers), func(ctx context.Context, i int) error {
		headers[i], findings[i] = examine(ctx, plan.Inputs[i], plan.Settings, wholeTables)
		if storage.IsFault(headers[i].Err) {
			return headers[i].Err
		}
		return nil
	})
	if err != nil {
		return Plan{}, nil, err
	}
	p := planner{Plan: plan}
	p.Notices = slices.Clone(plan.Notices)
	p.Inputs = nil
	p.Analyses = nil
	var unplaced, unzoned []string
	for i, input := range plan.Inputs {
		header := headers[i].Header
		for _, notice := range findings[i].notices {
			if !wholeTables {
				notice.ParticipantID = input.ParticipantID
			}
			p.Notices = append(p.Notices, notice)
		}
		if headers[i].Err != nil {
			continue
		}
		if filenames.Contradicts(header.Site, input.Site, input.DominantHand) {
			p.notice(input.ParticipantID, "site_differs", "%s is analysed as %s, but its header says %s",
				input.StudyPath, input.Site, header.Site)
		}
		input.Site, _ = cmp.Or(input.Site, header.Site).Place(input.DominantHand)
		if findings[i].unplaced || !input.EpochTable && (input.Site == "" || input.Site.Assumed()) {
			unplaced = append(unplaced, input.StudyPath)
		}
		hasZone := input.Timezone+input.DeviceTimezone != "" || header.ClockOffsetS.Valid || header.WearerOffsetS.Valid
		if findings[i].unzoned || !input.EpochTable && !hasZone {
			unzoned = append(unzoned, input.StudyPath)
		}
		p.Inputs = append(p.Inputs, input)
	}
	p.compareAllCodes(plan.Inputs, headers)
	p.noticeAll("site_assumed", "files whose site or dominance is unknown will be analysed as a non-dominant wrist; "+
		"give --site, --manifest or handedness", unplaced)
	p.noticeAll("timezone_assumed", "files with no time zone will be read as UTC; give --timezone", unzoned)
	if !wholeTables {
		p.notice("", "table", "the tables of epochs are too large to read before the run, which will "+
			"also name any that has an empty column, imputed epochs, or epochs of several lengths")
	}
	if err := p.findRecorded(ctx); err != nil {
		return Plan{}, nil, err
	}
	if err := p.noticeMissedDiaries(ctx); err != nil {
		return Plan{}, nil, err
	}
	p.Analyses = analysis.Forecast(p.People, p.recorded)
	p.Inputs = plan.Inputs
	return p.Plan, headers, nil
}

// examine reads an input's header or, if asked, the whole of a table of epochs.
func examine(ctx context.Context, input schema.Input, settings Settings, wholeTable bool) (Glimpse, tableFindings) {
	var g Glimpse
	var findings tableFindings
	file, err := storage.Open(ctx, input.Path)
	if err != nil {
		return Glimpse{Err: err}, findings
	}
	defer file.Close()
	switch {
	case !input.EpochTable:
		g.Header, g.Err = codecs.ReadHeader(file, file.Size(), codecs.Options{Export: settings.Samples})
	case wholeTable:
		findings, g.Err = checkWholeTable(ctx, file, input, settings.EpochTables)
	default:
		findings, g.Err = checkTableHeader(file, settings.EpochTables)
	}
	g.Err = cmp.Or(file.Fault(), g.Err)
	return g, findings
}

// tableFindings is what a dry run learns from a table of epochs.
type tableFindings struct {
	notices []schema.Notice
	// unplaced and unzoned are true if any recording lacks a known site, or a time zone.
	unplaced, unzoned bool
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
