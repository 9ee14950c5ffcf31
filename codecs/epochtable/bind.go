package epochtable

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/schema"
)

// metricColumn is a table's column of one metric.
type metricColumn struct {
	metricName
	// at is absent for an angle that is worked out from the axes' means.
	at int
	// heading is the column's name in the table.
	heading string
	// metricAssumed is true if neither the name nor a setting says which metric it is.
	metricAssumed bool
}

// flagColumn is a table's column of one flag.
type flagColumn struct {
	flagName
	at int
	// highestScore is that of the rows read so far, in a column of scores.
	highestScore float64
}

// places says where a table's columns are. One that it lacks is absent.
type places struct {
	participant, visit, site, recording, sample, maker int
	time, date, state, coverage, held                  int

	metrics []metricColumn
	flags   []flagColumn
	// axisMeans and axisSDs are nil, or have the places of x, y and z.
	axisMeans, axisSDs []int
	biobank            *biobank
	// meanings says, by place, what each column is read as. It is empty for one that is not used.
	meanings []string
}

func (p *places) hasFractions() bool { return p.coverage != absent || p.held != absent }

func (p *places) hasMetric(metric schema.Metric) bool {
	return slices.ContainsFunc(p.metrics, func(column metricColumn) bool { return column.metric == metric })
}

// hasWearFlag reports whether any column can say that the device was not worn.
func (p *places) hasWearFlag() bool {
	return p.state != absent || slices.ContainsFunc(p.flags, flagColumn.tellsWear)
}

func (f flagColumn) tellsWear() bool { return f.state != schema.Clipped }

// open finds a table's columns. It returns the rows, to be closed, even with an
// error, which matches [table.ErrNoHeader] if this is no epoch table at all.
func open(r io.ReaderAt, size int64, in schema.Input, opts Options) (*rows, error) {
	name := cmp.Or(in.StudyPath, "the epoch table")
	reader, err := table.Open(name, r, size, specOf(opts), opts.Tables)
	if err != nil {
		return nil, err
	}
	t := &rows{reader: reader, name: name, in: in}
	t.meanings = make([]string, len(reader.Header()))
	t.bindKeys()
	t.bindWear()
	for at, heading := range reader.Header() {
		if part := biobankHeading.FindStringSubmatch(heading); part != nil {
			return t, t.bindBiobank(at, part[1], part[2], part[3])
		}
	}
	t.bindMetrics(opts)
	t.bindAxes()
	return t, t.checkColumns()
}

// use returns the place of a column, and notes what it is read as.
func (t *rows) use(name, meaning string) int {
	at := t.reader.Index(name)
	if at != absent {
		t.meanings[at] = meaning
	}
	return at
}

func (t *rows) heading(at int) string { return t.reader.Header()[at] }

func (t *rows) bindKeys() {
	t.participant = t.use(table.ParticipantColumn.Name, "participant")
	t.visit = t.use(table.VisitColumn.Name, "visit")
	t.site = t.use(table.SiteColumn.Name, "site")
	t.recording = t.use(recordingName, "label of the recording")
	t.sample = t.use(sampleName, "calibration or validation sample")
	t.maker = t.use(makerName, "make of the device")
	t.time = t.use(table.TimeColumn.Name, "start of the epoch")
	t.date = t.use(dateName, "date, for a time that has none")
}

func (t *rows) bindWear() {
	t.state = t.use(stateName, "state")
	t.use(measuredStateName, "state of a row that is left out")
	t.coverage = t.use(coverageName, "share of the epoch that has samples")
	t.held = t.use(heldName, "share of the epoch that was held")
	for _, flag := range flagNames {
		if at := t.use(flag.Name, flag.meaning); at != absent {
			t.flags = append(t.flags, flagColumn{flagName: flag, at: at})
		}
	}
	isInvalidEpoch := func(flag flagColumn) bool { return cell.Key(t.heading(flag.at)) == "invalidepoch" }
	t.imputesNonwear = t.reader.Index(accelerationName) != absent && slices.ContainsFunc(t.flags, isInvalidEpoch)
}

// bindMetrics reads each metric from one column: that which the user names,
// or else one whose name gives the metric, or else one such as acc.
func (t *rows) bindMetrics(opts Options) {
	unnamed, _ := opts.accelerationMetric() // Validate reports the error.
	at := t.reader.Index(accelerationName)
	if at != absent && cell.Key(t.heading(at)) == cell.Key(opts.AccelerationColumn) {
		named := metricName{Column: table.Column{Name: accelerationName}, metric: unnamed}
		t.bindMetric(named, opts.AccelerationMetric == "")
	}
	for _, name := range metricNames {
		t.bindMetric(name, false)
	}
	for _, name := range accelerationNames {
		name.metric = unnamed
		t.bindMetric(name, opts.AccelerationMetric == "")
	}
}

func (t *rows) bindMetric(name metricName, metricAssumed bool) {
	if t.hasMetric(name.metric) {
		return
	}
	if at := t.use(name.Name, name.metric.Label()); at != absent {
		t.metrics = append(t.metrics, metricColumn{name, at, t.heading(at), metricAssumed})
	}
}

