package launch

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/actibeam/actibeam/internal/cli/exit"
	"github.com/actibeam/actibeam/internal/cli/terminal"
	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/phrase"
	"github.com/actibeam/actibeam/internal/stage"
	"github.com/actibeam/actibeam/pipelines"
	"github.com/actibeam/actibeam/schema"
)

// Ingest returns a job's per-recording stage, for work outside its graph.
func Ingest(job pipelines.Job) stage.Ingest {
	settings := job.Plan.Settings
	return stage.Ingest{
		Folder:        output.Folder{Dir: job.Output.Dir, Format: job.Output.Format, RunID: job.Output.RunID},
		Recording:     settings.Recording,
		Samples:       settings.Samples,
		EpochTables:   settings.EpochTables,
		Lookups:       stage.NewLookups(settings.Recording.Calibration.Supplied, job.Plan.People),
		TrustReceipts: job.TrustReceipts,
		CopyInputs:    job.CopyInputs,
	}
}

// CheckParts names the parts of a job array that are missing from the output folder. The run will
// do their work, and this warns of that. With --trust-receipts it must not, and this is an error.
func (f *Flags) CheckParts(cmd *cobra.Command, job pipelines.Job) error {
	shortfall, err := Ingest(job).Shortfall(f.Context(cmd), job.Plan.Inputs)
	if err != nil {
		return err
	}
	if shortfall.NoWork && job.TrustReceipts {
		return exit.With(exit.WrongInput, fmt.Errorf("no part has decoded any of these files into %s with these settings: "+
			"run the parts first, or leave out --trust-receipts", f.Out))
	}
	var faults []string
	if len(shortfall.Missing) > 0 {
		faults = append(faults, fmt.Sprintf("%s missing or unfinished, which leaves %s not decoded",
			nameParts(shortfall.Missing), phrase.Count(shortfall.InMissing, "file")))
	}
	if shortfall.InFinished > 0 {
		faults = append(faults, fmt.Sprintf("the parts that finished left %s not decoded: they had other files, "+
			"other settings or another version of actibeam, or their folders were not copied whole",
			phrase.Count(shortfall.InFinished, "file")))
	}
	switch {
	case len(faults) == 0:
		return nil
	case job.TrustReceipts:
		return exit.With(exit.WrongInput, fmt.Errorf(
			"%s\nRepeat those parts, or leave out --trust-receipts to decode the files in this run", strings.Join(faults, "\n")))
	}
	for _, fault := range faults {
		fmt.Fprintf(cmd.ErrOrStderr(), "warning: %s. This run will decode them\n", fault)
	}
	return nil
}

// nameParts returns the start of a sentence about parts, such as "parts 2/5, 4/5 are".
func nameParts(shares []output.Share) string {
	names := make([]string, len(shares))
	for i, share := range shares {
		names[i] = share.String()
	}
	if len(names) == 1 {
		return "part " + names[0] + " is"
	}
	return "parts " + strings.Join(names, ", ") + " are"
}

// WriteWouldLeave says how many of the output's recordings a run of the readable inputs would take out of the tables.
func (f *Flags) WriteWouldLeave(ctx context.Context, w io.Writer, dir string, readable []schema.Input) error {
	leaving, err := output.WouldLeave(ctx, dir, readable)
	if err != nil {
		return err
	}
	if leaving > 0 {
		fmt.Fprintf(w, "\n%s of the earlier run would leave the tables, since this run does not have their files or cannot read them.\n",
			phrase.Count(leaving, "recording"))
	}
	switch {
	case f.Prune:
		fmt.Fprintln(w, "\n--prune would delete the decoded work of every recording that is not in this run.")
	case leaving > 0:
		fmt.Fprintln(w, "Their decoded work would be kept, out of sight of queries. --prune would delete it.")
	}
	return nil
}

// writeAbsent says what became of the recordings that earlier runs had and this one has not.
func (f *Flags) writeAbsent(cmd *cobra.Command, absent output.Absent) {
	w := f.Log(cmd)
	if absent.Left > 0 {
		w = cmd.ErrOrStderr() // Rows never go in silence, even with --quiet.
		fmt.Fprintf(w, "warning: %s of the earlier run left the tables, since this run does not have their files or cannot read them\n",
			phrase.Count(absent.Left, "recording"))
	}
	if absent.Kept > 0 {
		fmt.Fprintf(w, "warning: the decoded work of %s not in this run is kept in the output folder, out of sight of queries. "+
			"To delete it, as when a participant withdraws, run again with --prune\n", phrase.Count(absent.Kept, "recording"))
	}
	if absent.Pruned > 0 {
		fmt.Fprintf(w, "--prune deleted the decoded work of %s not in this run\n", phrase.Count(absent.Pruned, "recording"))
	}
}

// writeOtherFiles names the user's own files that a query of a table's whole folder would read.
func writeOtherFiles(w io.Writer, files []string) {
	const named = 5
	if len(files) > 0 {
		fmt.Fprintf(w, "warning: the tables' folders hold %s that actibeam did not write, such as %s. They are left alone, "+
			"and views.sql and the report leave them out, but a query of a whole folder reads them\n",
			phrase.Count(len(files), "file"), terminal.Printable(strings.Join(files[:min(len(files), named)], ", ")))
	}
}
