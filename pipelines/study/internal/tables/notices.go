package tables

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/actibeam/actibeam/internal/phrase"
	"github.com/actibeam/actibeam/schema"
)

// The topics of this package's notices.
const (
	topicTable       = "table"
	topicImplausible = "implausible_value"
	topicVisit       = "unmatched_visits"
)

const (
	// mostApart is how many notices of one kind are given one by one. More are said once, with a count.
	mostApart = 3
	// mostListed is how many names or rows a message lists.
	mostListed = 20
)

// repeats gathers the notices of one kind.
type repeats struct {
	kind string
	// first holds the first few notices, and places where they were found.
	first  []schema.Notice
	places []string
	count  int
}

// notice gives a notice that is about no one person.
func (s *Study) notice(topic, message string) {
	s.Notices = append(s.Notices, schema.Notice{Topic: topic, Message: message})
}

// noticeOfKind holds back a notice that many rows may repeat, until [Study.flush]. place is its row or file.
func (s *Study) noticeOfKind(kind, place string, notice schema.Notice) {
	at := slices.IndexFunc(s.held, func(r *repeats) bool { return r.kind == kind })
	if at < 0 {
		at = len(s.held)
		s.held = append(s.held, &repeats{kind: kind})
	}
	r := s.held[at]
	r.count++
	if len(r.first) <= mostListed {
		r.first = append(r.first, notice)
		r.places = append(r.places, fmt.Sprintf("%s (%s)", place, notice.ParticipantID))
	}
}

// flush gives the notices that were held back.
func (s *Study) flush() {
	for _, r := range s.held {
		if r.count <= mostApart {
			s.Notices = append(s.Notices, r.first...)
			continue
		}
		others := strings.Join(r.places[1:], ", ")
		if r.count > len(r.places) {
			others += " and others"
		}
		s.notice(r.first[0].Topic,
			fmt.Sprintf("%s. This occurs %d times in all; also in %s", r.first[0].Message, r.count, others))
	}
	s.held = nil
}

// note gives a notice about the whole table.
func (t sheet) note(format string, args ...any) {
	t.study.notice(topicTable, t.path+": "+fmt.Sprintf(format, args...))
}

// implausible says that a value of the current row is not used.
func (t sheet) implausible(id string, column int, why string) {
	t.study.noticeOfKind(fmt.Sprint(column, withoutFigures(why)), rowName(t.Row()),
		t.implausibleNotice(id, column, why))
}

func (t sheet) implausibleNotice(id string, column int, why string) schema.Notice {
	return schema.Notice{
		Origin:  schema.Origin{ParticipantID: id, Visit: t.visit()},
		Topic:   topicImplausible,
		Message: t.Describe(column, fmt.Sprintf("%s, and is not used for participant %s", why, id)),
	}
}

func rowName(row int) string { return fmt.Sprintf("row %d", row) }

// someRows names a few rows, and counts the rest.
func someRows(rows []int) string {
	const mostNamed = 10
	if len(rows) == 1 {
		return rowName(rows[0])
	}
	numbers := make([]string, len(rows))
	for i, row := range rows {
		numbers[i] = strconv.Itoa(row)
	}
	return "rows " + phrase.FirstFew(numbers, mostNamed)
}

// withoutFigures is alike for messages that differ only in their numbers and quoted values.
func withoutFigures(message string) string {
	message, _, _ = strings.Cut(message, `"`)
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) {
			return r
		}
		return -1
	}, message)
}

// listed joins as many names as a message lists, and counts the rest.
func listed(names []string) string { return phrase.FirstFew(names, mostListed) }
