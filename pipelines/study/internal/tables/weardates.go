package tables

import (
	"regexp"
	"time"

	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/schema"
)

// wearColumns describes the columns of one end of a wear, "start" or "end": its
// date, with or without a time, and a time of day that stands beside the date.
func wearColumns(end string) []table.Column {
	return []table.Column{
		column("wear_"+end, "", "wear_"+end+"_date", "wear_"+end+"_date_time", end+"_wear", end+"_of_wear"),
		column("wear_"+end+"_time", ""),
	}
}

// wearDates returns the first moment of the current row's wear, and the first moment after it.
func (t sheet) wearDates() (start, end schema.Null[schema.Stamp]) {
	start, _ = t.wearMoment("wear_start")
	end, wholeDay := t.wearMoment("wear_end")
	if wholeDay {
		end.Value.Ns += int64(24 * time.Hour)
	}
	// Where only one has an offset, they may differ by as much as a zone does from UTC.
	var slackNs int64
	if start.Value.Absolute != end.Value.Absolute {
		slackNs = int64(14 * time.Hour)
	}
	if start.Valid && end.Valid && end.Value.Ns+slackNs <= start.Value.Ns {
		t.Problem(t.wearColumn("wear_end"), "is not after the start of the wear (%s)",
			t.Text(t.wearColumn("wear_start")))
	}
	return start, end
}

// wearColumn returns the column that has the date of an end of the wear.
func (t sheet) wearColumn(name string) int {
	if at := t.Index(name); at >= 0 {
		return at
	}
	return t.Index(name + "_time")
}

// writtenClock matches text in which a time of day follows the date.
var writtenClock = regexp.MustCompile(`(?i)\d:\d|\d ?[ap]\.?m|midnight|\d[ t_]\d\d?[.h]\d\d$|^\d{8}[ t_]?\d{6}`)

// wearMoment reads an end of the wear. wholeDay is true if it is a date alone.
func (t sheet) wearMoment(name string) (moment schema.Null[schema.Stamp], wholeDay bool) {
	dateAt := t.wearColumn(name)
	if clockAt := t.Index(name + "_time"); clockAt != dateAt && !t.Missing(clockAt) {
		return t.moment(dateAt, clockAt), false
	}
	moment = t.Stamp(dateAt)
	atMidnight := moment.Valid && !moment.Value.Absolute && moment.Value.Ns%int64(24*time.Hour) == 0
	hasClock := t.ShownAsTime(dateAt) || !t.IsDate(dateAt) && writtenClock.MatchString(t.Text(dateAt))
	return moment, atMidnight && !hasClock
}
