package launch

import (
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/phrase"
	"github.com/actibeam/actibeam/pipelines"
	"github.com/actibeam/actibeam/schema"
)

// WriteWouldLeave says how many of the output's recordings a run of the readable inputs would take out of the tables.
func (f *Flags) WriteWouldLeave(ctx context.Context, w io.Writer, job pipelines.Job, readable []schema.Input) error {
	leaving, err := Ingest(job).WouldLeave(ctx, readable)
	if err != nil {
		return err
	}
	if leaving > 0 {
		fmt.Fprintf(w, "\n%s of the earlier run would leave the tables, "+
			"since this run does not have them or cannot read their files.\n",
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
		fmt.Fprintf(w, "warning: %s of the earlier run left the tables, "+
			"since this run does not have them or cannot read their files\n",
			phrase.Count(absent.Left, "recording"))
	}
	if absent.Kept > 0 {
		fmt.Fprintf(w,
			"warning: the decoded work of %s not in this run is kept in the output folder, out of sight of queries. "+
				"To delete it, as when a participant withdraws, run again with --prune\n",
			phrase.Count(absent.Kept, "recording"))
	}
	if absent.Pruned > 0 {
		fmt.Fprintf(w, "--prune deleted the decoded work of %s not in this run\n",
			phrase.Count(absent.Pruned, "recording"))
	}
}
