package epochtable

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/actibeam/actibeam/codecs/internal/decodetest"
	"github.com/actibeam/actibeam/schema"
)

const header = "participant_id,site,time,enmo_mg\n"

var sameResults = cmp.Options{cmp.AllowUnexported(result{}), cmpopts.EquateNaNs()}

func TestRowOrderAndSpoolingChangeNothing(t *testing.T) {
	rows := lines("b,Non-dominant wrist,%s,%g", monday, 5, 200, ramp) +
		lines("007,waist,%s,%g", monday, 10, 100, ramp) +
		lines("b,hip,%s,%g", monday, 1, 50, ramp)
	want := mustRead(t, header+rows, schema.Input{}, Options{})
	for i, w := range []result{{Recording: Recording{ParticipantID: "007", Site: schema.Hip, EpochS: 10, Rows: 100}},
		{Recording: Recording{ParticipantID: "b", Site: schema.Hip, EpochS: 1, Rows: 50}},
		{Recording: Recording{ParticipantID: "b", Site: schema.WristNondominant, EpochS: 5, Rows: 200}}} {
		got := want[i]
		if got.ParticipantID != w.ParticipantID || got.Site != w.Site || got.EpochS != w.EpochS ||
			len(got.epochs) != int(w.Rows) || !got.ZoneAssumed {
			t.Errorf("recording %d = %+v, want %+v", i, got.Recording, w.Recording)
		}
		epoch := got.epochs[7]
		if epoch.TimeS != monday.Unix()+7*w.EpochS || epoch.Values[schema.ENMO] != 7.25 || epoch.State != schema.Worn {
			t.Errorf("recording %d, epoch 7 = %+v", i, epoch)
		}
	}
	shuffled := strings.SplitAfter(rows, "\n")
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(shuffled), func(i, j int) {
		shuffled[i], shuffled[j] = shuffled[j], shuffled[i]
	})
	defer func(usual int) { heldBytes = usual }(heldBytes)
	heldBytes = 300
	diff := cmp.Diff(want, mustRead(t, header+strings.Join(shuffled, ""), schema.Input{}, Options{}), sameResults)
	if diff != "" {
		t.Error(diff)
	}
}

func TestFaultOfOneRecordingLeavesTheOthers(t *testing.T) {
	twenty := func(start time.Time, stepS int) string { return lines("a,hip,%s,%g", start, stepS, 20, ramp) }
	for words, rows := range map[string]string{
		"duplicated epochs (1, the first at 2024-05-06T10:01:35Z)": twenty(monday, 5) +
			twenty(monday.Add(95*time.Second), 5),
		"the times have no seconds":     strings.Repeat(twenty(monday, 60), 12),
		"one epoch":                     lines("a,hip,%s,%g", monday, 5, 1, ramp),
		"more than 60 s apart":          twenty(monday, 900),
		"may span 366 days":             twenty(monday, 5) + twenty(monday.AddDate(30, 0, 0), 5),
		"start within an earlier epoch": twenty(monday, 5) + lines("a,hip,%s,%g", monday.Add(time.Hour), 2, 8, ramp),
		"negative or impossibly large":  lines("a,hip,%s,%g", monday, 5, 20, func(int) float64 { return 9e5 }),
	} {
		got := mustRead(t, header+rows+lines("b,hip,%s,%g", monday, 5, 20, ramp), schema.Input{}, Options{})
		wantError(t, got[0].Err, words)
		if len(got[0].epochs) != 0 || got[1].Err != nil || len(got[1].epochs) != 20 {
			t.Errorf("%s: %d and %d epochs, and %v", words, len(got[0].epochs), len(got[1].epochs), got[1].Err)
		}
	}
}

func TestUnits(t *testing.T) {
	inG := func(i int) float64 { return ramp(i) / 1000 }
	for _, c := range []struct {
		column, unit string
		value        func(int) float64
		refusal      string
	}{
		{"ENMO (mg)", "", ramp, ""},
		{"enmo_g", "", inG, ""},
		{"ENMO", "", inG, ""},
		{"ENMO", "", ramp, ""},
		{"ENMO", "g", inG, ""},
		{"enmo_mg", "", inG, "looks like g"},
		{"enmo_g", "", ramp, "looks like mg"},
		{"enmo", "g", ramp, "looks like mg"},
		{"enmo", "", func(i int) float64 { return ramp(i) / 100 }, "could be in g or mg"},
	} {
		got, err := readAll([]byte("time,"+c.column+"\n"+lines("%s,%g", monday, 5, 800, c.value)), schema.Input{},
			Options{Unit: c.unit})
		if c.refusal != "" {
			wantError(t, err, c.refusal)
		} else if err != nil || math.Abs(got[0].epochs[30].Values[schema.ENMO]-30.25) > 1e-9 {
			t.Errorf("%s with unit %q: %v, or not 30.25 mg", c.column, c.unit, err)
		}
	}
}

