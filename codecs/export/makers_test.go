package export_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/actibeam/actibeam/codecs/export"
	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
)

func TestGENEActiv(t *testing.T) {
	const rateHz = 600.0 / 7
	body := rows(1500, rateHz, geneActivRow)
	for name, text := range map[string]string{
		"as exported":         geneActiv("85.7") + body,
		"semicolons":          strings.NewReplacer(",", ";", ".", ",").Replace(geneActiv("85.7") + body),
		"bare decimal commas": strings.ReplaceAll(geneActiv("85.7")+body, ".", ","),
	} {
		t.Run(name, func(t *testing.T) {
			got := plain.Must(t, []byte(text))
			wantSignal(t, got, 1500, rateHz, exactly)
			h := got.Header
			if h.Serial != "012345" || h.SubjectCode != "007" || h.Site != schema.WristLeft ||
				h.ClockOffsetS.Value != -4*3600 || !h.ConfiguredNs.Valid {
				t.Errorf("header = %+v", h)
			}
			if got := slices.Compact(got.TemperaturesC); !slices.Equal(got, []float64{25, 26, 27, 28, 29}) {
				t.Errorf("temperatures = %v", got)
			}
		})
	}
}

func TestGENEActivPagesStampedInWholeSeconds(t *testing.T) {
	const rateHz = 200.0 / 3
	got := plain.Must(t, []byte(geneActiv("66.7")+rows(3000, rateHz, func(i int, at time.Time, v schema.Vector) string {
		return geneActivRow(i, at.Add(time.Duration(-(i/300%2)*500)*time.Millisecond), v)
	})))
	wantSignal(t, got, 3000, rateHz, exactly)
}

func TestAxivityTimeForms(t *testing.T) {
	const realHz = 98.9
	begun := export.Options{Start: "2024-03-04 23:59:50"}
	counted := export.Options{Start: begun.Start, RateHz: 100}
	for name, c := range map[string]struct {
		opts   export.Options
		rateHz float64
		time   func(i int, at time.Time) string
	}{
		"formatted": {export.Options{}, realHz, func(_ int, at time.Time) string { return at.Format(isoMs) + "," }},
		"since 1970": {
			export.Options{},
			realHz,
			func(_ int, at time.Time) string { return fmt.Sprintf("%d.%04d,", at.Unix(), at.Nanosecond()/1e5) },
		},
		"Excel": {
			export.Options{},
			realHz,
			func(_ int, at time.Time) string { return fmt.Sprintf("%.12f,", excelDays(at)) },
		},
		"MATLAB": {
			export.Options{},
			realHz,
			func(_ int, at time.Time) string { return fmt.Sprintf("%.12f,", excelDays(at)+693960) },
		},
		"seconds": {
			begun, realHz, func(_ int, at time.Time) string { return fmt.Sprintf("%.4f,", at.Sub(start).Seconds()) },
		},
		"days": {
			begun, realHz, func(_ int, at time.Time) string { return fmt.Sprintf("%.12f,", at.Sub(start).Hours()/24) },
		},
		"sample number": {counted, 100, func(i int, _ time.Time) string { return fmt.Sprintf("%d,", i) }},
		"none":          {counted, 100, func(int, time.Time) string { return "" }},
	} {
		for _, gyroscope := range []string{"", ",0.274658,-0.503540,15.769958"} {
			t.Run(name+gyroscope, func(t *testing.T) {
				text := rows(5000, c.rateHz, func(i int, at time.Time, v schema.Vector) string {
					return c.time(i, at) + axes(v, 1, ",") + gyroscope
				})
				got := with(c.opts).Must(t, []byte(text))
				wantSignal(t, got, 5000, c.rateHz, 1.1e6)
				if h := got.Header; h.Maker != schema.Axivity || h.RateHz != 100 || h.ClockOffsetS.Valid {
					t.Errorf("header = %+v", h)
				}
				if c.opts.Start != "" {
					wantRefusal(t, export.Options{}, text, nil, "start")
				}
			})
		}
	}
}

