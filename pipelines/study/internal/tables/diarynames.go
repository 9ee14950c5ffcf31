package tables

import (
	"regexp"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/codecs/table/cell"
)

// role is what a diary's column says of a night.
type role int

const (
	dateRole role = iota
	wakeDateRole
	bedRole
	wakeRole
	roleCount
)

// diaryNames holds the keys of each role's names, the likeliest first.
type diaryNames [roleCount][]string

// bedDateNames are for the date on the calendar at bed time, which may be after midnight.
var bedDateNames = strings.Fields("beddate inbeddate bedtimedate onsetdate sleeponsetdate")

// sleepNames puts the times of sleep before those of being in bed.
var sleepNames = diaryNames{
	dateRole: append(strings.Fields(`date nightdate eveningdate dateofnight firstnight startdate diarydate sleepdate`),
		bedDateNames...),
	wakeDateRole: strings.Fields("wakedate wakeupdate morningdate outbeddate outofbeddate getupdate"),
	bedRole: strings.Fields(`bedtime sleeponset onset sleeponsettime onsettime lightsout lightsoff inbed bed timetobed
		tobed wenttobed sleepstart inbedtime intobed bedstart`),
	wakeRole: strings.Fields(`waketime wakeup wakeuptime wake woke wokeup outbed outofbed getup gotup getuptime risetime
		sleepend finalawakening lightson outbedtime outofbedtime bedend up`),
}

// inBedNames puts the times of being in bed first.
var inBedNames = diaryNames{
	dateRole:     sleepNames[dateRole],
	wakeDateRole: sleepNames[wakeDateRole],
	bedRole: append(strings.Fields(`inbed inbedtime intobed bedstart bedtime bed timetobed tobed wenttobed lightsout
		lightsoff`), sleepNames[bedRole]...),
	wakeRole: append(strings.Fields(`outbed outbedtime outofbed outofbedtime bedend getup gotup getuptime risetime up
		lightson`), sleepNames[wakeRole]...),
}

// groupMark is what is left of a name such as D1_inbed or onset_N1 without its role.
var groupMark = regexp.MustCompile(`^(?:(day|night|d|n)?(\d{1,4}))?(?:hhmm|hhmmss)?$`)

// naming is what the name of a diary's column says.
type naming struct {
	role role
	// rank is lower the likelier the name is meant for the role.
	rank int
	// name is the key that was found. mark and number are the "d" and "1" of D1_inbed, or empty.
	name, mark, number string
}

// read returns what a column's name says, if it has a role.
func (names diaryNames) read(header string) (naming, bool) {
	key := cell.Key(header)
	for r := range roleCount {
		for rank, name := range names[r] {
			before, after, found := strings.Cut(key, name)
			if !found {
				continue
			}
			if part := groupMark.FindStringSubmatch(before + after); part != nil {
				return naming{role: r, rank: rank, name: name, mark: part[1], number: part[2]}, true
			}
		}
	}
	return naming{}, false
}

// isBedDate reports whether the name is that of the calendar date at bed time.
func (n naming) isBedDate() bool { return slices.Contains(bedDateNames, n.name) }

// napName matches the key of one end of a nap, such as D1_nap_start or "Nap 2 end time".
// Its parts are the number of the day, if any, and the word for a start, if it is one.
var napName = regexp.MustCompile(
	`^(?:(?:day|d)(\d{1,4}))?nap\d*(?:(start|onset|begin|on)|end|stop|wakeup|wake|off)(?:time)?\d*$`)

// isDiaryName reports whether a diary may have a column of this name.
func isDiaryName(header string) bool {
	_, hasRole := sleepNames.read(header)
	return hasRole || napName.MatchString(cell.Key(header))
}
