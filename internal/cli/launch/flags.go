// Package launch is what `runlocal run` and `submit` share: the flags of a
// study, the checks before any work, and the summary afterwards.
package launch

import (
	"time"

	"github.com/spf13/cobra"

	"github.com/actibeam/actibeam/codecs/columnar"
	"github.com/actibeam/actibeam/pipelines/study"
	"github.com/actibeam/actibeam/schema"
)

// Flags holds the flags of a study.
type Flags struct {
	Out, Study, BillingProject       string
	Quiet                            bool
	Prune, TrustReceipts, CopyInputs bool

	overrides       study.Overrides
	epochS, workers int
	// patience is that of the settings, once they have been read.
	patience time.Duration
}

// Bind adds the flags to a command.
func (f *Flags) Bind(cmd *cobra.Command) {
	flags := cmd.Flags()
	o := &f.overrides
	flags.SortFlags = false
	flags.StringVar(&f.Out, "out", "", "output `folder` or gs:// URL; running into it again resumes")
	flags.StringVar(&f.Study, "study", "", "study `file` (study.yaml), which these flags override")
	flags.StringVar(&o.Manifest, "manifest", "", "`table` of each file's participant, site, visit and wear dates")
	flags.StringVar(&o.Pattern, "pattern", "",
		"`pattern` of the files' names, with {id}, {site}, {visit}, * for any other part and / for folders")
	flags.StringVar(&o.Participants, "participants", "", "`table` of age, sex, height, weight and handedness")
	flags.StringVar(&o.Diary, "diary", "", "`table` of bed times, wake times and naps")
	flags.StringVar(&o.Timezones, "timezones", "",
		"`table` of the times from which a wearer lived in another time zone")
	flags.StringVar(&o.ActivityDiary, "activity-diary", "",
		"`table` of each person's segments of the day, such as school or work")
	flags.StringVar(&o.Corrections, "corrections", "",
		"`table`, or folder of tables, that mends nights, marks wear, or drops nights or days")
	flags.StringVar(&o.Calorimetry, "calorimetry", "",
		"`table` of breaths from indirect calorimetry, or of metabolic carts' exports")
	flags.StringVar(&o.ActivityTimes, "activity-times", "", "`table` of the activities' times in those exports")
	flags.StringVar(&o.DLW, "dlw", "", "`table` of doubly labelled water results, or doses and enrichments")
	flags.StringVar(&o.Protocol, "protocol", "",
		"follow a `paper`: migueles2019, vanloo2018 or white2019 (default: current GGIR)")
	flags.StringVar(&o.Site, "site", "", "`site` of the files that the manifest does not place, such as wrist_dominant")
	flags.StringVar(&o.Timezone, "timezone", "", "`zone` where the devices were worn, such as Europe/London")
	flags.StringVar(&o.DeviceTimezone, "device-timezone", "",
		"`zone` where the devices were set up, if it is another; it overrides a file's header")
	flags.IntVar(&f.epochS, "epoch", study.DefaultSettings().Recording.EpochS, "length of an epoch, 1 to 60 `seconds`")
	flags.StringVar(&o.Metrics, "metrics", "",
		"`list` from enmo,enmoa,lfenmo,mad,bfen,hpfvm,angle,counts,steps,posture,mims,angle_x,angle_y, or all "+
			"(default: those before mims)")
	flags.BoolVar(&o.NoCalibration, "no-calibration", false, "leave the samples as the device stored them")
	flags.StringVar(&o.Window, "window", "", "`length` of the clock windows on which sites are joined (default 5m)")
	flags.StringVar(&o.Format, "format", "", "`format` of the tables: parquet (default) or arrow")
	flags.StringVar(&o.DateOrder, "date-order", "",
		"`order` of day and month in tables that leave it in doubt: dmy or mdy")
	flags.StringVar(&o.SavedCalibrations, "saved-calibrations", "",
		"earlier output `folder`, or table, with coefficients for devices that cannot be calibrated")
	flags.StringVar(&o.SavedEquations, "saved-equations", "",
		"earlier output `folder`, or table, with equations between sites to apply")
	flags.StringVar(&o.SavedCutpoints, "saved-cutpoints", "",
		"earlier output `folder`, or table, with cut-points to use")
	flags.StringVar(&o.SavedMaps, "saved-maps", "",
		"earlier output `folder`, or table, with equipercentile maps to apply")
	flags.IntVar(&f.workers, "workers", 0,
		"`number` of files in flight in one process (default: one for each core; 1 on a cluster)")
	flags.BoolVar(&f.Prune, "prune", false,
		"delete the decoded work that the output keeps of recordings that are not in this run")
	flags.BoolVar(&f.TrustReceipts, "trust-receipts", false,
		"reuse decoded files without opening them, and stop if a --part is missing")
	flags.BoolVar(&f.CopyInputs, "copy-inputs", false,
		"copy each file to local disk (TMPDIR) before decoding it, for network mounts")
	flags.StringVar(&f.BillingProject, "billing-project", "",
		"Google Cloud `project` that pays for requester-pays buckets")
	flags.StringVar(&o.Patience, "patience", "",
		"`length` of time to wait for throttled or failing storage (default: 2m for Cloud Storage, 10s for a disk)")
	flags.BoolVarP(&f.Quiet, "quiet", "q", false, "print only errors and failed files")

	Complete(cmd, "protocol", study.Protocols()...)
	Complete(cmd, "site", schema.AllSites()...)
	Complete(cmd, "format", columnar.Parquet, columnar.Arrow)
	Complete(cmd, "date-order", "dmy", "mdy")
}

// Complete offers a flag's values to the shell. It panics if the command lacks the flag.
func Complete[T ~string](cmd *cobra.Command, flag string, values ...T) {
	choices := make([]string, len(values))
	for i, value := range values {
		choices[i] = string(value)
	}
	offer := cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)
	if err := cmd.RegisterFlagCompletionFunc(flag, offer); err != nil {
		panic(err)
	}
}
