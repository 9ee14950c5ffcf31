package launch

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/actibeam/actibeam/internal/cli/exit"
	"github.com/actibeam/actibeam/internal/cli/preview"
	"github.com/actibeam/actibeam/internal/cli/terminal"
	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/phrase"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/pipelines"
	"github.com/actibeam/actibeam/schema"
)

// shownFailures is how many failed files are named; the recordings table has them all.
const shownFailures = 20

// Summarise prints what a finished job made: warnings and failures on stderr, and
// the rest on stdout. Its error has status 3 if some files failed.
func (f *Flags) Summarise(cmd *cobra.Command, job pipelines.Job) error {
	ctx := f.Context(cmd)
	folder, run, err := output.OpenFinished(ctx, job.Output.Dir)
	if err != nil {
		return err
	}
	// The finished tables may be an earlier run's, if a cluster reports as done a job that is not.
	if published, err := Ingest(job).Folder.IsPublishing(ctx); !published {
		return cmp.Or(err, fmt.Errorf("the run has not finished, and %s still has the tables of an earlier one", f.Out))
	}
	f.writeAbsent(cmd, run.Absent)
	writeOtherFiles(f.Log(cmd), run.OtherFiles)
	if !f.Quiet {
		if err := writeNewNotices(ctx, cmd.ErrOrStderr(), folder, job.Plan.Notices); err != nil {
			return err
		}
	}
	recordings, err := tally(ctx, cmd.ErrOrStderr(), folder)
	if err != nil {
		return err
	}
	if !f.Quiet {
		analyses, err := output.Read(ctx, folder, schema.Analyses)
		if err != nil {
			return err
		}
		writeSummary(cmd.OutOrStdout(), f.Out, run, recordings, analyses)
	}
	if n := run.Counts.Failed; n > 0 {
		return exit.With(exit.SomeFailed,
			fmt.Errorf("%d of %d files failed; the recordings table gives each reason", n, run.Counts.Found))
	}
	return nil
}

// writeNewNotices prints the notices that were not already printed with the plan.
func writeNewNotices(ctx context.Context, w io.Writer, folder output.Folder, printed []schema.Notice) error {
	notices, err := output.Read(ctx, folder, schema.Notices)
	seen := map[schema.Notice]bool{}
	for _, notice := range printed {
		seen[notice] = true
	}
	preview.WriteNotices(w, slices.DeleteFunc(notices, func(notice schema.Notice) bool { return seen[notice] }))
	return err
}

type recordingsTally struct {
	ok, participants, warned, uncalibrated int
	wornHours                              float64
}

// tally counts the recordings, and names those that failed.
func tally(ctx context.Context, w io.Writer, folder output.Folder) (t recordingsTally, err error) {
	var failed int
	var participant string
	err = output.Scan(ctx, folder, schema.Recordings, func(row schema.Recording) error {
		if row.Status == schema.StatusFailed {
			if failed++; failed <= shownFailures {
				WriteFailure(w, row)
			}
			return nil
		}
		if t.ok++; t.ok == 1 || row.ParticipantID != participant {
			t.participants++
			participant = row.ParticipantID
		}
		t.wornHours += row.WornHours.Value
		if row.Warnings != "" {
			t.warned++
		}
		if row.CalReason != "" && row.CalStatus != schema.CalibrationSupplied {
			t.uncalibrated++
		}
		return nil
	})
	return t, err
}

// WriteFailure names a recording that failed, with the reason.
func WriteFailure(w io.Writer, row schema.Recording) {
	fmt.Fprintf(w, "failed: %s: %s\n", terminal.Printable(row.Path), terminal.Printable(row.Reason))
}

func writeSummary(w io.Writer, dir string, run output.Run, t recordingsTally, analyses []schema.Analysis) {
	c := run.Counts
	fmt.Fprintf(w, "Files:       %d found, %d done, %d reused, %d failed", c.Found, c.Done, c.Reused, c.Failed)
	if c.PassedOver > 0 {
		fmt.Fprintf(w, "; %d stray passed over", c.PassedOver)
	}
	fmt.Fprintf(w, "\nPeople:      %d\nRecordings:  %d, with %.1f hours of wear\n", t.participants, t.ok, t.wornHours)
	if t.uncalibrated > 0 {
		fmt.Fprintf(w, "             %d could not be calibrated (see cal_reason in the recordings table)\n",
			t.uncalibrated)
	}
	if t.warned > 0 {
		fmt.Fprintf(w, "             %d came with warnings (see warnings in the recordings table)\n", t.warned)
	}
	writeAnalyses(w, analyses)
	fmt.Fprintf(w, "Tables:      %d, as %s, in %s\n", len(schema.Layouts()), run.Format, dir)
	writeNextSteps(w, dir)
}

// writeNextSteps says how to see the results. A browser cannot open a gs:// URL.
func writeNextSteps(w io.Writer, dir string) {
	if storage.IsRemote(dir) {
		fmt.Fprintf(w, "\nDownload the report next:\n  gcloud storage cp %s .\n",
			forShell(storage.Join(dir, output.ReportFile)))
		fmt.Fprintf(w, "To query the tables, download the folder, and run 'duckdb -init %s' in it.\n", output.ViewsFile)
		return
	}
	fmt.Fprintf(w, "\nOpen %s in a browser next. To query the tables, run 'duckdb -init %s' in that folder.\n",
		storage.Join(dir, output.ReportFile), output.ViewsFile)
}

// forShell quotes text, so that a shell takes it as one word and expands nothing in it.
func forShell(text string) string {
	return "'" + strings.ReplaceAll(terminal.Printable(text), "'", `'\''`) + "'"
}

// writeAnalyses names the analyses done, and those skipped with one line for each reason.
func writeAnalyses(w io.Writer, analyses []schema.Analysis) {
	var done, reasons []string
	skipped := map[string][]string{}
	for _, analysis := range analyses {
		if analysis.Done {
			done = append(done, analysis.Name)
			continue
		}
		if skipped[analysis.Reason] == nil {
			reasons = append(reasons, analysis.Reason)
		}
		skipped[analysis.Reason] = append(skipped[analysis.Reason], analysis.Name)
	}
	if len(done) > 0 {
		fmt.Fprintf(w, "Analyses:    %s\n", strings.Join(done, ", "))
	}
	for _, reason := range reasons {
		fmt.Fprintf(w, "Skipped:     %s: %s\n", strings.Join(skipped[reason], ", "), terminal.Printable(reason))
	}
}

// writeOtherFiles names the user's own files that a query of a table's whole folder would read.
func writeOtherFiles(w io.Writer, files []string) {
	const named = 5
	if len(files) > 0 {
		fmt.Fprintf(w, "warning: the tables' folders hold %s that actibeam did not write, such as %s. "+
			"They are left alone, and views.sql and the report leave them out, "+
			"but a query of a whole folder reads them\n",
			phrase.Count(len(files), "file"), terminal.Printable(strings.Join(files[:min(len(files), named)], ", ")))
	}
}
