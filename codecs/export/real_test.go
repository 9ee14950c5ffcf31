package export_test

import (
	"io"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/actibeam/actibeam/codecs"
	"github.com/actibeam/actibeam/codecs/internal/decodetest"
	"github.com/actibeam/actibeam/schema"
)

var anyFile = decodetest.Opener(func(r io.ReaderAt, size int64) (schema.Decoder, error) {
	return codecs.Open(r, size, codecs.Options{})
})

// The expected values are those of each file's own first row and length.
func TestRealExports(t *testing.T) {
	for name, want := range map[string]struct {
		format, first string
		rateHz        float64
		samples       int
		sample        schema.Vector
	}{
		"actilife-resaved.csv": {
			"actilife_csv", "2017-12-09 15:00:00.000", 100, 400, schema.Vector{-0.035, 0, 1.012},
		},
		"actilife-timestamps.csv": {
			"actilife_csv", "2018-06-14 12:08:39.725", 40, 4989, schema.Vector{-0.009, -0.053, -0.988},
		},
		"activpal.csv": {
			"activpal_csv", "2018-06-14 13:41:39.050", 20, 5000, schema.Vector{-15.0 / 63, 13.0 / 63, -69.0 / 63},
		},
		"geneactiv.export.csv": {
			"geneactiv_csv", "2019-08-06 10:25:50.000", 50, 8400, schema.Vector{-0.4264, 0.7279, 0.5089},
		},
	} {
		got := plain.Must(t, decodetest.Real(t, name))
		first := time.Unix(0, got.TimesNs[0]).UTC().Format(isoMs)
		if first != want.first || got.Header.Format != want.format ||
			got.Header.RateHz != want.rateHz || len(got.Samples) != want.samples || got.Samples[0] != want.sample ||
			got.Runs != 1 {
			t.Errorf("%s: %+v, %d samples in %d runs from %v at %s",
				name, got.Header, len(got.Samples), got.Runs, got.Samples[0], first)
		}
	}
}

func TestRealExportsMatchTheirDeviceFiles(t *testing.T) {
	// ActiLife rounds to three decimals. Axivity's exporter rounds to six, and times its rows within about 20 ms.
	for _, c := range []struct {
		device, export    string
		toleranceG, lateS float64
		// lacks is a sample whose row is not in the export, or -1.
		lacks int
	}{
		{"link-idle.gt3x", "link-idle.export.csv.gz", 0.000501, 1e-8, -1},
		{"nhanes-layout.gt3x", "nhanes-layout.export.csv", 0.000501, 1e-8, -1},
		{"ax3.cwa", "ax3.export.csv", 1e-6, 0.02, 22},
		{"ax6.cwa", "ax6.export.csv", 1e-6, 0.02, -1},
	} {
		want := anyFile.Must(t, decodetest.Real(t, c.device))
		got := anyFile.Must(t, decodetest.Real(t, c.export))
		if c.lacks >= 0 {
			want.Samples = slices.Delete(want.Samples, c.lacks, c.lacks+1)
			want.TimesNs = slices.Delete(want.TimesNs, c.lacks, c.lacks+1)
		}
		if len(want.Samples) != len(got.Samples) || got.Runs != want.Runs ||
			got.Header.RangeG.Or(8) != want.Header.RangeG.Value {
			t.Fatalf("%s: %d samples in %d runs, range %v; want %d in %d, range %v", c.export, len(got.Samples),
				got.Runs, got.Header.RangeG, len(want.Samples), want.Runs, want.Header.RangeG)
		}
		for i, v := range got.Samples {
			w := want.Samples[i]
			lateS := float64(got.TimesNs[i]-want.TimesNs[i]) / 1e9
			if max(math.Abs(v[0]-w[0]), math.Abs(v[1]-w[1]), math.Abs(v[2]-w[2])) > c.toleranceG ||
				math.Abs(lateS) > c.lateS {
				t.Fatalf("%s: sample %d is %v and %g s late, want %v", c.export, i, v, lateS, w)
			}
		}
	}
}
