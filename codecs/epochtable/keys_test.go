package epochtable

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/actibeam/actibeam/schema"
)

func TestVisitsSamplesMakersAndLabels(t *testing.T) {
	july := monday.AddDate(0, 2, 0)
	text := "participant_id,visit,sample,device_maker,recording_id,site,time,enmo_mg\n" +
		lines("a,2,Validation,,,hip,%s,%g", july, 5, 20, ramp) +
		lines("a,1,validation,,,hip,%s,%g", monday, 5, 20, ramp) +
		lines("b,,,ActiGraph GT9X,left,hip,%s,%g", monday, 5, 20, ramp) +
		lines("b,NA,,MOX,left,hip,%s,%g", monday, 5, 20, ramp)
	input := schema.Input{StudyPath: "all.csv", Visit: "0", Sample: schema.CalibrationSample}
	var got [][5]string
	paths := map[string]bool{}
	for _, r := range mustRead(t, text, input, Options{}) {
		got = append(got, [5]string{r.ParticipantID, r.Visit, string(r.Sample), string(r.Maker), r.RecordingID})
		paths[r.StudyPath] = true
		if len(r.epochs) != 20 {
			t.Errorf("%d epochs in %+v", len(r.epochs), r.Recording)
		}
	}
	want := [][5]string{
		{"a", "1", "validation", "", ""},
		{"a", "2", "validation", "", ""},
		{"b", "0", "calibration", "actigraph", "left"},
		{"b", "0", "calibration", "mox", "left"},
	}
	if diff := cmp.Diff(want, got); diff != "" || len(paths) != len(want) {
		t.Errorf("the paths are %v\n%s", paths, diff)
	}
	firstDays := map[string]string{}
	err := EachRow(strings.NewReader(text), int64(len(text)), input, Options{},
		func(who schema.Origin, readTime func() schema.Null[schema.Stamp]) bool {
			firstDays[who.ParticipantID+" "+who.Visit] = readTime().Value.In(time.UTC).Format(time.DateOnly)
			return true
		})
	wantDays := map[string]string{"a 1": "2024-05-06", "a 2": "2024-07-06", "b 0": "2024-05-06"}
	if err != nil || !cmp.Equal(firstDays, wantDays) {
		t.Errorf("EachRow gave %v, %v", firstDays, err)
	}
}

func TestSampleColumnIsDecidedOnce(t *testing.T) {
	const top = "participant_id,time,enmo_mg,sample\n"
	numbered := lines("a,%s,%[2]g,%[2]g", monday, 5, 20, ramp)
	got := mustRead(t, top+numbered, schema.Input{}, Options{})[0]
	wantNotice(t, got.Notices, topicUnusedColumns, `"sample" is not used`)

	calibration := lines("b,%s,%g,calibration", monday, 5, 20, ramp)
	_, err := readAll([]byte(top+calibration+numbered), schema.Input{}, Options{})
	wantError(t, err, `row 22, column sample: "0.25" is not a sample`)

	_, err = readAll([]byte(top+calibration+lines("b,%s,%g,val", monday.Add(time.Hour), 5, 1, ramp)),
		schema.Input{}, Options{})
	wantError(t, err, "differs from the sample of this recording's earlier rows")
}

func TestRowsThatAnEarlierRunLeftOut(t *testing.T) {
	text := "participant_id,time,enmo_mg,state,measured_state\n" +
		lines("a,%s,%g,left_out,worn", monday, 5, 20, ramp) +
		lines("a,%s,%g,worn,", monday.Add(time.Hour), 5, 30, ramp) +
		lines("b,%s,%g,left_out,worn", monday, 5, 20, ramp)
	got := mustRead(t, text, schema.Input{}, Options{})
	if len(got[0].epochs) != 30 || got[0].Rows != 50 || got[0].epochs[0].TimeS != monday.Unix()+3600 {
		t.Errorf("%d epochs of %+v", len(got[0].epochs), got[0].Recording)
	}
	wantNotice(t, got[0].Notices, topicLeftOut, "are not read")
	wantError(t, got[1].Err, "left out all of its epochs")
}

func TestStepsAndPostures(t *testing.T) {
	text := "participant_id,time,steps,posture\n" +
		"a,2024-05-06 10:00:00,9,Walk\na,2024-05-06 10:00:05,0,\na,2024-05-06 10:00:10,0,2.1\n"
	got := mustRead(t, text, schema.Input{}, Options{})[0]
	first := got.epochs[0].Values
	if first[schema.Steps] != 9 || schema.Posture.Classes()[int(first[schema.Posture])] != "walk" ||
		!math.IsNaN(got.epochs[1].Values[schema.Posture]+got.epochs[2].Values[schema.Posture]) ||
		!got.warned(`"posture"`) {
		t.Errorf("%+v of %+v", got.epochs, got.Recording)
	}
	// ActiLife's export of counts has steps too, and must get its own advice.
	counts := "Date,Time,Axis1,Axis2,Axis3,Steps\n2024-05-06,10:00:00,1,2,3,0\n2024-05-06,10:01:00,1,2,3,0\n"
	if Detect(strings.NewReader(counts), int64(len(counts))) {
		t.Error("an export of counts is taken for an epoch table")
	}
}

func TestFractionsOfADayBesideADate(t *testing.T) {
	text := "date,time,enmo_mg\n" +
		"2024-05-06,0.25,20\n2024-05-06,0.250694444,30\n2024-05-06,0.251388889,40\n2024-05-06,0.252083333,50\n"
	epochs := mustRead(t, text, schema.Input{ParticipantID: "a"}, Options{})[0].epochs
	if sixOClock := monday.Unix() - 4*3600; len(epochs) != 4 || epochs[0].TimeS != sixOClock {
		t.Errorf("got %d epochs from %d, want 4 from %d", len(epochs), epochs[0].TimeS, sixOClock)
	}
}