func TestAxivityRawUnits(t *testing.T) {
	for _, perG := range []float64{256, 4096} {
		got := plain.Must(t, []byte(rows(500, 12.5, func(_ int, at time.Time, v schema.Vector) string {
			return fmt.Sprintf("%s,%.0f,%.0f,%.0f", at.Format(isoMs), v[0]*perG, v[1]*perG, v[2]*perG)
		})))
		testkit.Near(t, "z", got.Samples[7][2], sample(7)[2], 0.5/perG)
		if got.Header.RateHz != 12.5 || !got.Warned(fmt.Sprintf("1/%g g", perG)) {
			t.Errorf("%+v, %q", got.Header, got.Quality.Warnings)
		}
	}
}

func TestOmconvert(t *testing.T) {
	for _, text := range []string{
		"Time,Accel-X (g), Accel-Y (g), Accel-Z (g), Gyro-X (d/s)\n" +
			strings.ReplaceAll(rows(300, 30, timed(isoMs)), "\n", ",3.5\n"),
		strings.Replace(usHeader, "ActiLife v6.13.4", "omconvert v1", 1) + rows(300, 30, untimed),
	} {
		got := plain.Must(t, []byte(text))
		if wantSignal(t, got, 300, 30, exactly); got.Header.Maker != schema.Axivity || got.Header.RangeG.Valid {
			t.Errorf("header = %+v", got.Header)
		}
	}
}

func TestActivPAL(t *testing.T) {
	const newer = "sep=;\nTime;Sample index;X;Y;Z\n"
	// The device is still from 5 s to 7 s, and from 10 s to 40 s.
	repeats := func(i int) bool { return i > 100 && i < 140 || i > 200 && i < 800 }
	write := func(format string, zero, perG float64, compressed bool) string {
		var last schema.Vector
		return rows(1000, 20, func(i int, at time.Time, v schema.Vector) string {
			if !repeats(i) {
				last = v
			} else if compressed {
				return ""
			}
			return fmt.Sprintf(format, excelDays(at), i, zero+last[0]*perG, zero+last[1]*perG, zero+last[2]*perG)
		})
	}
	for name, c := range map[string]struct {
		text, gaps   string
		perG, rangeG float64
	}{
		"older": {
			write("%.10[1]f,%.0[3]f,%.0[4]f,%.0[5]f", 127, 63, false) +
				fmt.Sprintf("%.10f,0,0,0\n", excelDays(start.Add(50*time.Second))),
			"zeros 50.0-50.0",
			63,
			2,
		},
		"10 bits":    {newer + write("%.10f;%d;%.0f;%.0f;%.0f", 512, 128, false), "", 128, 4},
		"g":          {newer + write("%.10f;%d;%.3f;%.3f;%.3f", 0, 1, false), "", 1000, 0},
		"compressed": {newer + write("%.10f;%d;%.0f;%.0f;%.0f", 127, 63, true), "idle_sleep 10.1-40.0", 63, 2},
	} {
		t.Run(name, func(t *testing.T) {
			got := plain.Must(t, []byte(c.text))
			h := got.Header
			if h.Maker != schema.ActivPAL || h.Site != schema.Thigh || h.RateHz != 20 || h.RangeG.Value != c.rangeG ||
				got.GapsSince(start) != c.gaps {
				t.Errorf("header %+v, gaps %q", h, got.GapsSince(start))
			}
			for i, want := range map[int]schema.Vector{7: sample(7), 139: sample(100), 140: sample(140)} {
				testkit.Near(t, "time", float64(got.TimesNs[i]-start.UnixNano()), float64(i)*50e6, 0)
				testkit.Near(t, "x", got.Samples[i][0], want[0], math.Nextafter(0.5/c.perG, 1))
			}
		})
	}
}

func TestFlawedFirstRowDoesNotShiftTheColumns(t *testing.T) {
	for _, flaw := range []string{"", "NaN", "#DIV/0!"} {
		body := strings.ReplaceAll(rows(300, 100, timed(isoMs)), "\n", ",0.3,0.2,0.9\n")
		first := start.Add(-10*time.Millisecond).Format(isoMs) + "," + flaw + ",0,1,0.3,0.2,0.9\n"
		wantSignal(t, plain.Must(t, []byte(first+body)), 300, 100, exactly)
	}
}