func TestStatesFlagsAndCodes(t *testing.T) {
	got := mustRead(t, `Date;Time;State;imputed;MAD (mg);anglez;enmo_mg
2024-05-06;10:00:00;worn;0;1,5;-20;
2024-05-06;10:00:05;Non-wear;0;2,5;10;
2024-05-06;10:00:10;worn;1;3,5;10;
2024-05-06;10:00:15;worn;0;-999;NA;
2024-05-06;10:00:20;clipped;0;4000;0;
`, schema.Input{ParticipantID: "p", Site: schema.Thigh, Timezone: "Europe/London"}, Options{})[0]
	var states []schema.State
	var mad []float64
	for _, epoch := range got.epochs {
		states = append(states, epoch.State)
		mad = append(mad, epoch.Values[schema.MAD])
	}
	wantStates := []schema.State{schema.Worn, schema.Nonwear, schema.Missing, schema.Missing, schema.Clipped}
	if !slices.Equal(states, wantStates) ||
		!cmp.Equal(mad, []float64{1.5, 2.5, math.NaN(), math.NaN(), 4000}, cmpopts.EquateNaNs()) {
		t.Errorf("states %v, MAD %v", states, mad)
	}
	if got.ParticipantID != "p" || got.Site != schema.Thigh || got.epochs[0].TimeS != monday.Unix()-3600 ||
		got.ZoneAssumed || !slices.Equal(got.Metrics, []schema.Metric{schema.MAD, schema.AngleZ}) ||
		!got.warned("-999") || !got.warned("Imputed") {
		t.Errorf("recording = %+v", got.Recording)
	}
}

func TestClockChanges(t *testing.T) {
	london, _ := schema.LoadZone("Europe/London")
	for _, start := range []time.Time{
		time.Date(2024, 3, 30, 23, 0, 0, 0, time.UTC), time.Date(2024, 10, 26, 23, 0, 0, 0, time.UTC),
	} {
		for name, clock := range map[string]*time.Location{
			"wall":   london,
			"device": time.FixedZone(start.In(london).Zone()),
		} {
			got := mustRead(t, "time,enmo_mg\n"+lines("%s,%g", start.In(clock), 60, 300, ramp),
				schema.Input{Timezone: "Europe/London"}, Options{})[0]
			if len(got.epochs) != 300 || got.warned("straight through") != (name == "device") {
				t.Fatalf("%s clock from %s: %d epochs, %+v", name, start, len(got.epochs), got.Recording)
			}
			for i, epoch := range got.epochs {
				if epoch.TimeS != start.Unix()+60*int64(i) || epoch.Values[schema.ENMO] != ramp(i) {
					t.Fatalf("%s clock from %s: epoch %d = %+v", name, start, i, epoch)
				}
			}
		}
	}
	sorted := strings.SplitAfter(lines("%s,%g", time.Date(2024, 10, 27, 0, 0, 0, 0, london), 60, 300, ramp), "\n")
	slices.Sort(sorted)
	got := mustRead(t, "time,enmo_mg\n"+strings.Join(sorted, ""), schema.Input{Timezone: "Europe/London"}, Options{})[0]
	if len(got.epochs) != 180 || !got.warned("could not be put in order") {
		t.Errorf("sorted by wall clock: %d epochs, %q", len(got.epochs), got.Warnings)
	}
}

const biobankTop = "acceleration (mg) - 2015-07-01 10:00:00 - 2015-07-01 10:00:15 - sampleRate = 5 seconds,imputed\n"

func TestATimeOfDayTakesItsDateFromTheDateColumn(t *testing.T) {
	const firstS = 10*3600 + 5
	under := func(date string) func(int) string {
		return func(s int) string { return date + time.Unix(int64(s), 0).UTC().Format(time.TimeOnly) }
	}
	for name, write := range map[string]func(sinceMidnightS int) string{
		"alone":                   under(""),
		"as R reads a workbook":   under("1899-12-31 "),
		"as Python parses a time": under("1900-01-01 "),
		"since 1970":              under("1970-01-01 "),
		"with its own date":       under("2024-05-06 "),
		"as a workbook stores it": func(s int) string { return fmt.Sprintf("%.17g", float64(s)/86400) },
	} {
		text := "date,time,enmo_mg\n"
		for i := range 3 {
			text += "2024-05-06," + write(firstS+5*i) + ",25\n"
		}
		got, err := readAll([]byte(text), schema.Input{}, Options{})
		if err != nil || len(got[0].epochs) != 3 || got[0].epochs[0].TimeS != monday.Unix()+5 {
			t.Errorf("%s: got %+v and the error %v, want 3 epochs from 10:00:05 on 2024-05-06", name, got, err)
		}
	}
}

func TestBiobank(t *testing.T) {
	got := mustRead(t, biobankTop+"12.5,0\n30.1,1\n,1\n0.4,0\n",
		schema.Input{ParticipantID: "1", Timezone: "Europe/London"}, Options{})[0]
	start := time.Date(2015, 7, 1, 9, 0, 0, 0, time.UTC).Unix()
	want := []schema.Epoch{
		schema.MissingEpoch(start),
		schema.MissingEpoch(start + 5),
		schema.MissingEpoch(start + 10),
		schema.MissingEpoch(start + 15),
	}
	want[0].State = schema.Worn
	want[0].Values[schema.ENMO] = 12.5
	want[3].State = schema.Worn
	want[3].Values[schema.ENMO] = 0.4
	diff := cmp.Diff(want, got.epochs, sameResults)
	if diff != "" || got.Site != schema.WristDominant || got.warned("header's times") {
		t.Errorf("%+v\n%s", got.Recording, diff)
	}
}

