// Package filenames finds a recording's participant, site and visit in the name
// of its file: by a pattern that the user gives, or by the makers' usual names.
package filenames

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/schema"
)

// Name is what a file's name says. An empty part is not said.
type Name struct {
	ParticipantID, Visit string
	Site                 schema.Site
}

// The parts of a pattern that stand for text. Any other part stands for itself.
const (
	idPart    = "{id}"
	sitePart  = "{site}"
	visitPart = "{visit}"
	anyPart   = "*"
)

// Pattern says where names hold their parts, as "{id}_{site}" or "{visit}/{id}_*" does.
type Pattern struct {
	parts []string
	// folders counts the folders above the file that it names.
	folders int
}

var patternPart = regexp.MustCompile(`\{[^{}]*\}|\*|[^{*]+|\{`)

// Compile reads a pattern.
func Compile(written string) (Pattern, error) {
	written = strings.TrimPrefix(strings.ReplaceAll(written, `\`, "/"), "./")
	p := Pattern{parts: patternPart.FindAllString(written, -1), folders: strings.Count(written, "/")}
	counts := map[string]int{}
	for i, part := range p.parts {
		if part == "{participant_id}" || part == "{participant}" {
			part = idPart
		}
		if part[0] == '{' && part != idPart && part != sitePart && part != visitPart {
			return Pattern{}, fmt.Errorf("%s is not {id}, {site} or {visit}; * stands for any other part", part)
		}
		p.parts[i] = part
		counts[part]++
	}
	if counts[idPart] != 1 || counts[sitePart] > 1 || counts[visitPart] > 1 {
		return Pattern{}, errors.New("it needs {id} once, and may have {site} and {visit} once each, " +
			"as in '{id}_{site}' or '*_{id}'")
	}
	return p, nil
}

// Match reads a path, which has forward slashes. It tries first with stem, which is
// the file's name without its extensions, and then with the whole name. Letters match in either case.
//
// Each part takes as little as it can, but for the site, which takes as much as
// is a site: "{id}_{site}_{visit}" finds the left wrist in P01_wrist_left_v2.
func (p Pattern) Match(path, stem string) (Name, error) {
	names := strings.Split(path, "/")
	names = names[max(0, len(names)-1-p.folders):]
	whole := strings.Join(names, "/")
	bare := whole[:strings.LastIndexByte(whole, '/')+1] + stem
	m := matcher{parts: p.parts}
	for _, text := range []string{bare, whole} {
		m.failed = map[[2]int]bool{}
		if m.match(0, text) {
			return m.name, nil
		}
	}
	if m.siteErr != nil {
		return Name{}, m.siteErr
	}
	return Name{}, errors.New("it does not fit the pattern")
}

// matcher tries the ways to share a text among a pattern's parts.
type matcher struct {
	parts []string
	name  Name
	// failed holds each part and length of remaining text that cannot match, so that none is tried twice.
	failed map[[2]int]bool
	// siteErr is why text that fitted in every other way was not a site.
	siteErr error
}

// match reports whether the parts from the ith on fit all of a text, and sets the name from them if so.
func (m *matcher) match(i int, text string) bool {
	if i == len(m.parts) {
		return text == ""
	}
	state := [2]int{i, len(text)}
	if m.failed[state] {
		return false
	}
	for _, length := range lengthsFor(m.parts[i], text) {
		if m.match(i+1, text[length:]) && m.take(m.parts[i], text[:length]) {
			return true
		}
	}
	m.failed[state] = true
	return false
}

// lengthsFor lists how much of the start of a text a part may take, in the order to try.
func lengthsFor(part, text string) []int {
	if part != anyPart && part[0] != '{' {
		if len(text) >= len(part) && strings.EqualFold(text[:len(part)], part) {
			return []int{len(part)}
		}
		return nil
	}
	name, _, _ := strings.Cut(text, "/")
	var lengths []int
	for length := range name + " " { // This visits the start of each letter, and the end.
		lengths = append(lengths, length)
	}
	if part == sitePart {
		slices.Reverse(lengths)
	}
	return lengths
}

// take puts a part's text into the name, and reports whether the part may have that text.
func (m *matcher) take(part, text string) bool {
	text = cell.Clean(text)
	switch part {
	case idPart:
		m.name.ParticipantID = text
	case visitPart:
		m.name.Visit = text
	case sitePart:
		site, err := cell.Site(text)
		if err != nil {
			if m.siteErr == nil && text != "" {
				m.siteErr = fmt.Errorf("%q %w", text, err)
			}
			return false
		}
		m.name.Site = site
	default:
		return true
	}
	return text != ""
}
