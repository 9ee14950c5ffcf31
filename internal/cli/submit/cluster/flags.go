package cluster

import (
	"flag"
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

// withheld are Beam's flags for a worker, those that the command has its own form of, and those
// that make no sense for a batch job whose plan is written when it is submitted.
var withheld = []string{
	"worker", "id", "logging_endpoint", "control_endpoint", "semi_persist_dir", "options",
	"runner", "async", "execute_async", "beam_strict", "template_location", "update", "transform_name_mapping",
}

// shown are Beam's flags that most users need, with what they mean here.
var shown = map[string]string{
	"endpoint":         "flink, portable: the job server's `HOST:PORT`",
	"parallelism":      "flink: how many recordings are processed at once",
	"environment_type": "flink, portable: how workers start: PROCESS (default), DOCKER, EXTERNAL or LOOPBACK",
	"environment_config": "flink, portable: for PROCESS, the path of submit on the workers (default: this one's); " +
		"else as in Beam",
	"project":               "dataflow: the Google Cloud project",
	"region":                "dataflow: the region, which should be the buckets' own",
	"staging_location":      "dataflow: a gs:// folder for the worker program and the graph",
	"service_account_email": "dataflow: the workers' service account",
	"max_num_workers":       "dataflow: the most machines to use",
	"no_use_public_ips":     "dataflow: give workers no public address",
	"dry_run":               "dataflow: print the job, and neither send it nor touch the output",
	"worker_binary":         "the Linux build of submit that is sent to workers (default: from this release)",
}

// beamFlag sets one of Beam's flags in the way that makes Beam pass it on.
type beamFlag struct {
	pflag.Value
	name string
}

func (f beamFlag) Set(value string) error { return flag.Set(f.name, value) }

// BindFlags adds the options, and Beam's own, to a command's flags.
// Beam's may be spelt with hyphens or underscores.
func (o *Options) BindFlags(flags *pflag.FlagSet) {
	flags.StringVar(&o.Runner, "runner", "", "where to run: dataflow, flink or portable")
	flags.BoolVar(&o.Detach, "detach", false, "print the job's id and leave it to finish by itself")
	flags.StringToStringVar(&o.RunnerOptions, "runner-option", nil,
		"flink, portable: an option of the runner, as `NAME=VALUE`")
	flag.VisitAll(func(original *flag.Flag) {
		if slices.Contains(withheld, original.Name) || flags.Lookup(original.Name) != nil {
			return
		}
		passed := pflag.PFlagFromGoFlag(original)
		passed.Value = beamFlag{passed.Value, original.Name}
		if usage, ok := shown[original.Name]; ok {
			passed.Usage = usage
		} else {
			passed.Hidden = true
		}
		flags.AddFlag(passed)
	})
	flags.SetNormalizeFunc(func(_ *pflag.FlagSet, name string) pflag.NormalizedName {
		underscored := strings.ReplaceAll(name, "-", "_")
		switch {
		case underscored == "async" || underscored == "execute_async":
			return "detach"
		case flag.Lookup(underscored) != nil:
			return pflag.NormalizedName(underscored)
		}
		return pflag.NormalizedName(name)
	})
}

// beamOption returns the value of a flag that Beam does not export.
func beamOption(name string) string { return flag.Lookup(name).Value.String() }