func TestRealBiobankFile(t *testing.T) {
	got := mustRead(t, string(decodetest.Real(t, "ukbiobank-epochs.csv")), schema.Input{}, Options{})[0]
	if len(got.epochs) != 502 || got.epochs[0].Values[schema.ENMO] != 0.2 ||
		!got.warned("span 120960 epochs and the file has 502") {
		t.Errorf("%d epochs, %+v", len(got.epochs), got.Recording)
	}
}

// The count of minutes is that of lme4's fit, in spades/expected.json.
func TestSpadesHasItsWholeMinutes(t *testing.T) {
	type minute struct {
		person string
		startS int64
	}
	epochs := map[minute]int{}
	results := mustRead(t, string(decodetest.Real(t, "../spades/epochs.csv.gz")), schema.Input{}, Options{})
	whole := 0
	for _, r := range results {
		for _, epoch := range r.epochs {
			at := minute{r.ParticipantID, schema.Floor(epoch.TimeS, 60)}
			if epochs[at]++; epochs[at] == 24 {
				whole++
			}
		}
	}
	if len(results) != 88 || whole != 1412 {
		t.Errorf("%d recordings with %d whole minutes, want 88 with 1412", len(results), whole)
	}
}

func TestDetectAndCheck(t *testing.T) {
	for _, c := range []struct {
		text     string
		detected bool
		problem  string
	}{
		{header + "a,hip,2024-05-06 10:00:00,1\n", true, ""},
		{biobankTop + "1,0\n", true, ""},
		{"time,x,y,z,enmo_mg\n" + lines("%s,0,0,1,%g", monday, 5, 30, ramp), true, ""},
		{header, true, "no rows"},
		{header + "a,nose,2024-05-06 10:00:00,1\nb,hip,soon,much\n", true, `row 3, column enmo_mg: "much"`},
		{"participant_id,site,time,enmo_ms2\na,hip,2024-05-06 10:00:00,1\n", true, "at least one of enmo_mg"},
		{"participant_id,site,enmo_mg\na,hip,1\n", true, "a column called time"},
		{"time,x,y,z,enmo_mg\n" + lines("%s,0,0,1,%g", monday, 0, 30, ramp), false, ""},
		{"participant_id,site,time,x,y,z\n" + lines("a,hip,%s,0,0,%g", monday, 0, 30, ramp), false, "at least one of"},
		{"participant_id,time,vo2_l_min\na,2024-05-06 10:00:00,1\n", false, "header was not found"},
		{"path,participant_id,site\na.cwa,a,hip\n", false, "header was not found"},
		{"", false, "empty"},
	} {
		file := bytes.NewReader([]byte(c.text))
		if got := Detect(file, file.Size()); got != c.detected {
			t.Errorf("Detect(%.60q) = %t", c.text, got)
		}
		if err := Check(file, file.Size(), Options{}); c.problem != "" {
			wantError(t, err, c.problem)
		} else if err != nil {
			t.Errorf("Check(%.60q) = %v", c.text, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add([]byte(header + lines("a,hip,%s,%g", monday, 5, 4, ramp)))
	f.Add([]byte("time;state;ENMO;imputed;held_fraction\n2024-10-27 01:59:00;worn;0,01;0;0\n" +
		"2024-10-27 01:00:00;nonwear;0,2;1;1\n2024-10-27T02:00:00Z;worn;3;0;\n"))
	f.Add([]byte(biobankTop + "12.5,0\n30.1,1\n"))
	f.Fuzz(checkAnyTable)
}

// checkAnyTable holds the reader to its promises, whatever the data.
func checkAnyTable(t *testing.T, data []byte) {
	Detect(bytes.NewReader(data), int64(len(data)))
	results, _ := readAll(data, schema.Input{Timezone: "Europe/London"}, Options{})
	for _, r := range results {
		if (r.Err == nil) != (len(r.epochs) > 0) {
			t.Errorf("%d epochs with the error %v", len(r.epochs), r.Err)
		}
	}
}

func TestEpochLengthOfASparseTable(t *testing.T) {
	sparse := header + lines("a,hip,%s,%g", monday, 10, 20, ramp)
	if got := mustRead(t, sparse, schema.Input{}, Options{EpochS: 5})[0]; got.EpochS != 5 || len(got.epochs) != 20 {
		t.Errorf("with the length given: %+v", got.Recording)
	}
	dense := lines("a,hip,%s,%g", monday.Add(time.Hour), 5, 8, ramp)
	if got := mustRead(t, sparse+dense, schema.Input{}, Options{})[0]; got.EpochS != 5 {
		t.Errorf("with a few epochs in a row: %+v", got.Recording)
	}
}
