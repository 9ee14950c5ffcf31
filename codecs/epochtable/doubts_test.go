package epochtable

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/actibeam/actibeam/schema"
)

func TestPositiveCodesAreMissing(t *testing.T) {
	for name, c := range map[string]struct {
		value, usual float64
		missing      int
	}{
		"9999":                      {9999, 0, 20},
		"999":                       {999, 0, 20},
		"999 among vigorous epochs": {999, 950, 0},
	} {
		value := func(i int) float64 {
			if i < 20 {
				return c.value
			}
			return c.usual + ramp(i)
		}
		got := mustRead(t, "time,enmo_mg\n"+lines("%s,%g", monday, 5, 800, value), schema.Input{}, Options{})[0]
		missing := 0
		for _, epoch := range got.epochs {
			if epoch.State == schema.Missing {
				missing++
			}
		}
		if missing != c.missing || got.warned("codes") != (c.missing > 0) {
			t.Errorf("%s: %d epochs are missing, want %d; warnings %q", name, missing, c.missing, got.Warnings)
		}
	}
}

func TestDoubtfulColumnsGetANotice(t *testing.T) {
	for _, c := range []struct {
		column, words string
		value         func(int) float64
		want          bool
	}{
		{"anglez", "radians", func(i int) float64 { return 1.5 * math.Sin(float64(i)) }, true},
		{"anglez", "radians", func(i int) float64 { return 80 * math.Sin(float64(i)) }, false},
		{"anglez", "radians", func(i int) float64 { return 0.2 * math.Sin(float64(i)) }, false},
		{"nonwearscore", "never passes 1", func(i int) float64 { return float64(i % 2) }, true},
		{"nonwearscore", "never passes 1", func(i int) float64 { return float64(i % 4) }, false},
		{"nonwearscore", "never passes 1", func(int) float64 { return 0 }, false},
	} {
		text := "time,enmo_mg," + c.column + "\n" + lines("%s,25,%g", monday, 5, 800, c.value)
		got := mustRead(t, text, schema.Input{}, Options{})[0]
		says := func(notice schema.Notice) bool { return strings.Contains(notice.Message, c.words) }
		if slices.ContainsFunc(got.Notices, says) != c.want {
			t.Errorf("%s: want a notice with %q to be %t; got %+v", c.column, c.words, c.want, got.Notices)
		}
	}
}

func TestCodesDoNotDecideTheUnit(t *testing.T) {
	for _, column := range []string{"enmo", "enmo_g"} {
		for _, code := range []float64{99, 999, 9999, 99999} {
			value := func(i int) float64 {
				if i%40 == 1 {
					return code
				}
				return 0.025
			}
			text := "time," + column + "\n" + lines("%s,%g", monday, 5, 80, value)
			epochs := mustRead(t, text, schema.Input{}, Options{})[0].epochs
			if got := epochs[0].Values[schema.ENMO]; got != 25 || epochs[1].State != schema.Missing {
				t.Errorf("%s with %g: got %g mg and then %v, want 25 mg and then missing",
					column, code, got, epochs[1].State)
			}
		}
	}
}

func TestOneRecordingInGAmongOthersInMgGetsANotice(t *testing.T) {
	inG := func(i int) float64 { return ramp(i) / 1000 }
	text := "id,time,enmo_mg\n" + lines("A,%s,%g", monday, 5, 800, ramp) + lines("B,%s,%g", monday, 5, 800, inG)
	for _, got := range mustRead(t, text, schema.Input{}, Options{}) {
		says := func(notice schema.Notice) bool { return strings.Contains(notice.Message, "look like g") }
		if slices.ContainsFunc(got.Notices, says) != (got.ParticipantID == "B") {
			t.Errorf("the notices of %s are %+v", got.ParticipantID, got.Notices)
		}
	}
}
