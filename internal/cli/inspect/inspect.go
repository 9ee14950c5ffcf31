// Package inspect is the inspect command: what is in a file of raw samples or a table of epochs.
package inspect

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/spf13/cobra"

	"github.com/actibeam/actibeam/codecs"
	"github.com/actibeam/actibeam/codecs/epochtable"
	"github.com/actibeam/actibeam/internal/cli/exit"
	"github.com/actibeam/actibeam/internal/cli/terminal"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/pipelines/study"
	"github.com/actibeam/actibeam/schema"
)

type flags struct {
	asJSON, samples bool
	studyFile       string
}

// Command returns the inspect command.
func Command() *cobra.Command {
	var f flags
	cmd := &cobra.Command{
		Use:   "inspect FILE",
		Short: "Show what is in a device file, raw export or epoch table",
		Long: `Read one file to its end and show its device, its runs of samples, the gaps
between them with their causes, and any damage. Times are on the device's own
clock. Values are as stored: not auto-calibrated, resampled or filled.

For a table of epochs, show what each column is read as, and each recording's
epoch length, times, wear and means.`,
		Example: `  runlocal inspect P001.cwa
  runlocal inspect P001.gt3x --json
  runlocal inspect P001.bin --samples > P001.csv
  runlocal inspect logger.csv --study study.yaml
  runlocal inspect P001-timeSeries.csv.gz`,
		Args: func(cmd *cobra.Command, args []string) error {
			return exit.With(exit.WrongInput, cobra.ExactArgs(1)(cmd, args))
		},
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	cmd.Flags().BoolVar(&f.asJSON, "json", false, "print JSON, with every run and gap")
	cmd.Flags().BoolVar(&f.samples, "samples", false, "print the decoded samples as CSV")
	cmd.Flags().StringVar(&f.studyFile, "study", "",
		"study `file` that describes the columns of a table of samples or epochs")
	return cmd
}

func (f *flags) run(cmd *cobra.Command, path string) error {
	ctx := cmd.Context()
	if f.asJSON && f.samples {
		return exit.With(exit.WrongInput, errors.New("give --json or --samples, not both"))
	}
	settings, err := study.Load(ctx, f.studyFile, study.Overrides{})
	if err != nil {
		return exit.BeforeWork(err)
	}
	file, err := fetch(ctx, path)
	if err != nil {
		return err
	}
	defer file.Close()
	if outline, isEpochTable := epochtable.ReadOutline(file, file.Size(), settings.EpochTables); isEpochTable {
		return f.showEpochs(cmd, path, file, settings, outline)
	}
	if err := f.showSamples(cmd, file, codecs.Options{Export: settings.Samples}); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

func fetch(ctx context.Context, path string) (*storage.File, error) {
	info, err := storage.Stat(ctx, path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, exit.With(exit.WrongInput, fmt.Errorf("%s: there is no such file", path))
	case err != nil:
		return nil, err
	case info.IsDir:
		return nil, exit.With(exit.WrongInput, fmt.Errorf("%s is a folder: give one file", path))
	}
	return storage.Fetch(ctx, path)
}

func (f *flags) showSamples(cmd *cobra.Command, file *storage.File, opts codecs.Options) error {
	decoder, err := codecs.Open(file, file.Size(), opts)
	if err != nil {
		return err
	}
	defer decoder.Close()
	if f.samples {
		return writeSamples(cmd.Context(), decoder, cmd.OutOrStdout(), cmd.ErrOrStderr())
	}
	s, err := summarise(cmd.Context(), decoder)
	if err != nil {
		return err
	}
	s.Notices = messagesOf(codecs.ColumnNotices(file, file.Size(), opts))
	return f.print(cmd.OutOrStdout(), s)
}

func (f *flags) showEpochs(
	cmd *cobra.Command, path string, file *storage.File, settings study.Settings, outline epochtable.Outline,
) error {
	if f.samples {
		return exit.With(exit.WrongInput, fmt.Errorf("%s is a table of epochs, and has no samples to print", path))
	}
	input := schema.Input{
		StudyPath:      path,
		Site:           settings.Site,
		Timezone:       settings.Timezone,
		DeviceTimezone: settings.DeviceTimezone,
	}
	s, err := summariseTable(cmd.Context(), file, input, settings.EpochTables, outline)
	if err != nil {
		return err
	}
	if err := f.print(cmd.OutOrStdout(), s); err != nil {
		return err
	}
	if err := s.failure(); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// description is a summary that can be written as text, or encoded as JSON.
type description interface{ writeText(io.Writer) error }

func (f *flags) print(out io.Writer, d description) error {
	if !f.asJSON {
		return d.writeText(out)
	}
	return terminal.WriteJSON(out, d)
}
