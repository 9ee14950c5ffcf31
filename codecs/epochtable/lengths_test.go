package epochtable

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/actibeam/actibeam/schema"
)

// stretches writes stretches that follow each other. Each is an epoch length and a duration, in
// seconds. ENMO is the number of the minute plus a ripple whose mean is 0, and a count comes each second.
func stretches(parts ...[2]int) string {
	text := "time,enmo_mg,counts_y,state\n"
	fromS := 0
	for _, part := range parts {
		lengthS := part[0]
		enmo := func(i int) float64 {
			minute := float64(1 + (fromS+i*lengthS)/60)
			if lengthS >= 60 {
				return minute
			}
			return minute + float64(i%2) - 0.5
		}
		format := "%s,%g," + strconv.Itoa(lengthS) + ",worn"
		text += lines(format, monday.Add(time.Duration(fromS)*time.Second), lengthS, part[1]/lengthS, enmo)
		fromS += part[1]
	}
	return text
}

func TestEpochsOfSeveralLengthsAreCombined(t *testing.T) {
	const hourS = 3600
	for name, parts := range map[string][][2]int{
		"long within short": {{5, hourS}, {60, 10 * hourS}, {5, hourS}},
		"short within long": {{60, 5 * hourS}, {5, hourS / 6}, {60, 7*hourS - hourS/6}},
		"three lengths":     {{10, 4 * hourS}, {60, 4 * hourS}, {15, 4 * hourS}},
	} {
		got := mustRead(t, stretches(parts...), schema.Input{}, Options{})[0]
		if got.EpochS != 60 || len(got.epochs) != 12*60 || !got.warned("several lengths") {
			t.Fatalf("%s: %d epochs of %+v", name, len(got.epochs), got.Recording)
		}
		for i, epoch := range got.epochs {
			if epoch.State != schema.Worn || epoch.Values[schema.ENMO] != float64(1+i) ||
				epoch.Values[schema.CountsY] != 60 {
				t.Fatalf("%s: epoch %d = %+v", name, i, epoch)
			}
		}
		if !strings.Contains(got.Notices[0].Message, "combined into epochs of 60 s") {
			t.Errorf("%s: notices = %q", name, got.Notices)
		}
	}
}

func TestAFewLongerEpochsAreMissing(t *testing.T) {
	for _, long := range [][2]int{{60, 900}, {900, 36000}} {
		got := mustRead(t, stretches([2]int{5, 18000}, long, [2]int{5, 3600}), schema.Input{}, Options{})[0]
		if got.EpochS != 5 || len(got.epochs) != 6*720 {
			t.Errorf("with epochs of %d s: %d epochs of %+v", long[0], len(got.epochs), got.Recording)
		}
		wantNotice(t, got.Notices, topicEpochLength, "is taken as missing")
	}
}

func TestLengthsThatCannotBeCombined(t *testing.T) {
	got := mustRead(t, stretches([2]int{60, 3600}, [2]int{45, 3600}), schema.Input{}, Options{})[0]
	wantError(t, got.Err, "1.0 h of 45 s, 1.0 h of 60 s")
}

func TestAGivenLengthIsTrusted(t *testing.T) {
	got := mustRead(t, stretches([2]int{5, 600}, [2]int{60, 3600}), schema.Input{}, Options{EpochS: 5})[0]
	if len(got.epochs) != 180 {
		t.Errorf("%d epochs, want 180", len(got.epochs))
	}
	wantNotice(t, got.Notices, topicEpochLength, "as epoch_s says")
}

func TestAbsentRowsAreNotLongerEpochs(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	text := "time,enmo_mg,nonwear\n"
	kept := 0
	for line := range strings.Lines(lines("%s,%g,0", monday, 5, 5000, ramp)) {
		if random.Float64() < 0.5 {
			text += line
			kept++
		}
	}
	got := mustRead(t, text, schema.Input{}, Options{})[0]
	if got.EpochS != 5 || len(got.epochs) != kept || got.Notices != nil {
		t.Errorf("%d of %d epochs in %+v", len(got.epochs), kept, got.Recording)
	}
}

func TestCombineTakesTheStateOfMostOfTheTime(t *testing.T) {
	partOf := func(state schema.State, lengthS, value float64) part {
		p := part{Epoch: schema.MissingEpoch(0), lengthS: lengthS}
		p.State = state
		p.Values[schema.ENMO] = value
		p.Values[schema.CountsY] = value
		return p
	}
	got := combine([]part{partOf(schema.Nonwear, 20, 1), partOf(schema.Worn, 10, 30), partOf(schema.Worn, 20, 60)}, 60)
	if got.State != schema.Worn || got.Values[schema.ENMO] != 50 || got.Values[schema.CountsY] != 180 {
		t.Errorf("mostly worn: %+v", got)
	}
	got = combine([]part{partOf(schema.Worn, 25, 1), partOf(schema.Missing, 30, 1)}, 60)
	if got.State != schema.Missing || !math.IsNaN(got.Values[schema.ENMO]) {
		t.Errorf("under half measured: %+v", got)
	}
}
