// Package initialise is the command that writes a first study file and manifest, and adds to the manifest later.
package initialise

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"

	"github.com/spf13/cobra"

	"github.com/actibeam/actibeam/internal/cli/exit"
	"github.com/actibeam/actibeam/internal/cli/terminal"
	"github.com/actibeam/actibeam/internal/phrase"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/pipelines/study"
)

const studyName, manifestName = "study.yaml", "manifest.csv"

type options struct {
	dir           string
	force, update bool
	overrides     study.Overrides
}

// Command returns `init`.
func Command() *cobra.Command {
	var o options
	command := &cobra.Command{
		Use:   "init [PATH...]",
		Short: "Write a commented study.yaml and a manifest to check",
		Long: `Scan the recordings under the paths (or the working folder), and write study.yaml and manifest.csv.

Each file's participant comes from --pattern, else from its header, else from its name.
The names that the makers' software and UK Biobank give to files need no pattern.
Its site comes from --pattern or the end of its name (P01_left_wrist), else from --site,
else from its header. Files that would share a participant and a site are shown.
Add the columns visit, wear_start and wear_end to the manifest if you need them.

When more files arrive, --update adds their rows to the manifest and changes nothing else.`,
		Example: `  runlocal init raw/
  runlocal init raw/ --pattern '{id}_{site}' --timezone Europe/London
  runlocal init raw/ --pattern '*_{id}' --site wrist_dominant
  runlocal init raw/ --pattern '{visit}/{id}_{site}' --protocol migueles2019 --force
  runlocal init --update`,
		RunE: func(cmd *cobra.Command, paths []string) error {
			return exit.BeforeWork(run(cmd.Context(), cmd.OutOrStdout(), o, paths))
		},
	}
	flags := command.Flags()
	flags.StringVar(&o.dir, "out", ".", "folder to write the two files to")
	flags.StringVar(&o.overrides.Pattern, "pattern", "",
		"where names hold the participant, site and visit: {id}, {site}, {visit}, * for any other part, / for folders")
	flags.BoolVar(&o.update, "update", false, "add the files that the manifest lacks, and keep all that is there")
	flags.BoolVar(&o.force, "force", false,
		"replace a study.yaml and manifest.csv that are there, and keep copies of them")
	flags.StringVar(&o.overrides.Site, "site", "", "site of the files whose names give none")
	flags.StringVar(&o.overrides.Timezone, "timezone", "", "zone where the devices were worn, such as Europe/London")
	flags.StringVar(&o.overrides.Protocol, "protocol", "", "migueles2019, vanloo2018 or white2019")
	return command
}

func run(ctx context.Context, w io.Writer, o options, paths []string) error {
	dir, err := storage.Abs(o.dir)
	if err != nil {
		return err
	}
	if o.update && o.force {
		return errors.New("give --update to keep the two files, or --force to replace them, but not both")
	}
	for _, name := range []string{studyName, manifestName} {
		switch there, err := isFile(ctx, storage.Join(dir, name)); {
		case err != nil:
			return err
		case o.force || !there:
		case o.update:
			return update(ctx, w, o, dir, paths)
		default:
			return fmt.Errorf("%s is there already: give --update to add new files, --force to replace it, "+
				"or --out for another folder", storage.Join(o.dir, name))
		}
	}
	return create(ctx, w, o, dir, paths)
}

// create writes a new study file and manifest in dir.
func create(ctx context.Context, w io.Writer, o options, dir string, paths []string) error {
	if len(paths) == 0 {
		paths = []string{"."}
	}
	settings, err := study.Load(ctx, "", o.overrides)
	if err != nil {
		return err
	}
	found, err := scan(ctx, settings, paths, dir)
	if err != nil {
		return err
	}
	settings.Manifest = manifestName
	taken, err := findTables(ctx, dir, paths, &settings)
	if err != nil {
		return err
	}
	checks := append(doubts(nil, found.entries), taken...)
	manifest, err := encodeManifest(found.entries)
	if err != nil {
		return err
	}
	for _, file := range []struct {
		name    string
		content []byte
	}{{manifestName, manifest}, {studyName, settings.StudyFile()}} {
		kept, err := replace(ctx, storage.Join(dir, file.name), file.content)
		if err != nil {
			return err
		}
		if kept != "" {
			checks = append(checks, fmt.Sprintf("the %s that was there is kept as %s", file.name, storage.Base(kept)))
		}
	}
	fmt.Fprintf(w, "Found %s, and passed over %s.\n\n",
		phrase.Count(len(found.entries), "file"), phrase.Count(found.plan.PassedOver, "other file"))
	found.write(w)
	writeChecks(w, checks)
	studyPath := storage.Join(o.dir, studyName)
	fmt.Fprintf(w, "\nWrote %s and %s. Check them, then:\n  runlocal run --study %q --out results\n",
		studyPath, storage.Join(o.dir, manifestName), studyPath)
	return nil
}

func isFile(ctx context.Context, path string) (bool, error) {
	info, found, err := storage.Look(ctx, path)
	return found && !info.IsDir, err
}

// findTables sets each of the study's tables that lies under its usual name in dir or one of the paths, and says so.
func findTables(ctx context.Context, dir string, paths []string, settings *study.Settings) ([]string, error) {
	folders := append([]string{dir}, paths[:min(len(paths), 5)]...)
	var found []string
	for name, setting := range map[string]*string{
		"participants": &settings.Participants,
		"diary":        &settings.Diary,
		"calorimetry":  &settings.Calorimetry,
		"dlw":          &settings.DLW,
	} {
		if *setting != "" {
			continue
		}
		path, err := findTable(ctx, folders, name)
		if err != nil {
			return nil, err
		}
		if path == "" {
			continue
		}
		if *setting, err = storage.Rel(dir, path); err != nil {
			*setting = path
		}
		found = append(found, fmt.Sprintf("%s is taken for the %s table", *setting, name))
	}
	slices.Sort(found)
	return found, nil
}

// findTable returns the path of the first table of a name in some folders, or "" if there is none.
func findTable(ctx context.Context, folders []string, name string) (string, error) {
	for _, folder := range folders {
		for _, ext := range []string{".csv", ".xlsx", ".tsv", ".parquet"} {
			path, err := storage.Abs(storage.Join(folder, name+ext))
			if err != nil {
				continue
			}
			if there, err := isFile(ctx, path); there || err != nil {
				return path, err
			}
		}
	}
	return "", nil
}

// replace writes a file. If one with other content is there, it first copies that
// to a name that is free, such as study.yaml.1.bak, and returns the copy's path.
func replace(ctx context.Context, path string, content []byte) (kept string, err error) {
	earlier, err := storage.ReadFile(ctx, path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return "", err
	case !bytes.Equal(earlier, content):
		for n, taken := 1, true; taken; n++ {
			kept = fmt.Sprintf("%s.%d.bak", path, n)
			if taken, err = isFile(ctx, kept); err != nil {
				return "", err
			}
		}
		if err := storage.WriteFile(ctx, kept, earlier); err != nil {
			return "", err
		}
	}
	return kept, storage.WriteFile(ctx, path, content)
}

func writeChecks(w io.Writer, checks []string) {
	if len(checks) > 0 {
		fmt.Fprintln(w, "\nTo check:")
	}
	for _, check := range checks {
		fmt.Fprintln(w, " ", terminal.Printable(check))
	}
}
