package columnar_test

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/actibeam/actibeam/codecs/columnar"
	"github.com/actibeam/actibeam/schema"
)

var formats = []columnar.Format{columnar.Parquet, columnar.Arrow}

func write(format columnar.Format, layout schema.Layout, frames ...schema.Frame) (*bytes.Reader, error) {
	var file bytes.Buffer
	writer, err := columnar.NewWriter(&file, format, layout)
	for i := 0; i < len(frames) && err == nil; i++ {
		err = writer.Write(frames[i])
	}
	if err == nil {
		err = writer.Close()
	}
	return bytes.NewReader(file.Bytes()), err
}

func roundTrip[Row any](
	t *testing.T, format columnar.Format, table schema.Table[Row], written schema.Layout, frames ...schema.Frame,
) (rows []Row) {
	t.Helper()
	file, err := write(format, written, frames...)
	if err == nil {
		err = columnar.Scan(file, file.Size(), table.Layout, func(frame schema.Frame) error {
			more, err := table.Rows(frame)
			rows = append(rows, more...)
			return err
		})
	}
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

func TestEveryKindOfValueAndNullComesBack(t *testing.T) {
	recordings := slices.Repeat([]schema.Recording{{}, {
		Origin: schema.Origin{ParticipantID: "Zoë's 007"}, FirstTime: time.Date(1969, 5, 6, 1, 2, 3, 4000, time.UTC),
		Truncated: schema.Known(true), Samples: schema.Known(int64(1) << 40), CalOffsetXG: schema.Known(-0.25),
	}, {Truncated: schema.Known(false), Samples: schema.Known(int64(0)), CalOffsetXG: schema.Known(0.0)}}, 1500)
	days := []schema.Day{{Date: -3}, {Date: 19850, Valid: true}}
	for _, format := range formats {
		frame := schema.Recordings.Frame(recordings)
		if got := roundTrip(
			t,
			format,
			schema.Recordings,
			schema.Recordings.Layout,
			frame,
		); !slices.Equal(
			got,
			recordings,
		) {
			t.Errorf("%s (-want +got):\n%s", format, cmp.Diff(recordings[:3], got[:3]))
		}
		if diff := cmp.Diff(
			days,
			roundTrip(t, format, schema.Days, schema.Days.Layout, schema.Days.Frame(days)),
		); diff != "" {
			t.Errorf("%s (-want +got):\n%s", format, diff)
		}
		if got := roundTrip(t, format, schema.Days, schema.Days.Layout); len(got) != 0 {
			t.Errorf("%s: an empty table has %d rows", format, len(got))
		}
	}
}

// A folder from an earlier release lacks the columns that were added since.
func TestAColumnThatTheFileLacksIsNullAndBadTextIsMended(t *testing.T) {
	older := schema.Layout{Name: "notices", Columns: schema.Notices.Columns[:len(schema.Notices.Columns)-1]}
	frame := schema.Notices.Frame([]schema.Notice{{Topic: "caf\xe9", Message: "dropped"}})
	for _, format := range formats {
		if got := roundTrip(
			t,
			format,
			schema.Notices,
			older,
			frame,
		); !slices.Equal(
			got,
			[]schema.Notice{{Topic: "caf\uFFFD"}},
		) {
			t.Errorf("%s: got %+v", format, got)
		}
	}
}

func TestForeignAndCutFilesAreRefused(t *testing.T) {
	for _, content := range []string{"", "a,b\n1,2\n", "PAR1 and no more", "ARROW1 and no more than this line"} {
		err := columnar.Scan(bytes.NewReader([]byte(content)), int64(len(content)), schema.Days.Layout, nil)
		if !errors.Is(err, columnar.ErrNotTable) {
			t.Errorf("%q: got %v", content, err)
		}
	}
}

func TestEpochsComeBackAcrossRowGroups(t *testing.T) {
	const n = 70_000
	want := make([]float64, n)
	epochs := func(yield func(*schema.Epoch, error) bool) {
		for i := range n {
			epoch := schema.MissingEpoch(int64(5 * i))
			epoch.State = schema.AllStates()[i/1000%4]
			epoch.Values[schema.MAD] = float64(i) / 7
			want[i] = math.NaN()
			if epoch.State == schema.Worn {
				want[i] = epoch.Values[schema.MAD]
			}
			yield(&epoch, nil)
		}
	}
	for _, format := range formats {
		var file bytes.Buffer
		series := schema.NewSeries(5, []schema.Metric{schema.MAD, schema.ENMO})
		if err := columnar.WriteEpochs(&file, format, schema.NewOrigin("p", schema.Hip, "a"), epochs); err != nil {
			t.Fatal(err)
		}
		if err := columnar.ReadEpochs(bytes.NewReader(file.Bytes()), int64(file.Len()), series); err != nil {
			t.Fatal(err)
		}
		if !cmp.Equal(want, series.Worn(nil, schema.MAD, series.Extent()), cmpopts.EquateNaNs()) ||
			series.Seconds(schema.Clipped, series.Extent()) != 17*5000 {
			t.Errorf("%s: the epochs differ", format)
		}
		if enmo := series.Worn(nil, schema.ENMO, series.Extent()); !math.IsNaN(enmo[1000]) {
			t.Errorf("%s: an unknown value came back as %g", format, enmo[1000])
		}
	}
}

func ExampleScan() {
	file, err := write(columnar.Parquet, schema.Analyses.Layout,
		schema.Analyses.Frame([]schema.Analysis{{Name: "dlw", Done: true, Participants: 12}}))
	if err == nil {
		err = columnar.Scan(file, file.Size(), schema.Analyses.Layout, func(frame schema.Frame) error {
			rows, err := schema.Analyses.Rows(frame)
			fmt.Printf("%+v\n", rows)
			return err
		})
	}
	fmt.Println(err)
	// Output:
	// [{Name:dlw Done:true Participants:12 Reason:}]
	// <nil>
}
