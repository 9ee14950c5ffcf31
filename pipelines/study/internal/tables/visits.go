package tables

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"regexp"
	"slices"

	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/schema"
)

// account is what one table says of one participant at one visit, or at no visit.
type account struct {
	schema.Person
	table, path string
	// row is the first row that says it.
	row int
}

// Recorded says which visits a study's recordings belong to.
type Recorded struct {
	// Visits holds each participant's visits, among which "" stands for recordings
	// that have none. It is nil if they are not known before the run.
	Visits map[string][]RecordedVisit
	// HasVisits is true if any recording has a visit.
	HasVisits bool
}

// RecordedVisit is a visit that has a recording.
type RecordedVisit struct {
	Visit string
	// Source is where the visit was given, such as "manifest.csv, row 3".
	Source string
}

// NameVisits reports whether any row of the tables that were read has a visit.
func (s *Study) NameVisits() bool {
	for _, accounts := range s.accounts {
		if slices.ContainsFunc(accounts, func(a *account) bool { return a.Visit != "" }) {
			return true
		}
	}
	return false
}

// People joins the tables that were read. It returns a person for each participant
// and visit that a table names, with the rows that have no visit folded in, and a
// person with no visit for all other visits. They are sorted by identifier and visit.
//
// It gives a notice for each visit that is on one side only. The error is for
// rows that only a visit could tell apart, in a study whose recordings have none.
func (s *Study) People(recorded Recorded) ([]schema.Person, error) {
	var people []schema.Person
	m := visitMatcher{Study: s, Recorded: recorded, faults: map[string]*table.Error{}}
	for _, id := range slices.Sorted(maps.Keys(s.accounts)) {
		people = append(people, m.people(id)...)
	}
	s.flush()
	var errs []error
	for _, path := range slices.Sorted(maps.Keys(m.faults)) {
		errs = append(errs, m.faults[path])
	}
	return people, errors.Join(errs...)
}

// visitMatcher matches the visits of the tables with those of the recordings.
type visitMatcher struct {
	*Study
	Recorded
	// faults holds the problems of each table, by its path.
	faults map[string]*table.Error
}

// people returns one participant at each visit.
func (m visitMatcher) people(id string) []schema.Person {
	// Accounts with no visit come first, so that a visit's own values replace theirs.
	accounts := slices.SortedStableFunc(slices.Values(m.accounts[id]), func(a, b *account) int {
		return schema.CompareVisits(a.Visit, b.Visit)
	})
	byVisit := map[string][]*account{}
	for _, a := range accounts {
		if visit, used := m.visitServed(a, accounts); used {
			byVisit[visit] = append(byVisit[visit], a)
		}
	}
	shared := m.lastingTraits(id, accounts)
	if m.noticeUnlisted(id, byVisit) || m.Visits == nil && m.HasVisits {
		byVisit[""] = append(byVisit[""], &account{}) // Those visits still get the lasting traits.
	}
	for _, a := range byVisit[""] {
		overlay(&shared, a.Person)
	}
	var people []schema.Person
	for _, visit := range slices.SortedFunc(maps.Keys(byVisit), schema.CompareVisits) {
		person := shared
		if visit != "" {
			for _, a := range byVisit[visit] {
				overlay(&person, a.Person)
			}
		}
		person.Visit = visit
		m.putInOrder(&person)
		people = append(people, person)
	}
	return people
}

// recordedVisits lists the visits of a participant's recordings, without "".
func (m visitMatcher) recordedVisits(id string) []string {
	var visits []string
	for _, r := range m.Visits[id] {
		if r.Visit != "" {
			visits = append(visits, r.Visit)
		}
	}
	return visits
}

// visitTail matches what a program adds to the name of a visit: REDCap's arm, as in
// baseline_arm_1, or the fraction that pandas gives to whole numbers in a column with gaps.
var visitTail = regexp.MustCompile(`_arm_\d+$|\.0$`)

