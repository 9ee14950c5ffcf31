package study

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/internal/analysis"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/pipelines/study/internal/tables"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/sleep"
)

// Plan is the work that a study asks for.
type Plan struct {
	// Settings are those given, with the paths that were searched and what earlier runs saved.
	Settings Settings
	// Inputs is sorted by StudyPath.
	Inputs []schema.Input
	// Unlisted holds the paths of the recordings that the manifest lacks: those among
	// the Inputs or, if the manifest alone gives the Inputs, those that lie beside its files.
	Unlisted []string
	// People is sorted by ID and visit. It holds those who are in a table other than the
	// manifest, less any who are known to have neither a recording nor a criterion.
	People  []schema.Person
	Notices []schema.Notice
	// PassedOver counts the stray files.
	PassedOver int
	// Analyses says, from the tables alone, which analyses the inputs allow.
	Analyses []schema.Analysis
}

// Prepare reads a study's tables and finds its files. paths, if there are any,
// replace those of the settings. outDir is where the run will write, or empty.
//
// The error has a line for each fault. It is the user's to mend, unless it comes
// from storage that failed or from the end of the context.
func Prepare(ctx context.Context, settings Settings, paths []string, outDir string) (Plan, error) {
	if len(paths) > 0 {
		settings.Paths = paths
	}
	p := planner{Plan: Plan{Settings: settings}, tables: tables.New(settings.Tables)}
	p.tables.Conventions = tables.Conventions{
		Columns:             settings.Columns,
		Codes:               settings.Codes,
		Diary:               settings.DiaryLayout,
		DiaryGivesTimeInBed: settings.Daily.Sleep.DiaryGives == sleep.TimeInBed,
	}
	inputsErr := p.findInputs(ctx)
	if storage.IsFault(inputsErr) {
		return Plan{}, inputsErr
	}
	if err := errors.Join(inputsErr, p.readPeople(ctx), p.readSaved(ctx), p.checkOutDir(outDir)); err != nil {
		return Plan{}, err
	}
	if err := p.join(ctx); err != nil {
		return Plan{}, err
	}
	if err := p.keepSavedFromTheirOwnValidation(ctx); err != nil {
		return Plan{}, err
	}
	addNearbyBreaths(p.People)
	p.Analyses = analysis.Forecast(p.People, p.recorded)
	return p.Plan, nil
}

// planner is a plan in the making.
type planner struct {
	Plan
	tables *tables.Study
	// listed holds the identifiers of each table that was given.
	listed []tableIDs
	// recorded holds the sites of everyone who has an input, or is nil if that would take too long to find.
	recorded map[string][]schema.Site
	// visits holds the visits of those people.
	visits tables.Recorded
	// sources holds, by an input's path within the study, what was used to place it.
	sources map[string]source
	// tableSpans holds the time that each table of epochs covers, where the tables have dates to compare with it.
	tableSpans map[string]map[schema.Origin]span
}

// tableIDs holds the identifiers of one table, sorted.
type tableIDs struct {
	table string
	ids   []string
}

// mostNamedFiles is how many files a message names before it counts the rest.
const mostNamedFiles = 5

// notice adds a notice to the plan. id is the participant whom it concerns, or empty.
func (p *planner) notice(id, topic, format string, args ...any) {
	p.Notices = append(p.Notices, schema.Notice{
		Origin:  schema.Origin{ParticipantID: id},
		Topic:   topic,
		Message: fmt.Sprintf(format, args...),
	})
}

// noticeAll names every item, a few to a notice.
func (p *planner) noticeAll(topic, what string, items []string) {
	for chunk := range slices.Chunk(items, 20) {
		p.notice("", topic, "%s (%d in all): %s", what, len(items), strings.Join(chunk, ", "))
	}
}

func (p *planner) readPeople(ctx context.Context) error {
	var errs []error
	if p.Settings.ActivityTimes != "" && p.Settings.Calorimetry == "" {
		errs = append(errs, errors.New("activity_times needs a list of carts' exports (--calorimetry)"))
	}
	for _, table := range []struct {
		name, path string
		read       func(context.Context, string) ([]string, error)
	}{
		{"participants", p.Settings.Participants, p.tables.ReadParticipants},
		{"diary", p.Settings.Diary, p.tables.ReadDiary},
		{"calorimetry", p.Settings.Calorimetry, func(ctx context.Context, path string) ([]string, error) {
			return p.tables.ReadLaboratory(ctx, path, p.Settings.ActivityTimes)
		}},
		{"dlw", p.Settings.DLW, p.tables.ReadDLW},
		{timezonesTable, p.Settings.Timezones, p.tables.ReadZoneChanges},
		{"activity diary", p.Settings.ActivityDiary, p.tables.ReadActivities},
		{correctionsTable, p.Settings.Corrections, p.tables.ReadCorrections},
	} {
		if table.path != "" {
			ids, err := table.read(ctx, table.path)
			p.listed = append(p.listed, tableIDs{table.name, ids})
			errs = append(errs, err)
		}
	}
	return errors.Join(errs...)
}
