package tables

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/actibeam/actibeam/codecs/table/cell"
)

// surveyedRows is how many rows are looked at to learn what a column holds.
const surveyedRows = 2000

// diaryGroup is the columns of one date in a row. A long diary has one group, and a wide one many.
type diaryGroup struct {
	number int
	// columns holds each role's column, or -1, and namings what its name says.
	columns [roleCount]int
	namings [roleCount]naming
	mark    string
	// naps holds the columns of the start and the end of each nap.
	naps [][2]int
	// earlyNapEnds holds the columns of ends that stand before any start that could be theirs.
	earlyNapEnds []int
}

func newDiaryGroup(number int) *diaryGroup {
	return &diaryGroup{number: number, columns: [roleCount]int{-1, -1, -1, -1}}
}

// wakeIsOfDay reports whether the group's wake time ends the night before its
// date, as in GGIR's advanced sleep log, and not the night that starts on it.
func (g diaryGroup) wakeIsOfDay() bool {
	if g.mark != "" {
		return g.mark[0] == 'd'
	}
	return g.columns[wakeRole] < g.columns[bedRole] || g.columns[bedRole] < 0
}

// diaryLayout is a diary's groups, in order of their numbers.
type diaryLayout struct {
	groups []diaryGroup
	// firstDate is the column of the first night's date, or -1.
	firstDate int
	// halves holds, by a time's column, the column that says AM or PM.
	halves map[int]int
}

func (l diaryLayout) wide() bool { return len(l.groups) > 1 || l.groups[0].mark != "" }

func (l diaryLayout) has(r role) bool {
	return slices.ContainsFunc(l.groups, func(g diaryGroup) bool { return g.columns[r] >= 0 })
}

func (l diaryLayout) hasValues(t sheet, r role) bool {
	return slices.ContainsFunc(l.groups, func(g diaryGroup) bool {
		return g.columns[r] >= 0 && !t.isEmpty(g.columns[r])
	})
}

// timeColumns lists the columns of times of day, from left to right.
func (l diaryLayout) timeColumns() []int {
	var columns []int
	for _, g := range l.groups {
		columns = append(columns, g.columns[bedRole], g.columns[wakeRole])
		for _, nap := range g.naps {
			columns = append(columns, nap[:]...)
		}
	}
	slices.Sort(columns)
	return slices.DeleteFunc(columns, func(at int) bool { return at < 0 })
}

// layoutOfDiary finds a diary's columns by their names or, failing that, by their places. It marks them as used.
func layoutOfDiary(t sheet) (diaryLayout, error) {
	header, renamed := diaryHeader(t)
	holds := contentsOf(t)
	layout := layoutByNames(t, header, renamed)
	if !layout.has(bedRole) || !layout.has(wakeRole) {
		if !layout.groupByPlace(t, holds) {
			return layout, layout.lackingError(t.Header())
		}
	}
	layout.findHalves(header, holds)
	used := slices.AppendSeq(append(layout.timeColumns(), layout.firstDate), maps.Values(layout.halves))
	for _, g := range layout.groups {
		used = append(used, g.columns[:]...)
	}
	// A wide diary has room for more nights than were kept, so its empty columns need no notice.
	spare := layout.wide() && layout.hasValues(t, bedRole) && layout.hasValues(t, wakeRole)
	if g := layout.groups[0]; layout.wide() && g.mark == "" && g.wakeIsOfDay() && g.columns[wakeDateRole] < 0 {
		t.note("the first wake time stands before the first bed time, " +
			"so each wake time is taken to end the night before its day")
	}
	for _, at := range used {
		if at >= 0 {
			t.Use(at)
			t.columns.explained[at] = spare
		}
	}
	return layout, nil
}

// diaryHeader returns the header with the manual's names in place of those that
// the setting columns.diary gives, and which they are. Identifiers and visits have no name.
func diaryHeader(t sheet) (header []string, renamed map[int]bool) {
	header = slices.Clone(t.Header())
	renamed = map[int]bool{}
	for at, name := range t.Header() {
		for ours, theirs := range t.study.Conventions.Columns.Diary {
			if cell.Key(name) == cell.Key(theirs) {
				header[at] = ours
				renamed[at] = true
			}
		}
		if t.Used(at) {
			header[at] = ""
		}
	}
	return header, renamed
}

