package export_test

import (
	"bytes"
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/parquet-go/parquet-go"
	"pgregory.net/rapid"

	"github.com/actibeam/actibeam/codecs/export"
	"github.com/actibeam/actibeam/codecs/internal/refusal"
	"github.com/actibeam/actibeam/schema"
)

func TestAnyTableOfSamples(t *testing.T) {
	counted := export.Options{Start: "2024-03-04 23:59:50", RateHz: 50}
	for name, c := range map[string]struct {
		opts  export.Options
		names string
		row   func(i int, at time.Time, v schema.Vector) string
	}{
		"usual names": {export.Options{}, "Study 4\n\ntimestamp,acc_x,acc_y,acc_z", timed(time.RFC3339Nano)},
		"named columns": {
			export.Options{XColumn: "fore", YColumn: "Side", ZColumn: "up", TimeColumn: "when", Unit: export.MilliG},
			"up,note,fore,side,when",
			func(_ int, at time.Time, v schema.Vector) string {
				return fmt.Sprintf(`%.0f,"a, b",%.0f,%.0f,%s`, v[2]*1000, v[0]*1000, v[1]*1000, at.Format(isoMs))
			}},
		"numbered columns": {
			export.Options{XColumn: "2", YColumn: "3", ZColumn: "4", Start: counted.Start, RateHz: 50}, "",
			func(_ int, _ time.Time, v schema.Vector) string { return "7," + axes(v, 1, ",") }},
		"unit in the names": {export.Options{}, "time_ms\tX (m/s²)\tY (m/s²)\tZ (m/s²)\tgx\tgy\tgz",
			func(_ int, at time.Time, v schema.Vector) string {
				return fmt.Sprintf("%d\t%s\t1\t2\t3", at.UnixMilli(), axes(v, 9.80665, "\t"))
			}},
		"row of units": {
			counted, "x,y,z\nmg,mg,mg", func(_ int, _ time.Time, v schema.Vector) string { return axes(v, 1000, ",") },
		},
		"exponents": {counted, "x,y,z", func(_ int, _ time.Time, v schema.Vector) string {
			return fmt.Sprintf("%.18e, %+E ,%e", v[0], v[1], v[2])
		}},
		"nanoseconds": {export.Options{}, "t,x,y,z",
			func(_ int, at time.Time, v schema.Vector) string {
				return fmt.Sprint(at.UnixNano(), ",", axes(v, 1, ","))
			}},
		"elapsed": {export.Options{Start: counted.Start}, "time,x,y,z",
			func(i int, _ time.Time, v schema.Vector) string { return fmt.Sprint(40000+20*i, ",", axes(v, 1, ",")) }},
		"day first":     {export.Options{}, "time,x,y,z", timed("02/01/2006 15:04:05.000")},
		"month first":   {export.Options{}, "time,x,y,z", timed("01/02/2006 03:04:05.000 PM")},
		"year first":    {export.Options{}, "time,x,y,z", timed("06/01/02 15:04:05.000")},
		"date, time":    {export.Options{}, "Date,Time,X,Y,Z", timed("02.01.2006,15:04:05.000")},
		"time, date":    {export.Options{}, "Time,Date,X,Y,Z", timed("15:04:05.000,2006-01-02")},
		"to the second": {export.Options{}, "time,x,y,z", timed(time.DateTime)},
		"spaces": {
			export.Options{},
			"",
			func(_ int, at time.Time, v schema.Vector) string { return at.Format(isoMs) + "  " + axes(v, 1, " ") },
		},
		"row names from R": {
			counted,
			`"x","y","z"`,
			func(i int, _ time.Time, v schema.Vector) string { return fmt.Sprintf(`"%d",%s`, i+1, axes(v, 1, ",")) },
		},
		"times to be passed": {
			export.Options{TimeColumn: "none", Start: counted.Start, RateHz: 50},
			"time,x,y,z",
			timed("2001-01-01 00:00:00"),
		},
	} {
		t.Run(name, func(t *testing.T) {
			wantSignal(t, with(c.opts).Must(t, []byte(c.names+"\n"+rows(1000, 50, c.row))), 1000, 50, exactly)
		})
	}
}

func TestOffsetsKeepOneClock(t *testing.T) {
	// The clocks go forward after the first two seconds.
	got := plain.Must(t, []byte("time,x,y,z\n"+rows(200, 50, func(i int, at time.Time, v schema.Vector) string {
		return timed(time.RFC3339Nano)(i, at.Add(-time.Hour).In(time.FixedZone("", 3600*(1+i/100))), v)
	})))
	if wantSignal(t, got, 200, 50, exactly); got.Header.ClockOffsetS != schema.Known(3600) {
		t.Errorf("header = %+v", got.Header)
	}
}

