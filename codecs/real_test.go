package codecs_test

import (
	"encoding/json"
	"io"
	"testing"
	"time"

	"github.com/actibeam/actibeam/codecs"
	"github.com/actibeam/actibeam/codecs/internal/decodetest"
	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
)

var open = decodetest.Opener(func(r io.ReaderAt, size int64) (schema.Decoder, error) {
	return codecs.Open(r, size, codecs.Options{})
})

func secondsAfter(t *testing.T, ns int64, layout, text string) float64 {
	t.Helper()
	want, err := time.Parse(layout, text)
	if err != nil {
		t.Fatal(err)
	}
	return time.Unix(0, ns).Sub(want).Seconds()
}

// The values in expected.json come from an independent decoder, checked against actipy 3.8.
func TestRealFilesAgreeWithExpectedValues(t *testing.T) {
	var files map[string]struct {
		Samples int64      `json:"samples"`
		First   string     `json:"first_time"`
		Last    string     `json:"last_time"`
		Gaps    int        `json:"gaps_over_1s"`
		FirstG  [3]float64 `json:"first_sample_g"`
		MeanG   [3]float64 `json:"mean_g"`
	}
	if err := json.Unmarshal(decodetest.Real(t, "expected.json"), &files); err != nil || len(files) == 0 {
		t.Fatal("no expected values: ", err)
	}
	for name, want := range files {
		t.Run(name, func(t *testing.T) {
			got := open.Must(t, decodetest.Real(t, name))
			var sum schema.Vector
			gaps := 0
			for i, v := range got.Samples {
				sum = schema.Vector{sum[0] + v[0], sum[1] + v[1], sum[2] + v[2]}
				if i > 0 && got.TimesNs[i]-got.TimesNs[i-1] > 1e9 {
					gaps++
				}
			}
			if got.Quality.Samples != want.Samples || len(got.Samples) != int(want.Samples) || gaps != want.Gaps {
				t.Errorf("%d samples (%d given) and %d gaps, want %d and %d",
					got.Quality.Samples, len(got.Samples), gaps, want.Samples, want.Gaps)
			}
			const layout = "2006-01-02T15:04:05"
			testkit.Near(t, "first time", secondsAfter(t, got.TimesNs[0], layout, want.First), 0, 0.001)
			testkit.Near(t, "last time", secondsAfter(t, got.TimesNs[len(got.TimesNs)-1], layout, want.Last), 0, 0.001)
			for axis := range 3 {
				testkit.Near(t, "first sample", got.Samples[0][axis], want.FirstG[axis], 1e-6)
				testkit.Near(t, "mean", sum[axis]/float64(len(got.Samples)), want.MeanG[axis], 1e-6)
			}
		})
	}
}
