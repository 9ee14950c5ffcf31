package export_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/actibeam/actibeam/codecs/export"
	"github.com/actibeam/actibeam/codecs/internal/decodetest"
	"github.com/actibeam/actibeam/schema"
)

// fuzz holds the decoder to its promises, with and without a start and a rate from the user.
func fuzz(f *testing.F, seeds ...string) {
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, opts := range []export.Options{{}, {Start: "2024-03-04 10:00:00", RateHz: 20}} {
			if _, err := with(opts).Try(data); errors.Is(err, decodetest.ErrBroken) {
				t.Fatal(err)
			}
		}
	})
}

func FuzzActiLife(f *testing.F) {
	fuzz(f, usHeader+actiLifeNames+strings.Repeat("0,0,1\n", 70)+"0,0,0\n"+rows(4, 30, untimed),
		usHeader+rows(8, 30, timed("1/2/2006 15:04:05.000")),
		usHeader+strings.ReplaceAll(rows(8, 30, timed("1/2/2006 15:04:05.000")), ".", ","))
}

func FuzzGENEActiv(f *testing.F) {
	text := strings.TrimSpace(geneActiv("50")) + "\n" + rows(8, 50, geneActivRow)
	fuzz(f, text, strings.ReplaceAll(text, ".", ","))
}

func FuzzAxivity(f *testing.F) {
	fuzz(f, rows(12, 98.9, timed(isoMs)), rows(12, 100, untimed),
		rows(12, 100, func(_ int, at time.Time, v schema.Vector) string {
			return fmt.Sprintf("%.4f,%s", float64(at.UnixMilli())/1000, axes(v, 256, ","))
		}))
}

func FuzzActivPAL(f *testing.F) {
	fuzz(f, rows(8, 20, func(i int, at time.Time, _ schema.Vector) string {
		return fmt.Sprintf("%.10f,%d,130,62", excelDays(at), 120+i)
	}),
		"sep=;\nTime;Uncompressed sample index;X;Y;Z\n"+rows(8, 2, func(i int, at time.Time, _ schema.Vector) string {
			return fmt.Sprintf("%.10f;%d;510;512;640", excelDays(at), 10*i)
		}))
}

func FuzzTable(f *testing.F) {
	fuzz(f, "time,x,y,z\n"+rows(12, 50, timed(time.RFC3339Nano)), "time,x,y,z\n"+rows(30, 8, timed(time.DateTime)),
		"Time,Date,x,y,z\ns,,g,g,g\n"+rows(8, 50, timed("15:04:05.000,02/01/06")),
		"t;ax;ay;az;temp\n0;0;0;1;20\n0,05;\"0,1\";1e-2;1;21\n0,1;NA;0;1;\n")
}

func FuzzParquet(f *testing.F) { fuzz(f, string(parquetOf(f, 8, stamped))) }
