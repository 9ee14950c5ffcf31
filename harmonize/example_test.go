package harmonize_test

import (
	"fmt"

	"github.com/actibeam/actibeam/harmonize"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// hourAt makes an hour of one-minute epochs that rise by slope each minute.
func hourAt(id string, site schema.Site, slope float64) *timeline.Timeline {
	series := schema.NewSeries(60, []schema.Metric{schema.ENMO})
	for minute := range int64(60) {
		epoch := schema.Epoch{TimeS: 60 * minute, State: schema.Worn}
		epoch.Values[schema.ENMO] = slope * float64(minute)
		if err := series.Append(&epoch); err != nil {
			panic(err)
		}
	}
	return timeline.New(timeline.DefaultParams(), schema.Track{
		Origin: schema.NewOrigin(id, site, "epochs.csv"), Series: series,
	})
}

func Example() {
	params := harmonize.DefaultParams()
	var cohort []harmonize.Sums
	for _, id := range []string{"P1", "P2", "P3"} {
		recordings := []*timeline.Timeline{hourAt(id, schema.Hip, 2), hourAt(id, schema.WristDominant, 4)}
		cohort = append(cohort, harmonize.Reduce(params, schema.Person{ID: id}, recordings).Sums)
	}
	result, err := harmonize.Analyse(params, func(yield func(harmonize.Sums, error) bool) {
		for _, sums := range cohort {
			if !yield(sums, nil) {
				return
			}
		}
	})
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, row := range result.Harmonisation {
		fmt.Printf("%s to %s: slope %.1f over %d windows\n", row.FromSite, row.ToSite, row.Slope.Value, row.Windows)
	}
	// Output:
	// wrist_dominant to hip: slope 0.5 over 36 windows
	// hip to wrist_dominant: slope 2.0 over 36 windows
}