// visitServed returns the visit to which an account belongs, or "" for all of the
// participant's. all holds that participant's accounts.
func (m visitMatcher) visitServed(a *account, all []*account) (visit string, used bool) {
	recorded := m.recordedVisits(a.ID)
	alike := slices.IndexFunc(recorded, func(visit string) bool {
		return visit == visitTail.ReplaceAllString(a.Visit, "") || a.Visit == visitTail.ReplaceAllString(visit, "")
	})
	switch {
	case a.Visit == "" && a.DiaryUndated && len(recorded) > 1:
		m.noticeAt(a, "undated",
			fmt.Sprintf("the diary of participant %s is not used: it has neither dates nor a visit, "+
				"and their recordings have the visits %s", a.ID, listed(recorded)))
		return "", false
	case a.Visit == "", slices.Contains(recorded, a.Visit), m.Visits == nil && m.HasVisits:
		return a.Visit, true
	case alike >= 0:
		return recorded[alike], true
	case a.table == calorimetryTable:
		// Here a visit may also be a day in the laboratory. The breaths' times say which recording they belong to.
		if len(recorded) > 0 {
			m.noticeAt(a, "laboratory", fmt.Sprintf("participant %s has no recording at visit %q, only at %s, "+
				"so these breaths are matched to recordings by their times alone", a.ID, a.Visit, listed(recorded)))
		}
		return "", true
	case len(recorded) > 0:
		m.noticeAt(a, "stray",
			fmt.Sprintf("participant %s has no recording at visit %q, only at %s, so the rows of that visit "+
				"are not used for any recording; visits are text, so spell them alike",
				a.ID, a.Visit, listed(recorded)))
		return a.Visit, true
	case m.Visits != nil && m.Visits[a.ID] == nil:
		return a.Visit, true // They have no recording at all, which has a notice of its own.
	}
	return m.visitlessServed(a, all)
}

// visitlessServed is visitServed for an account with a visit, of someone whose recordings have none.
func (m visitMatcher) visitlessServed(a *account, all []*account) (visit string, used bool) {
	const advice = "give each file its visit in the manifest, or with {visit} in --pattern"
	rival := slices.IndexFunc(all, func(b *account) bool { return b != a && b.table == a.table && b.Visit != "" })
	dated := a.table != participantsTable && a.table != dlwTable && !a.DiaryUndated
	switch {
	case rival < 0 || dated:
		m.noticeAt(a, "visitless", fmt.Sprintf("participant %s has visit %q here, but their recordings have no visit, "+
			"so these rows are used for all of them; if that is wrong, %s", a.ID, a.Visit, advice))
		return "", true
	case m.HasVisits:
		m.noticeAt(a, "rival", fmt.Sprintf("participant %s has several visits here, but their recordings have none, "+
			"so the rows of visit %q are not used for any recording: %s", a.ID, a.Visit, advice))
	case all[rival].row < a.row:
		if m.faults[a.path] == nil {
			m.faults[a.path] = &table.Error{File: a.path}
		}
		m.faults[a.path].Add(table.Problem{
			Row:    a.row,
			Column: table.VisitColumn.Name,
			Value:  a.Visit,
			Message: fmt.Sprintf("is a further visit of the participant in row %d, but no recording has a visit: %s",
				all[rival].row, advice),
		})
	}
	return a.Visit, true
}

// noticeAt gives a notice that names an account's file and row.
func (m visitMatcher) noticeAt(a *account, kind, message string) {
	m.noticeOfKind(a.path+kind, rowName(a.row), schema.Notice{
		Origin:  a.Origin(),
		Topic:   topicVisit,
		Message: fmt.Sprintf("%s, row %d: %s", a.path, a.row, message),
	})
}