// layoutByNames sorts the columns into groups by their names.
func layoutByNames(t sheet, header []string, renamed map[int]bool) diaryLayout {
	names := sleepNames
	if t.study.Conventions.DiaryGivesTimeInBed {
		names = inBedNames
	}
	named := map[int]naming{}
	filled := map[string]bool{} // the names under which some column has a value
	for at, name := range header {
		if n, hasRole := names.read(name); hasRole {
			named[at] = n
			filled[n.name] = filled[n.name] || !t.isEmpty(at)
		}
	}
	groups := diaryGroups{}
	repeats := map[string]int{}
	latest := 0
	for at, name := range header {
		n, hasRole := named[at]
		if !hasRole {
			groups.addNap(name, at, latest)
			continue
		}
		number, err := strconv.Atoi(n.number)
		if err != nil { // Columns of one name follow each other night by night.
			number = repeats[cell.Key(t.Header()[at])]
			repeats[cell.Key(t.Header()[at])]++
		}
		if renamed[at] {
			n.rank = -1
		} else if !filled[n.name] {
			n.rank += len(names[n.role])
		}
		groups.at(number).offer(n, at)
		latest = number
	}
	return groups.layout()
}

// diaryGroups holds groups by their numbers.
type diaryGroups map[int]*diaryGroup

func (groups diaryGroups) at(number int) *diaryGroup {
	if groups[number] == nil {
		groups[number] = newDiaryGroup(number)
	}
	return groups[number]
}

// offer gives a column its role, unless the group has one with a likelier name.
func (g *diaryGroup) offer(n naming, column int) {
	if g.columns[n.role] < 0 || n.rank < g.namings[n.role].rank {
		g.columns[n.role] = column
		g.namings[n.role] = n
		g.mark = cmp.Or(n.mark, g.mark)
	}
}

// addNap takes a column if it is one end of a nap. With no day in its name, it belongs to the latest group.
func (groups diaryGroups) addNap(name string, column, latest int) {
	part := napName.FindStringSubmatch(cell.Key(name))
	if part == nil {
		return
	}
	number, err := strconv.Atoi(part[1])
	if err != nil {
		number = latest
	}
	g := groups.at(number)
	if isStart := part[2] != ""; isStart {
		g.naps = append(g.naps, [2]int{column, -1})
	} else if i := slices.IndexFunc(g.naps, func(nap [2]int) bool { return nap[1] < 0 }); i >= 0 {
		g.naps[i][1] = column
	} else {
		g.earlyNapEnds = append(g.earlyNapEnds, column)
	}
}

// wholeNaps returns the naps that have both columns. With as many ends as starts, the first
// end is that of the first start, and so on, even if it stands before it, as in alphabetical order.
func (g diaryGroup) wholeNaps() [][2]int {
	ends := slices.Clone(g.earlyNapEnds)
	for _, nap := range g.naps {
		if nap[1] >= 0 {
			ends = append(ends, nap[1])
		}
	}
	if len(ends) == len(g.naps) {
		slices.Sort(ends)
		for i, end := range ends {
			g.naps[i][1] = end
		}
	}
	return slices.DeleteFunc(g.naps, func(nap [2]int) bool { return nap[1] < 0 })
}

func (groups diaryGroups) layout() diaryLayout {
	layout := diaryLayout{firstDate: -1}
	for _, number := range slices.Sorted(maps.Keys(groups)) {
		g := *groups[number]
		g.naps = g.wholeNaps()
		if layout.groups == nil && layout.firstDate < 0 {
			layout.firstDate = g.columns[dateRole]
		}
		if g.columns[bedRole] >= 0 || g.columns[wakeRole] >= 0 || len(g.naps) > 0 && g.columns[dateRole] >= 0 {
			layout.groups = append(layout.groups, g)
		}
	}
	// Beside one bed time, numbered wake times are awakenings in the night.
	startsNight := func(g diaryGroup) bool { return g.columns[bedRole] >= 0 || g.columns[dateRole] >= 0 }
	g := layout.groups
	if len(g) > 1 && g[0].number == 0 && g[0].columns[wakeRole] >= 0 && !slices.ContainsFunc(g[1:], startsNight) {
		layout.groups = g[:1]
	}
	return layout
}

// content is what most of a column's values are.
type content int

const (
	otherContent content = iota
	clockContent
	halfContent // AM or PM
)

