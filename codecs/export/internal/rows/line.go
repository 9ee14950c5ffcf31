package rows

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/codecs/internal/limits"
	"github.com/actibeam/actibeam/codecs/internal/refusal"
	"github.com/actibeam/actibeam/codecs/table/cell"
)

// maxUselessLines bounds the blank or unreadable lines in a row. It is above
// the height of a spreadsheet, which may save all of its empty rows.
const maxUselessLines = 1_100_000

// role says what a column holds.
type role uint8

const (
	ignoredRole role = iota
	xRole
	yRole
	zRole
	timeRole
	dateRole
	temperatureRole
	indexRole
	ownerRole
)

// lineParser turns lines into rows.
type lineParser struct {
	roles []role
	names []string
	// neededFields is how many fields a row must have.
	neededFields int
	// sampleColumn is the column of x if y and z follow it, and otherwise Absent.
	sampleColumn int
	delimiter    byte
	// decimalMark is the mark that is tried first.
	decimalMark byte
	stamps      stampParser
	row         Row
	// uselessLines counts the blank or unreadable lines since the last row.
	uselessLines int
	owners       owners
	// changedOwner names a column that must not change, if the current row has another value in it.
	changedOwner string
}

func newLineParser(spec *Spec, delimiter byte) *lineParser {
	c := spec.Columns
	p := &lineParser{
		names:        spec.Names,
		neededFields: max(c.Axes[0], c.Axes[1], c.Axes[2], c.Time, c.Date, c.Index) + 1,
		sampleColumn: Absent,
		delimiter:    delimiter,
		decimalMark:  '.',
		stamps:       stampParser{Times: spec.Times, dateFollowsTime: c.Date > c.Time},
	}
	hasComma := func(cells []string) bool { return strings.Contains(Field(cells, c.Axes[2]), ",") }
	if delimiter != ',' && slices.ContainsFunc(spec.First, hasComma) {
		p.decimalMark = ','
	}
	if x := c.Axes[0]; c.Axes == [3]int{x, x + 1, x + 2} {
		p.sampleColumn = x
	}
	p.roles = rolesOf(c, max(c.Width, p.neededFields))
	p.owners = make(owners, len(p.roles))
	return p
}

// rolesOf returns the role of each of a row's fields.
func rolesOf(c Columns, width int) []role {
	roles := make([]role, width)
	assign := func(place int, r role) {
		if place != Absent {
			roles[place] = r
		}
	}
	for _, place := range c.Owners {
		assign(place, ownerRole)
	}
	assign(c.Axes[0], xRole)
	assign(c.Axes[1], yRole)
	assign(c.Axes[2], zRole)
	assign(c.Time, timeRole)
	assign(c.Date, dateRole)
	assign(c.Temperature, temperatureRole)
	assign(c.Index, indexRole)
	return roles
}

// take parses a line and visits its row, unless the line is blank or a comment.
func (p *lineParser) take(line []byte, visit func(*Row) error) error {
	if len(line) > limits.MaxLineBytes {
		return limits.ErrLine
	}
	p.parse(line)
	if p.row.Status != Good || line[0] == '#' {
		return p.takeOdd(line, visit)
	}
	p.uselessLines = 0
	if p.changedOwner != "" {
		return SeveralOwners(p.changedOwner)
	}
	return visit(&p.row)
}

// takeOdd deals with a parsed line that is not plainly a good row.
func (p *lineParser) takeOdd(line []byte, visit func(*Row) error) error {
	comment := isComment(line, p.delimiter)
	blank := comment || p.isBlank(line)
	p.uselessLines++
	if !blank && p.row.Status == Empty {
		p.uselessLines = 0
	}
	holdsPlace := !comment && p.stamps.CountsEmptyRows && bytes.IndexByte(line, p.delimiter) >= 0
	switch {
	case p.uselessLines > maxUselessLines:
		return fmt.Errorf("%w: the %d lines up to line %d are all blank or unreadable",
			refusal.ErrLimit, maxUselessLines, p.row.Line)
	case blank && !holdsPlace:
		return nil
	case bytes.Contains(line, []byte("File Created By")):
		return fmt.Errorf("%w: a second header starts at line %d; give each export as a file of its own",
			refusal.ErrDamaged, p.row.Line)
	}
	return visit(&p.row)
}

