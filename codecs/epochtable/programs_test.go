package epochtable

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/actibeam/actibeam/schema"
)

func testdata(t testing.TB, name string) string {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func outlineOf(t *testing.T, text string, opts Options) Outline {
	t.Helper()
	outline, isEpochTable := ReadOutline(strings.NewReader(text), int64(len(text)), opts)
	if !isEpochTable {
		t.Fatalf("%.60q is not taken for an epoch table", text)
	}
	return outline
}

// wantNotice checks that exactly one of the notices has a topic, and that it has the words.
func wantNotice(t *testing.T, notices []schema.Notice, topic, words string) {
	t.Helper()
	found := slices.DeleteFunc(slices.Clone(notices), func(n schema.Notice) bool { return n.Topic != topic })
	if len(found) != 1 || !strings.Contains(found[0].Message, words) {
		t.Errorf("notices = %q, want one of topic %s with %q", notices, topic, words)
	}
}

func (r result) states() []schema.State {
	var states []schema.State
	for _, epoch := range r.epochs {
		states = append(states, epoch.State)
	}
	return states
}

// The files are simulated. Each starts at 09:00 UTC, and has 25 mg throughout.
func TestOtherProgramsFiles(t *testing.T) {
	for _, c := range []struct {
		file, zone, unused string
		epochS             int64
		epochs             int
		metrics            []schema.Metric
	}{
		{
			"ggir_part5.csv", "", `"SleepPeriodTime", "guider", "window", "class_id"`,
			5, 120, []schema.Metric{schema.ENMO},
		},
		{"oxford_time_series.csv", "Europe/London", `"sleep", "MET"`, 30, 20, []schema.Metric{schema.ENMO}},
		{"oxford_epochs.csv", "Europe/London", "", 30, 20, []schema.Metric{schema.ENMO, schema.ENMOa, schema.AngleZ}},
	} {
		t.Run(c.file, func(t *testing.T) {
			text := testdata(t, c.file)
			got := mustRead(t, text, schema.Input{}, Options{})[0]
			if got.EpochS != c.epochS || len(got.epochs) != c.epochs || got.Timezone != c.zone || got.ZoneAssumed ||
				!slices.Equal(got.Metrics, c.metrics) {
				t.Fatalf("%d epochs of %+v", len(got.epochs), got.Recording)
			}
			for i, epoch := range got.epochs {
				startS := monday.Add(-time.Hour).Unix() + int64(i)*c.epochS
				if epoch.TimeS != startS || epoch.State != schema.Worn || epoch.Values[schema.ENMO] != 25 {
					t.Fatalf("epoch %d = %+v", i, epoch)
				}
			}
			if c.unused != "" {
				notices := outlineOf(t, text, Options{}).Notices
				wantNotice(t, notices, topicUnusedColumns, c.unused)
				wantNotice(t, notices, topicColumnAssumed, "is read as ENMO")
				wantNotice(t, notices, topicLacksColumn, "sleep is not detected")
			}
		})
	}
}

func TestOxfordEpochsGiveAnAngleAndNonwear(t *testing.T) {
	var text strings.Builder
	text.WriteString("time,enmoTrunc,enmoAbs,xMean,yMean,zMean,xStd,yStd,zStd,fmax\n")
	// Oxford's rule takes the 122 quiet epochs, whose starts span over an hour, and not the 121.
	isQuiet := func(i int) bool { return i >= 10 && i < 131 || i >= 140 && i < 262 }
	for i := range 300 {
		zSD := 0.014
		if isQuiet(i) {
			zSD = 0.012
		}
		at := monday.Add(time.Duration(i) * 30 * time.Second).Format("2006-01-02 15:04:05.000")
		fmt.Fprintf(&text, "%s+0000 [Atlantic/Reykjavik],0.025,0.04,0.3,0.4,-0.5,0.001,0.002,%g,1\n", at, zSD)
	}
	got := mustRead(t, text.String(), schema.Input{}, Options{})[0]
	for i, epoch := range got.epochs {
		if (epoch.State == schema.Nonwear) != (i >= 140 && isQuiet(i)) ||
			math.Abs(epoch.Values[schema.AngleZ]+45) > 1e-9 ||
			epoch.Values[schema.ENMOa] != 40 {
			t.Fatalf("epoch %d = %+v", i, epoch)
		}
	}
	if got.Timezone != "Atlantic/Reykjavik" {
		t.Errorf("the zone is %q", got.Timezone)
	}
	wantNotice(t, got.Notices, topicNoWearFlag, "xStd")
	wantNotice(t, got.Notices, topicEpochLength, "Epochs of 30 s give no detected sleep")
}

func TestWearFlagsOfOtherPrograms(t *testing.T) {
	worn := schema.Worn
	off := schema.Nonwear
	missing := schema.Missing
	for _, c := range []struct {
		columns string
		values  [4]string
		want    []schema.State
	}{
		{
			"enmo_mg,nonwear_status",
			[4]string{"9,false", "9,true", "9,true", "9,false"},
			[]schema.State{worn, off, off, worn},
		},
		{"enmo_mg,nonwear_epoch", [4]string{"9,0.0", "9,1.0", "9,0", "9,0"}, []schema.State{worn, off, worn, worn}},
		{"enmo_mg,nonwearscore", [4]string{"9,0", "9,1", "9,2", "9,3"}, []schema.State{worn, worn, off, off}},
		{"enmo_mg,nonwearscore,clippingscore", [4]string{"9,0,0.3", "9,0,0.31", "9,3,1", "9,0,0"},
			[]schema.State{worn, schema.Clipped, off, worn}},
		{"acc,imputed", [4]string{"9,0", "9,1", ",0", "9,0"}, []schema.State{worn, missing, missing, worn}},
		{"ACC,invalidepoch", [4]string{"9,0", "9,1", "9,0", "9,0"}, []schema.State{worn, off, worn, worn}},
		{"physical_activity_metric,nonwear_status", [4]string{"0.009,0", "0.009,1", "0.009,0", "0.009,0"},
			[]schema.State{worn, off, worn, worn}},
	} {
		text := "time," + c.columns + "\n"
		for i, values := range c.values {
			text += fmt.Sprintf("2024-05-06T10:00:%02d.000000000,%s\n", 5*i, values)
		}
		got := mustRead(t, text, schema.Input{}, Options{})[0]
		if !slices.Equal(got.states(), c.want) || got.epochs[0].Values[schema.ENMO] != 9 || got.Notices != nil {
			t.Errorf("%s: states %v, %+v", c.columns, got.states(), got.Recording)
		}
		// GGIR's part 5 holds imputed values where the device was not worn.
		if isNull := math.IsNaN(got.epochs[1].Values[schema.ENMO]); isNull != strings.EqualFold(c.columns[:3], "acc") {
			t.Errorf("%s: the second epoch is %+v", c.columns, got.epochs[1])
		}
	}
	_, err := readAll([]byte("time,enmo_mg,nonwearscore\n2024-05-06 10:00:00,1,4\n"), schema.Input{}, Options{})
	wantError(t, err, "is not a score from 0 to 3")
}

func TestAngleUnderItsEarlyName(t *testing.T) {
	text := "timestamp,angle,ENMO\n" + lines("%s,%g,0.02", monday, 5, 20, ramp)
	if got := mustRead(t, text, schema.Input{}, Options{})[0]; got.epochs[3].Values[schema.AngleZ] != 3.25 {
		t.Errorf("epoch 3 = %+v", got.epochs[3])
	}
	if notices := outlineOf(t, text, Options{}).Notices; notices != nil {
		t.Errorf("notices = %q", notices)
	}
}

func TestZoneOfTheTimes(t *testing.T) {
	for suffix, want := range map[string]string{
		"-0400":                    "UTC-04:00",
		"+05:30":                   "UTC+05:30",
		"-04:00[America/New_York]": "America/New_York",
		"+0100 [Nowhere/Else]":     "UTC+01:00",
		"+0000":                    "",
		"Z":                        "",
		"":                         "",
	} {
		got := mustRead(t, "time,enmo_mg\n"+lines("%s"+suffix+",%g", monday, 5, 3, ramp), schema.Input{}, Options{})[0]
		if got.Timezone != want || got.OffsetS.Valid != (want != "") ||
			got.epochs[0].TimeS != monday.Unix()-int64(got.OffsetS.Value) {
			t.Errorf("%q: the first epoch is at %d, of %+v", suffix, got.epochs[0].TimeS, got.Recording)
		}
	}
	_, err := readAll([]byte("time,enmo_mg\n2024-05-06 10:00:00 [Europe/London],1\n"), schema.Input{}, Options{})
	wantError(t, err, "is not a date")
}

func TestColumnsNamedBySettings(t *testing.T) {
	opts := Options{
		TimeColumn:         "Zeit",
		AccelerationColumn: "Bewegung",
		AccelerationMetric: "mad",
		AngleColumn:        "Winkel",
		WearColumn:         "getragen",
		ParticipantColumn:  "Proband",
		VisitColumn:        "Welle",
		SiteColumn:         "Ort",
		NonwearColumn:      "ab",
	}
	text := "Proband,Welle,Ort,Zeit,Bewegung,Winkel,getragen\n" + lines("007,2,hip,%s,%g,10,0", monday, 5, 20, ramp)
	if Detect(strings.NewReader(text), int64(len(text))) {
		t.Error("the table is known without its settings")
	}
	got := mustRead(t, text, schema.Input{}, opts)[0]
	epoch := got.epochs[3]
	if got.ParticipantID != "007" || got.Visit != "2" || got.Site != schema.Hip ||
		epoch.Values[schema.MAD] != 3.25 || epoch.Values[schema.AngleZ] != 10 || epoch.State != schema.Nonwear {
		t.Errorf("%+v of %+v", epoch, got.Recording)
	}
	want := []schema.Notice{
		{Topic: topicLacksColumn, Message: `The setting nonwear_column is "ab", but there is no such column.`},
		{Topic: topicLacksColumn, Message: "There is no ENMO (enmo_mg) or HPFVM, so activity energy is not estimated."},
	}
	if diff := cmp.Diff(want, outlineOf(t, text, opts).Notices); diff != "" {
		t.Error(diff)
	}
	wantError(t, Options{AccelerationMetric: "angle_z"}.Validate(), "use enmo, ")
}

func TestEveryColumnIsReadOrNamed(t *testing.T) {
	text := "time,enmo_mg,enmo_g,acc,anglez,light,site,nonwear\n" + lines("%s,%g,0.1,5,,80,,", monday, 5, 20, ramp)
	wantNotice(t, outlineOf(t, text, Options{}).Notices, topicUnusedColumns, `"enmo_g", "acc", "light" are not used`)
	got := mustRead(t, text, schema.Input{}, Options{})[0]
	wantNotice(t, got.Notices, topicEmptyColumns, `"anglez", "site", "nonwear" are wholly empty`)
	wantNotice(t, got.Notices, topicLacksColumn, "sleep is not detected")
	wantNotice(t, got.Notices, topicNoWearFlag, "every row with a value counts as worn")
}

func TestEmptyWearFlags(t *testing.T) {
	const top = "participant_id,time,enmo_mg,state\n"
	unstated := lines("a,%s,%g,", monday, 5, 20, ramp)
	if got := mustRead(t, top+unstated, schema.Input{}, Options{})[0]; got.epochs[0].State != schema.Worn {
		t.Errorf("with no state at all, the first epoch is %+v", got.epochs[0])
	}
	stated := lines("b,%s,%g,worn", monday, 5, 20, ramp) + lines("b,%s,%g,", monday.Add(time.Hour), 5, 3, ramp)
	got := mustRead(t, top+unstated+stated, schema.Input{}, Options{})
	wantNotice(t, got[0].Notices, topicNoWearFlag, "no wear flag")
	wantNotice(t, got[1].Notices, topicNoWearFlag, "count as missing")
	if got[0].Notices[0].ParticipantID != "a" || got[1].epochs[22].State != schema.Missing ||
		!got[1].warned("(3 of 23)") {
		t.Errorf("%+v\n%+v", got[0].Recording, got[1].Recording)
	}
}

func TestANoticeAboutATableIsGivenOnce(t *testing.T) {
	text := header + lines("a,hip,%s,%g", monday, 5, 20, ramp) + lines("b,hip,%s,%g", monday, 5, 20, ramp)
	got := mustRead(t, text, schema.Input{StudyPath: "all.csv"}, Options{})
	want := []schema.Notice{{
		Topic:   topicNoWearFlag,
		Message: "all.csv: " + outlineOf(t, text, Options{}).WearNotice.Message,
	}}
	if diff := cmp.Diff(want, append(got[0].Notices, got[1].Notices...)); diff != "" {
		t.Error(diff)
	}
}

func TestRawSamplesBesideAForeignNameAreNoEpochTable(t *testing.T) {
	for _, text := range []string{
		"time,x (m/s2),y (m/s2),z (m/s2),acc\n" + lines("%s,0,0,9.8,%g", monday, 0, 30, ramp),
		"time,fore,side,up,angle\n" + strings.Repeat("0.01,0,0,1,90\n", 30),
	} {
		if Detect(strings.NewReader(text), int64(len(text))) {
			t.Errorf("%.50q is taken for an epoch table", text)
		}
	}
}

func FuzzOtherPrograms(f *testing.F) {
	for _, file := range []string{"ggir_part5.csv", "oxford_time_series.csv", "oxford_epochs.csv"} {
		f.Add([]byte(testdata(f, file)[:400]))
	}
	f.Add([]byte("time,physical_activity_metric,anglez,nonwear_status\n" +
		lines("%s,0.0%.0f,3,false", monday, 5, 4, ramp)))
	f.Add([]byte("visit,sample,make,timestamp,ENMO,angle,nonwearscore\n" +
		lines("1,cal,x,%s-0400,0.1,%g,2", monday, 5, 4, ramp)))
	f.Add([]byte("time,enmoTrunc,xStd,yStd,zStd,state\n" + lines("%s,0.1,0,0,%g,", monday, 60, 12, ramp) +
		lines("%s,0.1,0,0,%g,", monday.Add(time.Hour), 5, 4, ramp)))
	f.Fuzz(func(t *testing.T, data []byte) {
		_ = EachRow(bytes.NewReader(data), int64(len(data)), schema.Input{}, Options{},
			func(_ schema.Origin, readTime func() schema.Null[schema.Stamp]) bool { return readTime().Valid })
		checkAnyTable(t, data)
	})
}
