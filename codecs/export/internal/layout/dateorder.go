package layout

import (
	"errors"
	"fmt"
	"math"
	"regexp"

	"github.com/actibeam/actibeam/codecs/export/internal/rows"
	"github.com/actibeam/actibeam/codecs/table/cell"
)

// OrderAdvice is for dates whose day cannot be told from their month.
const OrderAdvice = "set date_order to dmy or mdy " + InStudyFile

// yearLast matches a date such as 03/03/2024, which needs no order but may be followed by one that does.
var yearLast = regexp.MustCompile(`^\d\d?\D{1,2}\d\d?\D`)

// findOrder decides the order of day and month for times in words, of which text is the first.
func (l *Layout) findOrder(text string) error {
	if l.Times.Order == "" {
		l.Times.Order = l.Settings.DateOrder
	}
	_, err := cell.Stamp(text, "")
	inDoubt := errors.Is(err, cell.ErrOrder) || l.Times.Order == "" && yearLast.MatchString(text)
	switch {
	case !inDoubt:
	case l.HasMaker() && l.StartNs.Valid:
		l.Times.Order = orderNearest(text, l.StartNs.Value, l.Times.Order)
	case l.Times.Order == "":
		l.Times.Order = l.orderOfRows(text)
		if l.Times.Order == "" {
			return fmt.Errorf("its dates, such as %q, %w: %s", text, cell.ErrOrder, OrderAdvice)
		}
	}
	return nil
}

// orderNearest returns the order that puts a row's time nearest to the header's
// start. A spreadsheet may have rewritten the rows' dates, and not the header's.
func orderNearest(text string, startNs int64, stated cell.Order) cell.Order {
	best := stated
	least := math.Inf(1)
	for _, order := range []cell.Order{stated, cell.DayFirst, cell.MonthFirst, cell.YearFirst} {
		stamp, err := cell.Stamp(text, order)
		distance := math.Abs(float64(stamp.Ns) - float64(startNs))
		if err == nil && order != "" && distance < least {
			best = order
			least = distance
		}
	}
	return best
}

// orderOfRows decides the order from the file's dates, of which text is the
// first. It is empty if they leave it open.
func (l *Layout) orderOfRows(text string) cell.Order {
	var possible []cell.Order
	for _, order := range []cell.Order{cell.DayFirst, cell.MonthFirst, cell.YearFirst} {
		if _, err := cell.Stamp(text, order); err == nil {
			possible = append(possible, order)
		}
	}
	if len(possible) == 1 {
		return possible[0]
	}
	for _, order := range possible {
		if dates := l.readDates(order, true); dates.lastDay == dates.firstDay+1 {
			return order
		}
	}
	dayFirst := l.readDates(cell.DayFirst, false)
	monthFirst := l.readDates(cell.MonthFirst, false)
	switch {
	case dayFirst == monthFirst || dayFirst.rows > monthFirst.rows:
		return cell.DayFirst
	case monthFirst.rows > dayFirst.rows:
		return cell.MonthFirst
	}
	return ""
}

// datesRead is how far the rows can be read in one order.
type datesRead struct{ firstDay, lastDay, rows int64 }

// readDates reads rows until many in a row cannot be read, or if asked only until the date changes.
func (l *Layout) readDates(order cell.Order, toFirstChange bool) datesRead {
	const mostUnread = 1000
	trial := l.Spec
	trial.Times.Order = order
	var dates datesRead
	unread := 0
	// A fault of the file itself will be met again, and reported, when it is decoded.
	_ = l.Source.Scan(&trial, func(r *rows.Row) error {
		switch r.Status {
		case rows.Damaged:
			unread++
		case rows.Good:
			unread = 0
			dates.lastDay = r.TimeNs / rows.DayNs
			if dates.rows == 0 {
				dates.firstDay = dates.lastDay
			}
			dates.rows++
		}
		if unread > mostUnread || toFirstChange && dates.lastDay != dates.firstDay {
			return rows.ErrEnough
		}
		return nil
	})
	return dates
}
