package study

import (
	"cmp"
	"context"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/schema"
)

// join gives the inputs what the tables know of their wearers, and reports
// identifiers, visits and dates that do not meet.
func (p *planner) join(ctx context.Context) error {
	p.recogniseNames()
	p.noticeCollisions()
	if err := p.findRecorded(ctx); err != nil {
		return err
	}
	var err error
	if p.People, err = p.tables.People(p.visits); err != nil {
		return err
	}
	p.Notices = append(p.Notices, p.tables.Notices...)
	for i := range p.Inputs {
		input := &p.Inputs[i]
		input.DominantHand = cmp.Or(p.personAt(input.ParticipantID, input.Visit).DominantHand, input.DominantHand)
	}
	if err := p.compareNamesWithHeaders(ctx); err != nil {
		return err
	}
	if err := p.noticeMissedWearDates(ctx); err != nil {
		return err
	}
	if p.recorded == nil {
		if p.listed != nil {
			p.notice("", "unmatched_ids", "the tables of epochs are too large to compare their identifiers "+
				"with those of the other tables before the run")
		}
		return nil
	}
	recorded := slices.Sorted(maps.Keys(p.recorded))
	p.noticeAlike(recorded)
	for _, list := range p.listed {
		p.noticeUnmatched(list, recorded)
	}
	p.People = slices.DeleteFunc(p.People, func(person schema.Person) bool {
		return p.recorded[person.ID] == nil && !person.DLW.Valid && person.Breaths == nil
	})
	return nil
}

// personAt returns what the tables say of a participant at a visit.
func (p *planner) personAt(id, visit string) schema.Person {
	for _, wanted := range []string{visit, ""} {
		key := schema.Origin{ParticipantID: id, Visit: wanted}
		at, found := slices.BinarySearchFunc(p.People, key, func(person schema.Person, key schema.Origin) int {
			return person.Origin().Compare(key)
		})
		if found {
			return p.People[at]
		}
	}
	return schema.Person{}
}

// noticeCollisions names the files with no visit that share a participant and a site, since
// a name may have lost the part that told them apart. Files that share a visit too are one wear.
func (p *planner) noticeCollisions() {
	paths := map[schema.Origin][]string{}
	var order []schema.Origin
	for _, input := range p.Inputs {
		if input.Visit != "" {
			continue
		}
		key := schema.Origin{ParticipantID: input.ParticipantID, Site: input.Site}
		if paths[key] = append(paths[key], input.StudyPath); len(paths[key]) == 2 {
			order = append(order, key)
		}
	}
	treatment := "each is analysed as a recording of that one person; to join them into one wear, give them the same " +
		"visit in the manifest, or give the setting wear_period.join_within_hours"
	if p.Settings.Daily.WearPeriod.JoinWithinHours > 0 {
		treatment = "those that follow each other within wear_period.join_within_hours are joined into one wear"
	}
	for _, key := range order {
		shared := paths[key]
		p.notice(key.ParticipantID, "collision", "%d files have participant %s and site %s, and %s: %s",
			len(shared), key.ParticipantID, cmp.Or(key.Site, schema.UnknownSite), treatment,
			strings.Join(shared[:min(len(shared), 10)], ", "))
	}
}

// These tables list only those who travelled or were corrected, so nobody is missed from them.
const (
	timezonesTable   = "timezones"
	correctionsTable = "corrections"
)

func (p *planner) noticeUnmatched(list tableIDs, recorded []string) {
	onlyListed := without(list.ids, recorded)
	onlyRecorded := without(recorded, list.ids)
	near := map[string]string{}
	for _, id := range recorded {
		// One that the table has too is the less likely to be meant.
		if _, listed := slices.BinarySearch(list.ids, id); !listed || near[looseID(id)] == "" {
			near[looseID(id)] = id
		}
	}
	for _, id := range onlyListed {
		if other := near[looseID(id)]; other != "" {
			p.notice(other, "near_match", "the %s table has %q, a near match of the recordings' %q; "+
				"identifiers are text, so make them the same to join them", list.table, id, other)
		}
	}
	p.noticeAll("unmatched_ids", "in the "+list.table+" table, but with no recording", onlyListed)
	if list.table != timezonesTable && list.table != correctionsTable {
		p.noticeAll("unmatched_ids", "with a recording, but not in the "+list.table+" table", onlyRecorded)
	}
}

// without returns those of ids that are not in the sorted others.
func without(ids, others []string) []string {
	return slices.DeleteFunc(slices.Clone(ids), func(id string) bool {
		_, found := slices.BinarySearch(others, id)
		return found
	})
}

var (
	zeroFraction = regexp.MustCompile(`(\d)[.,]0+$`)
	leadingZeros = regexp.MustCompile(`(^|\D)0+(\d)`)
)

// unpadded is alike for identifiers that differ in case, leading zeros or a fraction of zeros, as 144.00 and 0144 do.
func unpadded(id string) string {
	return strings.ToLower(leadingZeros.ReplaceAllString(zeroFraction.ReplaceAllString(id, "$1"), "$1$2"))
}

// looseID is also alike for identifiers that differ in punctuation or accents.
func looseID(id string) string { return cmp.Or(cell.Key(unpadded(id)), id) }

// noticeAlike names recordings whose identifiers may be one.
// Punctuation counts here, since 1_11 and 11_1 are often two people.
func (p *planner) noticeAlike(recorded []string) {
	first := map[string]string{}
	for _, id := range recorded {
		key := unpadded(id)
		if other, met := first[key]; met {
			p.notice(id, "near_match",
				"the recordings have the identifiers %q and %q, which are taken for different participants", other, id)
		} else {
			first[key] = id
		}
	}
}
