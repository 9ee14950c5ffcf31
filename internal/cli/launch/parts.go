package launch

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/actibeam/actibeam/internal/cli/exit"
	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/phrase"
	"github.com/actibeam/actibeam/pipelines"
)

// CheckParts names the parts of a job array that are missing from the output folder. The run will
// do their work, and this warns of that. With --trust-receipts it must not, and this is an error.
func (f *Flags) CheckParts(cmd *cobra.Command, job pipelines.Job) error {
	shortfall, err := Ingest(job).Shortfall(f.Context(cmd), job.Plan.Inputs)
	if err != nil {
		return err
	}
	if shortfall.NoWork && job.TrustReceipts {
		return exit.With(exit.WrongInput,
			fmt.Errorf("no part has decoded any of these files into %s with these settings: "+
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
			"%s\nRepeat those parts, or leave out --trust-receipts to decode the files in this run",
			strings.Join(faults, "\n")))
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