// noticeUnlisted names each recorded visit that the participants table lacks,
// though it has the participant at other visits. It reports whether there is one.
func (m visitMatcher) noticeUnlisted(id string, byVisit map[string][]*account) bool {
	describes := func(a *account) bool { return a.table == participantsTable }
	at := slices.IndexFunc(m.accounts[id], describes)
	if at < 0 || slices.ContainsFunc(byVisit[""], describes) {
		return false
	}
	found := false
	for _, r := range m.Visits[id] {
		if slices.ContainsFunc(byVisit[r.Visit], describes) {
			continue
		}
		found = true
		if r.Visit != "" {
			m.noticeOfKind("unlisted", r.Source, schema.Notice{
				Origin: schema.Origin{ParticipantID: id, Visit: r.Visit},
				Topic:  topicVisit,
				Message: fmt.Sprintf("%s: visit %q of participant %s has no row in %s, "+
					"so their age, height and weight are unknown at that visit",
					r.Source, r.Visit, id, m.accounts[id][at].path),
			})
		}
	}
	return found
}

// lastingTraits returns the sex and the dominant hand on which all of a
// participant's rows agree. Studies often ask for these at the first visit only.
func (m visitMatcher) lastingTraits(id string, accounts []*account) schema.Person {
	person := schema.Person{ID: id}
	sexes := map[schema.Sex]bool{}
	hands := map[schema.Side]bool{}
	for _, a := range accounts {
		if a.Sex != "" {
			sexes[a.Sex] = true
			person.Sex = a.Sex
		}
		if a.DominantHand != "" {
			hands[a.DominantHand] = true
			person.DominantHand = a.DominantHand
		}
	}
	if len(sexes) > 1 {
		person.Sex = ""
	}
	if len(hands) > 1 {
		person.DominantHand = ""
	}
	return person
}

// overlay adds what one account says to a person. A known value replaces an earlier
// one, and lists are joined with the newer items first. It goes by reflection so
// that no field of a person, present or future, can be forgotten.
func overlay(person *schema.Person, newer schema.Person) {
	if newer.MeasuredREEMJDay != nil {
		person.MeasuredREEMJDay = nil // These are one value, measured several times.
	}
	if newer.Diary != nil && newer.DiaryUndated != person.DiaryUndated {
		// Numbered nights cannot be mixed with dated ones.
		person.Diary = nil
		person.Naps = nil
		person.DiaryUndated = false
	}
	target := reflect.ValueOf(person).Elem()
	source := reflect.ValueOf(newer)
	for i := range source.NumField() {
		value := source.Field(i)
		switch earlier := target.Field(i); {
		case value.IsZero():
		case value.Kind() == reflect.Slice && earlier.Len() > 0:
			earlier.Set(reflect.AppendSlice(value.Slice3(0, value.Len(), value.Len()), earlier))
		default:
			earlier.Set(value)
		}
	}
}

// putInOrder sorts the lists that [overlay] has joined: the corrections as they were written, since a later one
// overrules an earlier, and the rest by time. Of two nights on one date it keeps the first, which is the visit's own.
func (s *Study) putInOrder(person *schema.Person) {
	person.Diary = slices.Clone(person.Diary) // Other visits may share the list.
	slices.SortStableFunc(person.Diary, func(a, b schema.DiaryNight) int { return cmp.Compare(a.Date, b.Date) })
	person.Diary = slices.CompactFunc(person.Diary, func(a, b schema.DiaryNight) bool { return a.Date == b.Date })
	slices.SortStableFunc(person.Naps, func(a, b schema.DiaryNap) int {
		return cmp.Compare(int(a.Date)*dayS+a.StartS, int(b.Date)*dayS+b.StartS)
	})
	slices.SortStableFunc(person.Breaths, func(a, b schema.Breath) int { return cmp.Compare(a.Time.Ns, b.Time.Ns) })
	slices.SortStableFunc(person.Activities, compareSegments)
	slices.SortStableFunc(person.ZoneChanges, compareZoneChanges)
	slices.SortStableFunc(person.Corrections, func(a, b schema.Correction) int {
		return cmp.Compare(s.correctionRanks[a], s.correctionRanks[b])
	})
}
