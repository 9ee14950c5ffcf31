package activity_test

import (
	"math"
	"strings"
	"testing"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/activity"
)

func TestASavedSetServesItsOwnAgeGroup(t *testing.T) {
	adults := activity.Set{Name: "study", ModerateMg: 110, MinAgeYears: 25, MaxAgeYears: 60}
	children := activity.Set{Name: "study", ModerateMg: 220, MinAgeYears: 9, MaxAgeYears: 11}
	ageless := activity.Set{Name: "study", ModerateMg: 150}
	track := schema.Track{Series: schema.NewSeries(5, []schema.Metric{schema.ENMO})}
	track.Site = schema.WristNondominant
	for name, c := range map[string]struct {
		saved           []activity.Set
		age, moderateMg float64
		warning         string
	}{
		"a child among both":            {[]activity.Set{adults, children}, 10, 220, ""},
		"an adult among both":           {[]activity.Set{children, adults}, 40, 110, ""},
		"no age among both":             {[]activity.Set{children, adults}, math.NaN(), 110, ""},
		"an older child":                {[]activity.Set{adults, children}, 15, 220, "was used at age 15"},
		"a child and an adult's set":    {[]activity.Set{adults}, 9, 201.4, "not used at age 9"},
		"an adult and a children's set": {[]activity.Set{children}, 40, 100.6, "ages 9 to 11"},
		"no age and a children's set":   {[]activity.Set{children}, math.NaN(), 220, "age is not known"},
		"a set with no ages":            {[]activity.Set{ageless}, 9, 150, ""},
	} {
		choice := activity.Params{SavedCutpoints: c.saved}.Choose(track, schema.Finite(c.age))
		warnings := strings.Join(choice.Warnings, "; ")
		if choice.Set.Value.ModerateMg != c.moderateMg || !strings.Contains(warnings, c.warning) ||
			(warnings == "") != (c.warning == "") {
			t.Errorf("%s: got %+v", name, choice)
		}
	}
}