func TestTablesThatCannotBeTrusted(t *testing.T) {
	inUnit := func(perG float64) string {
		return "time,x,y,z\n" + rows(200, 50, func(_ int, at time.Time, v schema.Vector) string {
			return at.Format(isoMs) + "," + axes(v, perG, ",")
		})
	}
	good := inUnit(1)
	for _, c := range []struct {
		opts  export.Options
		text  string
		kind  error
		words string
	}{
		{export.Options{}, inUnit(1000), nil, "set unit to mg"},
		{export.Options{Unit: export.G}, inUnit(9.81), nil, "set unit to m/s2"},
		{export.Options{Unit: export.MetresPerSecondSquared}, good, nil, "set unit to g"},
		{export.Options{}, inUnit(0.05), nil, "must include gravity"},
		{
			export.Options{Start: "2024-03-04", RateHz: 50},
			"x,y,z\n" + strings.Repeat("0,0,0\n", 30000) + strings.Repeat("0,3,9.4\n", 100),
			nil,
			"set unit to m/s2",
		},
		{
			export.Options{Start: "2024-03-04", RateHz: 50, Unit: export.MilliG},
			"x;y;z\n" + strings.Repeat("12;-40;998\n12;-40;1.002\n12;-40;999\n", 50),
			nil,
			"thousands",
		},
		{export.Options{}, "site,time,x,y,z\n" + rows(600, 50, func(i int, at time.Time, v schema.Vector) string {
			return []string{"hip,", "thigh,"}[i/550] + timed(isoMs)(i, at, v)
		}), nil, `column "site" changes`},
		{export.Options{RateHz: 100}, good, nil, "times show 50 Hz"},
		{export.Options{TimeColumn: "when"}, good, nil, `time_column is "when"`},
		{export.Options{}, "x,y,z\n" + rows(200, 50, untimed), nil, "give start and rate_hz"},
		{export.Options{}, "time,x,y,z\n" + rows(200, 50, timed("02/01/2006 15:04:05.000")), nil, "date_order"},
		{export.Options{}, good + "2054-03-04 10:00:00.000,0,0,1\n", refusal.ErrLimit, "2054-03-04"},
		{export.Options{}, good + good[len("time,x,y,z\n"):], refusal.ErrDamaged, "a file of its own"},
		{export.Options{}, strings.Replace(good, "x,y,z", "fore,side,up", 1), export.ErrUnrecognised, "x_column"},
		{export.Options{}, "id,age,height_cm,weight_kg\n1,40,170,70\n2,50,160,60\n", export.ErrUnrecognised, `"age"`},
		{export.Options{}, "Devices 1 2 3 were returned late.\nAsk for them.\n", export.ErrUnrecognised, ""},
		{export.Options{}, "", export.ErrUnrecognised, ""},
	} {
		t.Run(c.words, func(t *testing.T) { wantRefusal(t, c.opts, c.text, c.kind, c.words) })
	}
}

func TestRowsOutOfTurn(t *testing.T) {
	row := timed(isoMs)
	got := plain.Must(t, []byte("time,x,y,z\n"+rows(1000, 50, func(i int, at time.Time, v schema.Vector) string {
		switch {
		case i == 100:
			return row(i, at.AddDate(30, 0, 0), v)
		case i == 200:
			return row(i, at, v) + "\n" + row(i, at, v)
		case i == 300:
			return row(i, at.Add(-time.Minute), v)
		case i == 400:
			return at.Format(isoMs) + ",NA,NA,NA"
		case i >= 500:
			return row(i, at.Add(time.Hour), v)
		}
		return row(i, at, v)
	})))
	q := got.Quality
	if q.Samples != 997 || q.Damaged != 1 || q.Duplicates != 1 || q.Backdated != 1 || len(q.Warnings) != 5 ||
		!got.Warned("daylight-saving") {
		t.Errorf("quality = %+v", q)
	}
	if gaps := got.GapsSince(start); gaps != "unknown 8.0-8.0, unknown 10.0-3610.0" {
		t.Errorf("gaps = %s", gaps)
	}
}

func TestUnevenTimesAreFollowed(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		stepsMs := rapid.SliceOfN(rapid.IntRange(12, 28), 50, 1500).Draw(t, "steps")
		text := "time,x,y,z\n"
		at := start
		want := []int64{}
		var body strings.Builder
		for i, step := range stepsMs {
			body.WriteString(timed(isoMs)(i, at, sample(i)) + "\n")
			want = append(want, at.UnixNano())
			at = at.Add(time.Duration(step) * time.Millisecond)
		}
		got := plain.Must(t, []byte(text+body.String()))
		if len(got.TimesNs) != len(want) || got.Runs != 1 {
			t.Fatalf("%d samples in %d runs, want %d in one", len(got.TimesNs), got.Runs, len(want))
		}
		for i, timeNs := range got.TimesNs {
			if math.Abs(float64(timeNs-want[i])) > 10e6 || got.Samples[i] != sample(i) {
				t.Fatalf("sample %d is %d ns late", i, timeNs-want[i])
			}
		}
	})
}

