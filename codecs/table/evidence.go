package table

import (
	"cmp"
	"iter"
	"strings"
	"unicode"

	"github.com/actibeam/actibeam/codecs/table/cell"
)

// markRows is how many rows are searched for evidence of a decimal mark.
const markRows = 20_000

// again ranges over up to limit rows of data in a pass of its own. It leaves errors to the main pass.
func (r *Reader) again(limit int) iter.Seq[[]value] {
	return func(yield func([]value) bool) {
		pass, err := r.grid.open()
		if err != nil {
			return
		}
		defer pass.close()
		for range limit {
			values, row, err := pass.next()
			if err != nil || row > r.lastHeadRow && !yield(values) {
				return
			}
		}
	}
}

// findMark decides a column's decimal mark from, in turn, its other values, the
// options, the other columns and the delimiter. doubtful is the value that asks.
func (r *Reader) findMark(column int, doubtful string) cell.Mark {
	proved := map[cell.Mark]bool{}
	met := map[cell.Mark]bool{}
	ungrouped := false // whether a large quantity is written with no separator of thousands
	for values := range r.again(markRows) {
		for at, v := range values {
			text := v.text
			isQuantity := at < len(r.columns) && r.columns[at].unit != ""
			if isQuantity {
				text = strings.TrimRightFunc(text, mayBeInUnit)
			}
			mark, sure := cell.MarkOf(text)
			if at == column && sure {
				return mark
			}
			proved[mark] = proved[mark] || sure
			met[mark] = true
			ungrouped = ungrouped || isQuantity && len(v.text) > 4 && strings.Trim(v.text, "0123456789") == ""
		}
	}
	own, _ := cell.MarkOf(doubtful)
	other := map[cell.Mark]cell.Mark{cell.Point: cell.Comma, cell.Comma: cell.Point}[own]
	usual := map[rune]cell.Mark{',': cell.Point, ';': cell.Comma}[r.grid.delimiter]
	switch {
	case r.options.Decimal != "":
		return r.options.Decimal
	case !met[other] && (proved[own] || ungrouped || own == cmp.Or(usual, cell.Point)):
		return own
	case usual == own && !proved[other], usual == other && met[other] && !proved[own]:
		return usual // Both separators are in use, and one of them groups thousands.
	}
	return ""
}

func mayBeInUnit(letter rune) bool { return letter == ' ' || unicode.IsLetter(letter) }

// findOrder decides a column's order of day and month from, in turn, its own
// dates, the options and the other columns' dates.
func (r *Reader) findOrder(column int) cell.Order {
	if r.options.DateOrder == cell.YearFirst {
		return cell.YearFirst
	}
	var elsewhere cell.Order
	last := make([]string, len(r.columns)) // Rows of one hour need not be read twice.
	for values := range r.again(r.maxRows) {
		for at, v := range values[:min(len(values), len(last))] {
			date, _, _ := strings.Cut(v.text, ":")
			if at != column && elsewhere != "" || date == last[at] || !mayBeDate(date) {
				continue
			}
			last[at] = date
			if order := cell.OrderOf(v.text); at != column {
				elsewhere = order
			} else if order != "" {
				return order
			}
		}
	}
	return cmp.Or(r.options.DateOrder, elsewhere)
}

func mayBeDate(s string) bool {
	return len(s) >= len("1/2/24") && (strings.Count(s, ".") > 1 || strings.ContainsAny(s[1:], "/- "))
}
