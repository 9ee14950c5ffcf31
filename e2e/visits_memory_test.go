//go:build unix

package e2e

import (
	"fmt"
	"path/filepath"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/simulate"
	"github.com/actibeam/actibeam/schema"
)

// BenchmarkVisits measures the memory of one person's wear of 48 hourly files, and of 5 and 50 visits of a week each.
// A visit's epochs are let go before the next is read, so 50 visits should need little more than 5.
func BenchmarkVisits(b *testing.B) {
	runlocalProgram(b) // The build must not be measured.
	start := inLondon(b, 2024, time.May, 6, 0)
	wearer := simulate.FreeLiving(simulate.Routine{Seed: 1, Start: start, Length: 7 * 24 * time.Hour})
	measure := func(name string, files []simulate.File) {
		b.Run(name, func(b *testing.B) {
			studyFile := writeSimulated(b, simulate.Study{Files: files})
			for b.Loop() {
				ended := runlocal(b, 0, "run", "--study", studyFile, "--out", filepath.Join(b.TempDir(), "out"))
				b.ReportMetric(ended.peakMiB(), "peak-MiB")
			}
		})
	}
	var hourly, visits []simulate.File
	for hour := range int64(48) {
		file := perfectWristFile(fmt.Sprint(hour), "P", "1", wearer)
		file.Span = schema.Interval{StartS: start.Unix() + hour*3600, EndS: start.Unix() + (hour+1)*3600}
		hourly = append(hourly, file)
	}
	for visit := range 50 {
		visits = append(visits, perfectWristFile(fmt.Sprint(visit), "P", fmt.Sprint(visit), wearer))
	}
	measure("48 hourly files", hourly)
	measure("5 visits", visits[:5])
	measure("50 visits", visits)
}
