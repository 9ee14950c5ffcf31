package tables

import (
	"context"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/schema"
)

// zoneChangesSpec describes the table of wearers' journeys between time zones.
func zoneChangesSpec() table.Spec {
	from := column("time", "", "from", "date", "date_time", "arrival", "start")
	from.Required = true
	zone := column("timezone", "", "tz", "zone", "new_timezone")
	zone.Required = true
	return table.Spec{Name: "timezones", Columns: []table.Column{table.ParticipantColumn, from, zone}}
}

// ReadZoneChanges reads when each wearer began to live by another zone's clock, and returns the table's identifiers.
func (s *Study) ReadZoneChanges(ctx context.Context, path string) ([]string, error) {
	return s.read(ctx, path, zoneChangesSpec(), func(t sheet) error {
		spellings := map[string]string{}
		timeAt := t.Index("time")
		zoneAt := t.Index("timezone")
		for t.Next() {
			person, _ := t.person()
			for _, needed := range []int{timeAt, zoneAt} {
				if t.Missing(needed) {
					t.Problem(needed, "is empty: each row needs the time of the change and the new zone")
				}
			}
			from := t.Stamp(timeAt)
			change := schema.ZoneChange{From: from.Value, Timezone: t.zone(zoneAt, spellings)}
			if !from.Valid || change.Timezone == "" {
				continue
			}
			place, taken := slices.BinarySearchFunc(person.ZoneChanges, change, compareZoneChanges)
			switch {
			case !taken:
				person.ZoneChanges = slices.Insert(person.ZoneChanges, place, change)
			case person.ZoneChanges[place].Timezone != change.Timezone:
				t.Problem(zoneAt, "is given for the same moment as %s", person.ZoneChanges[place].Timezone)
			}
		}
		return nil
	})
}

// compareZoneChanges orders changes by when they took place.
func compareZoneChanges(a, b schema.ZoneChange) int { return momentOf(a).Compare(momentOf(b)) }

// momentOf returns when a change took place. Its zone must have been checked.
func momentOf(change schema.ZoneChange) time.Time {
	zone, _ := schema.LoadZone(change.Timezone)
	return change.From.In(zone)
}

// zone reads the name of a zone. known holds the spellings that have been checked.
func (t sheet) zone(column int, known map[string]string) string {
	if t.Missing(column) {
		return ""
	}
	given := t.Text(column)
	if known[given] == "" {
		name := SpellZone(given)
		if _, err := schema.LoadZone(name); err != nil {
			t.Problem(column, "is not a time zone: give a name such as Europe/London or America/New_York")
			return ""
		}
		known[given] = name
	}
	return known[given]
}

// SpellZone mends the case and spacing of a zone's name, such as "america/new york".
// It leaves alone a name that it cannot make right.
func SpellZone(name string) string {
	joined := strings.ReplaceAll(name, " ", "_")
	last := '/'
	titled := strings.Map(func(letter rune) rune {
		starts := !unicode.IsLetter(last)
		if last = letter; starts {
			return unicode.ToUpper(letter)
		}
		return unicode.ToLower(letter)
	}, joined)
	for _, candidate := range []string{joined, titled, strings.ToUpper(strings.ReplaceAll(name, " ", ""))} {
		if _, err := schema.LoadZone(candidate); err == nil {
			return candidate
		}
	}
	return name
}
