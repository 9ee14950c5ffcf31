package stage

import (
	"fmt"
	"syscall"
	"testing"
	"time"

	"github.com/actibeam/actibeam/harmonize"
	"github.com/actibeam/actibeam/schema"
)

// usage returns the CPU time and the peak memory of the process so far.
func usage(b *testing.B) (cpu time.Duration, peakMiB int64) {
	var used syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &used); err != nil {
		b.Fatal(err)
	}
	return time.Duration(used.Utime.Nano() + used.Stime.Nano()), used.Maxrss >> 10
}

// BenchmarkCohort is the cohort stage at the default settings, for a week at three sites, from
// the stashed sums to the Parquet tables. The sums of 24 simulated people are dealt out under new
// names. It fails if 100,000 people would take over 10 CPU minutes in all, or over a minute in
// one element, or if the process takes 1 GiB. 100,000 people need about 10 GB of temporary disk.
func BenchmarkCohort(b *testing.B) {
	params := harmonize.DefaultParams()
	var pool []harmonize.Sums
	for person := range uint64(24) {
		pool = append(pool, threeSites(params, person, 7))
	}
	for _, people := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint(people), func(b *testing.B) {
			for b.Loop() {
				measureCohort(b, params, pool, people)
			}
		})
	}
}

func measureCohort(b *testing.B, params harmonize.Params, pool []harmonize.Sums, people int) {
	c := newSimulatedCohort(b, params, pool)
	c.people = people
	c.perShard = largestShard
	scale := 100_000 / float64(people)
	var totalS, longestS float64
	stepsS := map[string]float64{}
	run := c.element
	c.element = func(step string, work func() error) {
		before, _ := usage(b)
		run(step, work)
		after, _ := usage(b)
		seconds := (after - before).Seconds()
		totalS += seconds
		stepsS[step] += seconds
		if step == "task" { // the only elements that grow with the cohort
			seconds *= scale
		}
		longestS = max(longestS, seconds)
	}
	c.run(b.Context(), b)
	_, peakMiB := usage(b)
	for step, seconds := range stepsS {
		b.ReportMetric(seconds, step+"-CPU-s")
	}
	b.ReportMetric(totalS*scale/60, "CPU-min/100k")
	b.ReportMetric(longestS, "longest-element-s/100k")
	b.ReportMetric(float64(peakMiB), "MiB")
	if totalS*scale > 600 || longestS > 60 || peakMiB >= 1024 {
		b.Errorf("for 100,000 people: %.0f CPU seconds, %.0f in one element; and %d MiB",
			totalS*scale, longestS, peakMiB)
	}
	if set := readTable(b, c.Folder, schema.Cutpoints)[0]; set.Participants != people || !set.ModerateLower.Valid {
		b.Errorf("got %+v", set)
	}
}