// bindAxes finds the statistics of the axes in Oxford's epoch files, where they stand in for an angle or a wear flag.
func (t *rows) bindAxes() {
	if len(t.metrics) == 0 {
		return
	}
	if !t.hasMetric(schema.AngleZ) {
		t.axisMeans = t.useAll(axisMeanNames, "mean of an axis, for the z angle")
	}
	if t.axisMeans != nil {
		angle := metricName{metric: schema.AngleZ, foreign: true}
		t.metrics = append(t.metrics, metricColumn{metricName: angle, at: absent, heading: "z angle"})
	}
	if !t.hasWearFlag() {
		t.axisSDs = t.useAll(axisSDNames, "standard deviation of an axis, for non-wear")
	}
}

// useAll returns the places of three columns, or nil unless the table has them all.
func (t *rows) useAll(names [3]string, meaning string) []int {
	for _, name := range names {
		if t.reader.Index(name) == absent {
			return nil
		}
	}
	places := make([]int, len(names))
	for i, name := range names {
		places[i] = t.use(name, meaning)
	}
	return places
}

// measuresMovement reports whether the metrics are enough to make an epoch table. Steps
// or postures alone are not, since makers' exports of other kinds have them too.
func (t *rows) measuresMovement() bool {
	if t.state != absent || t.participant != absent {
		return len(t.metrics) > 0
	}
	return slices.ContainsFunc(t.metrics, func(column metricColumn) bool {
		return column.metric.Combines() != schema.ByMode && column.metric != schema.Steps
	})
}

// checkColumns refuses a table that lacks a time or a metric.
func (t *rows) checkColumns() error {
	hasTime := t.time != absent
	hasMetric := t.measuresMovement()
	if hasTime && hasMetric {
		return nil
	}
	err := errors.New("an epoch table needs a column called time, or time_column " + inStudyFile)
	if !hasMetric {
		var wanted []string
		for _, metric := range schema.AllMetrics() {
			wanted = append(wanted, metric.Column())
		}
		err = fmt.Errorf("an epoch table needs a column called time and at least one of %s, or acceleration_column %s",
			strings.Join(wanted, ", "), inStudyFile)
	}
	// With a person, a site and one of the two, it was surely meant as an epoch table,
	// unless it is a table of breaths, or a run's table of days or recordings.
	saysWhose := t.participant != absent && t.site != absent && t.recording == absent
	if saysWhose && (hasTime && t.reader.Index("vo2_l_min") == absent || hasMetric && t.date == absent) {
		return fmt.Errorf("%s: %w; its columns are %.300q", t.name, err, strings.Join(t.reader.Header(), ", "))
	}
	return fmt.Errorf("%s: %w: %w", t.name, table.ErrNoHeader, err)
}

// biobankHeading is the name of the first column of UK Biobank's files, which have no column of times.
var biobankHeading = regexp.MustCompile(`(?i)^acceleration \(mg\) ?- ?(.+?) - (.+?) - sample ?rate ?= ?(\d+) second`)

// biobank is what the header of a UK Biobank file says of its times.
type biobank struct {
	startNs, epochS, rows int64
}

func (t *rows) bindBiobank(at int, first, last, length string) error {
	start, startErr := cell.Stamp(first, "")
	end, endErr := cell.Stamp(last, "")
	epochS, _ := strconv.ParseInt(length, 10, 64)
	if startErr != nil || endErr != nil || epochS < 1 || epochS > maxEpochS || start.Ns < 0 {
		return fmt.Errorf("%s: the times or the epoch length in UK Biobank's header cannot be read: %.200q",
			t.name, t.heading(at))
	}
	t.biobank = &biobank{startNs: start.Ns, epochS: epochS, rows: (end.Ns-start.Ns)/(epochS*1e9) + 1}
	enmo := metricName{metric: schema.ENMO, unit: unitMg}
	t.metrics = []metricColumn{{metricName: enmo, at: at, heading: "acceleration (mg)"}}
	t.meanings[at] = schema.ENMO.Label()
	t.in.Site = cmp.Or(t.in.Site, schema.WristDominant)
	return nil
}

// holdsSamples reports whether the table is raw samples with a column such as enmo
// or acc beside them: that is, it may have axes, and its rows are under a second apart.
func (t *rows) holdsSamples() bool {
	mayBeX := func(name string) bool { return strings.HasSuffix(strings.TrimRight(cell.Key(name), "mg"), "x") }
	hasOwnName := slices.ContainsFunc(t.metrics, func(column metricColumn) bool { return !column.foreign })
	onlyForeignNames := len(t.metrics) > 0 && !hasOwnName
	if !onlyForeignNames && !slices.ContainsFunc(t.unusedHeadings(), mayBeX) {
		return false
	}
	if len(t.metrics) == 0 || t.time == absent {
		return t.biobank == nil
	}
	const rowsLookedAt = 20
	seconds := map[int64]bool{}
	var first key
	count := 0
	for ; count < rowsLookedAt && t.reader.Next(); count++ {
		t.read()
		if count == 0 {
			first = t.key.clone()
		}
		if t.key != first {
			return false
		}
		seconds[t.row.stamp.Ns/1e9] = true
	}
	return count > 0 && len(seconds) <= count/2
}

// unusedHeadings lists the names of the columns that are not read.
func (t *rows) unusedHeadings() []string {
	var unused []string
	for at, heading := range t.reader.Header() {
		if heading != "" && t.meanings[at] == "" {
			unused = append(unused, heading)
		}
	}
	return unused
}
