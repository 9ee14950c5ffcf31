package cell

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// Mark is a decimal mark. The zero value is undecided.
type Mark string

// The decimal marks.
const (
	Point Mark = "point"
	Comma Mark = "comma"
)

// UnmarshalText reads "point", "comma", the marks themselves, or "auto".
func (m *Mark) UnmarshalText(text []byte) error {
	switch strings.ToLower(string(text)) {
	case "", "auto":
		*m = ""
	case ".", "point", "dot":
		*m = Point
	case ",", "comma":
		*m = Comma
	default:
		return fmt.Errorf("%q is not a decimal mark: use point or comma", text)
	}
	return nil
}

// ErrMark is returned for a number such as 1,234 when the decimal mark is undecided.
var ErrMark = errors.New("could have a decimal mark or a thousands separator")

var errNumber = errors.New("is not a number")

// grouped matches a number with separators of thousands. One of its three groups is the fraction.
var grouped = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}(?:` +
	`(?:,\d{3})+(\.\d*)?|` +
	`(?:\.\d{3})+(,\d*)?|` +
	`(?:[ '’]\d{3})+([.,]\d*)?)$`)

var dropSeparators = strings.NewReplacer(",", "", ".", "", " ", "", "'", "", "’", "")

// Number reads a finite number with either decimal mark, and with or without
// thousands separators. It uses mark only where the number itself leaves doubt.
func Number(s string, mark Mark) (float64, error) {
	if at := doubtfulMark(s); at >= 0 {
		if mark == "" {
			return 0, ErrMark
		}
		if (s[at] == '.') != (mark == Point) {
			return decimal(s[:at] + s[at+1:])
		}
	}
	if x, err := decimal(s); err == nil {
		return x, nil
	}
	if folded := fold(s); folded != s {
		return Number(folded, mark)
	}
	if part := grouped.FindStringSubmatch(s); part != nil {
		fraction := part[1] + part[2] + part[3]
		return decimal(dropSeparators.Replace(strings.TrimSuffix(s, fraction)) + fraction)
	}
	return 0, errNumber
}

// decimal reads a number that has no separators but its decimal mark.
func decimal(s string) (float64, error) {
	for i := range len(s) {
		switch c := s[i]; {
		case c == ',':
			s = s[:i] + "." + s[i+1:]
		case c > '9' && c != 'e' && c != 'E', i > 400:
			return 0, errNumber // Go alone reads 0x1p4, 1_000 and Inf.
		}
	}
	x, err := strconv.ParseFloat(s, 64)
	if err != nil || math.IsInf(x, 0) {
		return 0, errNumber
	}
	return x, nil
}

// doubtfulMark returns the place of the separator in a number such as 1,234 or 12.345, or -1.
func doubtfulMark(s string) int {
	at := len(s) - 4
	first := 0
	if at < 1 || s[at] != '.' && s[at] != ',' {
		return -1
	}
	if s[0] == '-' || s[0] == '+' {
		first = 1
	}
	if at == first || at-first > 3 || s[first] == '0' || !digits(s[first:at]) || !digits(s[at+1:]) {
		return -1
	}
	return at
}

func digits(s string) bool {
	for i := range len(s) {
		if s[i] < '0' || s[i] > '9' {
			return false
		}
	}
	return s != ""
}

// MarkOf returns the decimal mark of a number, or "" if it is not a number or
// has no separator. sure is false where the mark could also separate thousands.
func MarkOf(s string) (mark Mark, sure bool) {
	s = fold(s)
	at := strings.LastIndexAny(s, ".,")
	if at < 0 {
		return "", false
	}
	_, err := Number(s, "")
	if err != nil && !errors.Is(err, ErrMark) {
		return "", false
	}
	if separatesThousands := strings.Count(s, s[at:at+1]) > 1; (s[at] == '.') != separatesThousands {
		return Point, err == nil
	}
	return Comma, err == nil
}