func parquetOf[Row any](t testing.TB, n int, row func(i int, at time.Time, v schema.Vector) Row) []byte {
	var file bytes.Buffer
	all := make([]Row, n)
	for i := range all {
		all[i] = row(i, start.Add(time.Duration(i)*20*time.Millisecond), sample(i))
	}
	if err := parquet.Write(&file, all, parquet.MaxRowsPerRowGroup(1500)); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

type stampedRow struct {
	Time    time.Time `parquet:"time,timestamp(microsecond)"`
	X, Y, Z float32
}

func stamped(_ int, at time.Time, v schema.Vector) stampedRow {
	return stampedRow{at, float32(v[0]), float32(v[1]), float32(v[2])}
}

func TestParquet(t *testing.T) {
	got := plain.Must(t, parquetOf(t, 4000, stamped))
	if wantSignal(t, got, 4000, 50, exactly); got.Header.ClockOffsetS != schema.Known(0) {
		t.Errorf("header = %+v", got.Header)
	}

	type textRow struct {
		Time    string
		X, Y, Z float64
	}
	wantSignal(t, plain.Must(t, parquetOf(t, 4000, func(_ int, at time.Time, v schema.Vector) textRow {
		return textRow{at.Format(isoMs), v[0], v[1], v[2]}
	})), 4000, 50, exactly)

	type sparseRow struct{ A, B, C *int32 }
	opts := export.Options{
		XColumn: "A",
		YColumn: "B",
		ZColumn: "C",
		Unit:    export.MilliG,
		RateHz:  50,
		Start:   "2024-03-04 23:59:50",
	}
	got = with(opts).Must(t, parquetOf(t, 4000, func(i int, _ time.Time, v schema.Vector) sparseRow {
		if i >= 100 && i < 150 {
			return sparseRow{}
		}
		return sparseRow{
			new(int32(math.Round(v[0] * 1000))),
			new(int32(math.Round(v[1] * 1000))),
			new(int32(math.Round(v[2] * 1000))),
		}
	}))
	if gaps := got.GapsSince(start); gaps != "unknown 2.0-3.0" || got.Samples[100] != sample(150) {
		t.Errorf("gaps = %s, then %v", gaps, got.Samples[100])
	}
	wantRefusal(t, export.Options{}, string(parquetOf(t, 4000, stamped)[:9000]), refusal.ErrDamaged, "cut short")
}

func TestParquetOfTwoPeopleIsRefused(t *testing.T) {
	type plainRow struct {
		Participant string    `parquet:"participant_id,optional,dict"`
		Time        time.Time `parquet:"time,timestamp(microsecond)"`
		X, Y, Z     float64
	}
	type textRow struct {
		Participant string `parquet:"participant_id,optional"`
		Time        string
		X, Y, Z     float64
	}
	// The second person's rows start a row group. Some rows name no one.
	for _, second := range []string{"A", "B"} {
		who := func(i int) string {
			switch {
			case i%7 == 0:
				return ""
			case i < 1500:
				return "A"
			}
			return second
		}
		for _, file := range [][]byte{
			parquetOf(t, 2000, func(i int, at time.Time, v schema.Vector) plainRow {
				return plainRow{who(i), at, v[0], v[1], v[2]}
			}),
			parquetOf(t, 2000, func(i int, at time.Time, v schema.Vector) textRow {
				return textRow{who(i), at.Format(isoMs), v[0], v[1], v[2]}
			}),
		} {
			if second == "A" {
				wantSignal(t, plain.Must(t, file), 2000, 50, exactly)
			} else {
				wantRefusal(t, export.Options{}, string(file), nil, `"participant_id" changes`)
			}
		}
	}
}

func TestValidateNamesEachSetting(t *testing.T) {
	err := export.Options{
		XColumn:    "a",
		Unit:       "counts",
		RateHz:     1,
		RangeG:     -8,
		Start:      "soon",
		TimeFormat: "ticks",
		Clock:      "mine",
		DateOrder:  "ydm",
	}.Validate()
	for _, setting := range []string{
		"x_column", "unit", "rate_hz", "range_g", "start", "time_format", "clock", "date_order",
	} {
		if err == nil || !strings.Contains("\n"+err.Error(), "\n"+setting) {
			t.Errorf("%s is not in %v", setting, err)
		}
	}
	if err := export.DefaultOptions().Validate(); err != nil {
		t.Error(err)
	}
}
