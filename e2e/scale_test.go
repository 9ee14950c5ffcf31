//go:build unix

package e2e

import (
	"fmt"
	"path/filepath"
	"runtime"
	"syscall"
	"testing"
	"time"
)

// BenchmarkScale runs 1,000 and then 10,000 recordings of ten minutes. The second should cost about
// ten times the first, in under 500 MiB, and DuckDB should query its days in about a second.
func BenchmarkScale(b *testing.B) {
	runlocalProgram(b) // The build must not be measured.
	for _, people := range []int{1000, 10_000} {
		b.Run(fmt.Sprint(people), func(b *testing.B) {
			c := newCohort(b, people, 10*time.Minute)
			var out string
			var ended outcome
			for b.Loop() {
				out = b.TempDir()
				ended = c.run(0, out)
			}
			wantCounts(b, ended, out, people, 0, 0)
			b.ReportMetric((ended.process.UserTime() + ended.process.SystemTime()).Seconds(), "cpu-s")
			b.ReportMetric(ended.peakMiB(), "peak-MiB")

			db := newDatabase(b)
			started := time.Now()
			db.want("SELECT count(DISTINCT participant_id), sum(valid_hours) > 0 FROM "+tableIn(out, "days"),
				fmt.Sprint(people, "|true"))
			b.ReportMetric(time.Since(started).Seconds(), "days-query-s")
			b.ReportMetric(float64(len(filesIn(b, filepath.Join(out, "days")))), "days-files")
		})
	}
}

// peakMiB is the most memory that the process held, or that the test did before starting it.
func (o outcome) peakMiB() float64 {
	peak := float64(o.process.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS == "darwin" {
		return peak / (1 << 20)
	}
	return peak / (1 << 10)
}
