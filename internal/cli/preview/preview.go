// Package preview prints what a run would do, and the notices of its plan.
package preview

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/actibeam/actibeam/internal/cli/exit"
	"github.com/actibeam/actibeam/internal/cli/terminal"
	"github.com/actibeam/actibeam/internal/phrase"
	"github.com/actibeam/actibeam/pipelines/study"
	"github.com/actibeam/actibeam/schema"
)

// DryRun prints what would be processed and analysed, and every problem that the
// files' headers show. Its error has the exit status that the run would have.
// aboutOutput, unless it is nil, adds what a run of the inputs that can be read would do to the output folder.
func DryRun(ctx context.Context, w io.Writer, plan study.Plan, aboutOutput func(readable []schema.Input) error) error {
	plan, headers, err := study.ReadHeaders(ctx, plan)
	if err != nil {
		return err
	}
	writeInputs(w, plan, headers)
	s := plan.Settings
	var metrics []string
	for _, metric := range s.Recording.Metrics {
		metrics = append(metrics, metric.String())
	}
	fmt.Fprintf(w, "\nProtocol: %s. Epochs of %d s. Metrics: %s.\n\nAnalyses:\n",
		cmp.Or(s.Protocol, "default"), s.Recording.EpochS, strings.Join(metrics, ", "))
	for _, analysis := range plan.Analyses {
		switch {
		case !analysis.Done:
			fmt.Fprintf(w, "  would skip %s: %s\n", analysis.Name, analysis.Reason)
		case analysis.Participants == 0:
			fmt.Fprintf(w, "  would do %s, if the tables of epochs allow\n", analysis.Name)
		default:
			fmt.Fprintf(w, "  would do %s, for up to %s\n",
				analysis.Name, phrase.Count(analysis.Participants, "participant"))
		}
	}
	if len(plan.Notices) > 0 {
		fmt.Fprintln(w, "\nWarnings:")
	}
	for _, notice := range distinct(plan.Notices) {
		fmt.Fprintln(w, " ", terminal.Printable(notice.Message))
	}
	failing := WriteFailures(w, plan.Inputs, headers)
	if aboutOutput != nil {
		var readable []schema.Input
		for i, input := range plan.Inputs {
			if headers[i].Err == nil {
				readable = append(readable, input)
			}
		}
		if err := aboutOutput(readable); err != nil {
			return err
		}
	}
	fmt.Fprintln(w, "\nThis was a dry run: no samples were decoded, and nothing was written.")
	if failing > 0 {
		return exit.With(exit.SomeFailed,
			fmt.Errorf("%d of %s would fail", failing, phrase.Count(len(plan.Inputs), "file")))
	}
	return nil
}

func writeInputs(w io.Writer, plan study.Plan, headers []study.Glimpse) {
	var sizeBytes int64
	for _, input := range plan.Inputs {
		sizeBytes += input.SizeBytes
	}
	fmt.Fprintf(w, "Would process %s (%.1f MB), and pass over %s.\n\n",
		phrase.Count(len(plan.Inputs), "file"), float64(sizeBytes)/1e6, phrase.Count(plan.PassedOver, "stray file"))
	columns := terminal.Columns(w)
	defer columns.Flush()
	fmt.Fprintln(columns, "  file\tparticipant\tsite\tformat")
	for i, input := range plan.Inputs {
		header := headers[i].Header
		site, _ := cmp.Or(input.Site, header.Site, schema.UnknownSite).Place(input.DominantHand)
		id := terminal.Printable(input.ParticipantID)
		format := header.Format
		if input.EpochTable {
			id = "its own, or " + id
			site = "its own, or " + site
			format = "epochs"
		}
		if headers[i].Err != nil {
			format = "unreadable"
		}
		fmt.Fprintf(columns, "  %s\t%s\t%s\t%s\n", terminal.Printable(input.StudyPath), id, site, format)
	}
}

// WriteFailures prints why each file that will fail will do so, and counts them.
func WriteFailures(w io.Writer, inputs []schema.Input, headers []study.Glimpse) int {
	failing := 0
	for i, header := range headers {
		if header.Err == nil {
			continue
		}
		if failing++; failing == 1 {
			fmt.Fprintln(w, "\nFiles that would fail:")
		}
		for line := range strings.SplitSeq(header.Err.Error(), "\n") {
			fmt.Fprintf(w, "  %s: %s\n", terminal.Printable(inputs[i].StudyPath), terminal.Printable(line))
		}
	}
	return failing
}
