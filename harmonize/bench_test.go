package harmonize

import (
	"fmt"
	"runtime"
	"testing"

	"github.com/actibeam/actibeam/harmonize/internal/fixture"
	"github.com/actibeam/actibeam/schema"
)

// BenchmarkAnalyse is the cohort stage for ENMO at two wrists, with 1,000
// thresholds, 200 draws and 10 folds. The sums of 20 simulated people are dealt
// out under new names. It fails if the process takes 1 GiB from the system.
func BenchmarkAnalyse(b *testing.B) {
	params := quick()
	params.Search.MaxMg, params.Search.Draws = 1000, 200
	var pool []Sums
	for _, p := range sleeping8h(twoWrists(20)) {
		pool = append(pool, Reduce(params, p.Person, p.timelines()).Sums)
	}
	clear(movements)
	for _, people := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint(people), func(b *testing.B) {
			for b.Loop() {
				result, err := Analyse(params, func(yield func(Sums, error) bool) {
					for i := range people {
						sums := pool[i%len(pool)]
						if sums.ParticipantID = fmt.Sprintf("%06d", i); !yield(sums, nil) {
							return
						}
					}
				})
				if err != nil || result.Cutpoints[0].Participants != people ||
					result.Cutpoints[0].ModerateMg.Value != 110 {
					b.Fatal(result.Cutpoints, err)
				}
			}
			var memory runtime.MemStats
			if runtime.ReadMemStats(&memory); memory.Sys >= 1<<30 {
				b.Errorf("the process took %d MiB", memory.Sys>>20)
			}
			b.ReportMetric(float64(memory.Sys>>20), "MiB")
			b.ReportMetric(float64(len(encoded(b, pool[0]))), "B/person")
		})
	}
}

// BenchmarkReduce is one person's week, with three metrics at each site.
func BenchmarkReduce(b *testing.B) {
	p, week := participant{}, fixture.Movement(1, 7)
	for _, site := range []schema.Site{dominant, nondominant, schema.Hip} {
		p.devices = append(p.devices, device{
			site: site, signal: line(week, 0, 1, 1), over: fixture.Days(7), sleeps: true,
		})
	}
	timelines := p.timelines()
	for _, sites := range []int{1, 3} {
		b.Run(fmt.Sprint(sites), func(b *testing.B) {
			for b.Loop() {
				Reduce(DefaultParams(), p.Person, timelines[:sites])
			}
		})
	}
}