func (p *lineParser) isBlank(text []byte) bool {
	const dosEndOfFile = 0x1a
	for _, c := range text {
		if c != p.delimiter && c != ' ' && c != '\t' && c != '"' && c != dosEndOfFile {
			return false
		}
	}
	return true
}

// parse reads each field by a quick path if it is written plainly, and by a thorough one if not.
func (p *lineParser) parse(line []byte) {
	r := &p.row
	r.Status = Good
	r.TemperatureC = math.NaN()
	p.changedOwner = ""
	at := 0
	for column := 0; column < len(p.roles); column++ {
		if column == p.sampleColumn {
			if end := p.cutSample(line, at); end > at {
				column += 2
				at = end + 1
				continue
			}
		}
		if at > len(line) {
			if column < p.neededFields {
				r.Status = Damaged
			}
			break
		}
		switch role := p.roles[column]; role {
		case ignoredRole:
			_, at = cutField(line, at, p.delimiter)
		case xRole:
			r.Sample[0], at = p.cutNumber(line, at, role)
		case yRole:
			r.Sample[1], at = p.cutNumber(line, at, role)
		case zRole:
			r.Sample[2], at = p.cutNumber(line, at, role)
		case temperatureRole:
			r.TemperatureC, at = p.cutNumber(line, at, role)
		case indexRole:
			r.Index, at = p.cutNumber(line, at, role)
		case timeRole:
			at = p.stamps.cutTime(line, at, p.delimiter, r)
		case dateRole:
			at = p.stamps.cutDate(line, at, p.delimiter)
		case ownerRole:
			at = p.cutOwner(line, at, column)
		}
		at++
	}
	if p.stamps.dateFollowsTime {
		p.stamps.setTime(r)
	}
	if at < len(line) && !p.isBlank(line[at:]) {
		r.Status = Damaged
	}
}

// cutOwner compares the field that starts at from with the column's first value, and returns where it ends.
func (p *lineParser) cutOwner(line []byte, from, column int) int {
	value, end := cutField(line, from, p.delimiter)
	if p.owners.changes(column, bytes.TrimSpace(value)) {
		p.changedOwner = p.names[column]
	}
	return end
}

// cutSample reads x, y and z together if they are short, and returns where they end, or else from.
func (p *lineParser) cutSample(line []byte, from int) int {
	if cap(line)-from < len(window{}) {
		return from
	}
	// The bytes past the line's end are looked at, and not used.
	end := from + shortSample((*window)(line[from:cap(line)]), p.decimalMark, p.delimiter, &p.row.Sample)
	if endsField(line, end, p.delimiter) {
		return end
	}
	return from
}

// cutNumber reads the field that starts at from, and returns where it ends. A field
// that is no number gives NaN, and marks the row unless it is only a temperature.
func (p *lineParser) cutNumber(line []byte, from int, role role) (x float64, end int) {
	if x, end, ok := quickNumber(line, from, p.decimalMark); ok && endsField(line, end, p.delimiter) {
		return x, end
	}
	value, end := cutField(line, from, p.delimiter)
	if x, length, ok := quickNumber(value, 0, ','); ok && length == len(value) {
		return x, end
	}
	clean := cell.Clean(string(value))
	x, ok := Number(clean)
	switch {
	case ok:
		return x, end
	case role == temperatureRole:
	case cell.Missing(clean):
		p.row.markEmpty()
	default:
		p.row.Status = Damaged
	}
	return math.NaN(), end
}