func contentsOf(t sheet) []content {
	counts := make([][halfContent + 1]int, len(t.Header()))
	t.survey(func(row sheet) bool {
		for at := range counts {
			text := row.Text(at)
			_, clockErr := cell.Clock(text)
			switch key := cell.Key(text); {
			case row.Missing(at):
			case key == "am" || key == "pm":
				counts[at][halfContent]++
			case row.ShownAsTime(at) && row.Float(at).Value < 2, clockErr == nil && strings.Contains(text, ":"):
				counts[at][clockContent]++
			default:
				counts[at][otherContent]++
			}
		}
		return row.Row() < surveyedRows
	})
	holds := make([]content, len(counts))
	for at, count := range counts {
		holds[at] = content(slices.Index(count[:], slices.Max(count[:])))
	}
	return holds
}

// groupByPlace reads GGIR's basic sleep log, whose names are free: from the first column
// of times to the last column, they are bed and wake times in turn. It reports whether the table fits that.
func (l *diaryLayout) groupByPlace(t sheet, holds []content) bool {
	first := slices.Index(holds, clockContent)
	end := len(holds)
	for end > 0 && (t.Header()[end-1] == "" || holds[end-1] != clockContent && !t.isEmpty(end-1)) {
		end--
	}
	if first < 0 || end <= first || (end-first)%2 != 0 || first > 0 && t.isEmpty(first-1) {
		return false
	}
	for at := first; at < end; at++ {
		if holds[at] != clockContent && !t.isEmpty(at) {
			return false
		}
	}
	// With a row for each night, several times are more likely of one night than of several.
	if l.firstDate >= 0 && !strings.Contains(cell.Key(t.Header()[l.firstDate]), "first") || hasRepeatedPerson(t) {
		return false
	}
	l.groups = nil
	for at := first; at < end; at += 2 {
		g := newDiaryGroup(len(l.groups))
		g.columns[bedRole] = at
		g.columns[wakeRole] = at + 1
		g.mark = "n"
		l.groups = append(l.groups, *g)
	}
	t.note("the columns from %s to %s are read as bed and wake times in turn, night by night, "+
		"as in GGIR's basic sleep log",
		t.Header()[first], t.Header()[end-1])
	return true
}

// hasRepeatedPerson reports whether some participant has several rows at one visit.
func hasRepeatedPerson(t sheet) bool {
	met := map[personKey]bool{}
	repeated := false
	t.survey(func(row sheet) bool {
		key := personKey{row.Text(row.Index("participant_id")), row.visit()}
		repeated = met[key]
		met[key] = true
		return !repeated
	})
	return repeated
}

// findHalves ties each column of AM and PM to its time: the nearest that has the role
// which its name gives, as in "Bed AM/PM", or else the column just before it.
func (l *diaryLayout) findHalves(header []string, holds []content) {
	l.halves = map[int]int{}
	times := l.timeColumns()
	for at, name := range header {
		rest := strings.NewReplacer("amorpm", "", "ampm", "").Replace(cell.Key(name))
		if holds[at] != halfContent && rest == cell.Key(name) || slices.Contains(times, at) {
			continue
		}
		owner := at - 1
		if n, hasRole := sleepNames.read(rest); hasRole && n.role >= bedRole {
			owner = l.nearest(n, at)
		}
		if _, taken := l.halves[owner]; !taken && slices.Contains(times, owner) {
			l.halves[owner] = at
		}
	}
}

// nearest returns the column with a naming's role, and its number if it has one,
// that is the last before at, or else the first after it.
func (l diaryLayout) nearest(n naming, at int) int {
	number, err := strconv.Atoi(n.number)
	found := -1
	for _, g := range l.groups {
		column := g.columns[n.role]
		if column >= 0 && (err != nil || number == g.number) && (found < 0 || column < at) {
			found = column
		}
	}
	return found
}

func (l diaryLayout) lackingError(header []string) error {
	var lacking []string
	if !l.has(bedRole) {
		lacking = append(lacking, "bed_time")
	}
	if !l.has(wakeRole) {
		lacking = append(lacking, "wake_time")
	}
	return fmt.Errorf("no column is called %s, or is named as in GGIR's sleep logs (onset_N1 and wakeup_N1, "+
		"or D1_inbed and D2_wakeup): give your names in the setting columns.diary; the header has %q",
		strings.Join(lacking, " or "), listed(header))
}
