package initialise

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/actibeam/actibeam/internal/filenames"
	"github.com/actibeam/actibeam/internal/phrase"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/pipelines/study"
)

// newRowsName is the file that gets the new rows of a manifest that cannot be added to.
const newRowsName = "manifest-new-rows.csv"

// update adds to the manifest of the study in dir a row for each recording that it lacks.
// It looks under paths, else under the study's paths, else beside the manifest's files.
func update(ctx context.Context, w io.Writer, o options, dir string, paths []string) error {
	settings, err := settingsToUpdate(ctx, o, dir)
	if err != nil {
		return err
	}
	if settings.Manifest == "" {
		fmt.Fprintln(w,
			"This study has no manifest, so there is nothing to update: each run finds the new files under its paths.")
		return nil
	}
	plan, err := study.Prepare(ctx, settings, paths, "")
	if err != nil {
		return err
	}
	if len(plan.Unlisted) == 0 {
		fmt.Fprintf(w, "No new file was found, and %s is unchanged.\n", settings.Manifest)
		return nil
	}
	unlisted := settings
	unlisted.Manifest = ""
	found, err := scan(ctx, unlisted, plan.Unlisted, storage.Dir(settings.Manifest))
	if err != nil {
		return err
	}
	if err := addRows(ctx, settings, found.entries); err != nil {
		return err
	}
	fmt.Fprintf(w, "Found %s.\n\n", phrase.Count(len(found.entries), "new file"))
	found.write(w)
	writeChecks(w, doubts(listedEntries(plan), found.entries))
	fmt.Fprintf(w, "\nAdded %s at the end of %s. Check them, then run the study again.\n",
		phrase.Count(len(found.entries), "row"), settings.Manifest)
	return nil
}

// settingsToUpdate returns those of the study's settings that find and place its files.
// The other tables are left out, since they may not be ready yet.
func settingsToUpdate(ctx context.Context, o options, dir string) (study.Settings, error) {
	studyPath := storage.Join(dir, studyName)
	there, err := isFile(ctx, studyPath)
	if err != nil {
		return study.Settings{}, err
	}
	if !there {
		studyPath = ""
	}
	all, err := study.Load(ctx, studyPath, study.Overrides{Pattern: o.overrides.Pattern, Site: o.overrides.Site})
	if err != nil {
		return study.Settings{}, err
	}
	// The first command may be given again, but it cannot change the study file.
	asked, err := study.Load(ctx, studyPath, o.overrides)
	if err != nil {
		return study.Settings{}, err
	}
	if asked.Timezone != all.Timezone || asked.Protocol != all.Protocol {
		return study.Settings{}, fmt.Errorf(
			"--update leaves %s as it is: edit that file to change the timezone or the protocol", studyName)
	}
	settings := study.DefaultSettings()
	settings.Paths = all.Paths
	settings.Pattern = all.Pattern
	settings.Manifest = all.Manifest
	settings.Site = all.Site
	settings.Tables = all.Tables
	settings.Columns = all.Columns
	settings.Codes = all.Codes
	settings.Samples = all.Samples
	settings.EpochTables = all.EpochTables
	if studyPath == "" {
		settings.Manifest = storage.Join(dir, manifestName)
	}
	return settings, nil
}

// listedEntries returns the rows of the manifest that a plan has as inputs.
func listedEntries(plan study.Plan) []entry {
	unlisted := map[string]bool{}
	for _, path := range plan.Unlisted {
		unlisted[path] = true
	}
	var entries []entry
	for _, input := range plan.Inputs {
		if !unlisted[input.Path] {
			name := filenames.Name{ParticipantID: input.ParticipantID, Visit: input.Visit, Site: input.Site}
			entries = append(entries, entry{Name: name, path: input.StudyPath})
		}
	}
	return entries
}

// addRows adds rows to the manifest. If it is a workbook or the like, it writes
// them beside it and returns an error that says so.
func addRows(ctx context.Context, settings study.Settings, entries []entry) error {
	content, err := storage.ReadFile(ctx, settings.Manifest)
	if err != nil {
		return err
	}
	extended, err := extendManifest(content, settings, entries)
	if err == nil {
		return storage.WriteFile(ctx, settings.Manifest, extended)
	} else if !errors.Is(err, errNotText) {
		return err
	}
	rows, err := encodeManifest(entries)
	if err != nil {
		return err
	}
	path := storage.Join(storage.Dir(settings.Manifest), newRowsName)
	if _, err := replace(ctx, path, rows); err != nil {
		return err
	}
	return fmt.Errorf("%s is unchanged, as %w: copy into it the %s in %s",
		settings.Manifest, errNotText, phrase.Count(len(entries), "row"), path)
}
