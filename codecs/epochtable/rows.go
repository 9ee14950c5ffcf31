package epochtable

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/codecs/internal/limits"
	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/schema"
)

// key tells one recording of a table from another.
type key struct {
	participant, visit, recording string
	site                          schema.Site
	maker                         schema.Maker
}

// clone returns a key that does not share memory with the reader's row.
func (k key) clone() key {
	k.participant = strings.Clone(k.participant)
	k.visit = strings.Clone(k.visit)
	k.recording = strings.Clone(k.recording)
	return k
}

// row is one epoch as the table has it.
type row struct {
	stamp schema.Stamp
	state schema.State
	// flagged is true if some column says whether the device was worn.
	flagged bool
	imputed bool
	// leftOut is true if an earlier run left the row out of its analyses.
	leftOut bool
	// values has each metric column's value. Then come coverage and held, if the
	// table has either, and last the largest of the axes' SDs, if it has those.
	values []float64
}

// rows reads a table's rows.
type rows struct {
	places
	reader *table.Reader
	name   string
	in     schema.Input
	// imputesNonwear is true for GGIR's part 5, in which a row that was not worn holds imputed values.
	imputesNonwear bool

	count int64
	key   key
	row   row
	// lastMakerText spares reading the same spelling of the key's maker again.
	lastMakerText string
}

// read fills in key and row from the reader's row. It is false if the row has no time.
func (t *rows) read() bool {
	t.readKey()
	t.readValues()
	t.readState()
	stamp := t.readStamp()
	t.row.stamp = stamp.Value
	t.count++
	return stamp.Valid
}

// label returns the text of a column that may be empty or say that it has no value.
func (t *rows) label(column int) string {
	if column == absent || t.reader.Missing(column) {
		return ""
	}
	return t.reader.Text(column)
}

func (t *rows) readKey() {
	r := t.reader
	t.key.participant = cmp.Or(r.ID(t.participant), t.in.ParticipantID)
	t.key.visit = cmp.Or(t.label(t.visit), t.in.Visit)
	t.key.site = cmp.Or(r.Site(t.site), t.in.Site, schema.UnknownSite)
	t.key.recording = r.Text(t.recording)
	if text := t.label(t.maker); text != t.lastMakerText {
		t.lastMakerText = strings.Clone(text)
		t.key.maker = makerNamed(t.lastMakerText)
	}
}

// makerNamed reads a make such as "ActiGraph GT9X". One that is not known keeps its letters and digits.
func makerNamed(text string) schema.Maker {
	name := cell.Key(text)
	for _, maker := range []schema.Maker{schema.Axivity, schema.ActiGraph, schema.GENEActiv, schema.ActivPAL} {
		if strings.HasPrefix(name, string(maker)) {
			return maker
		}
	}
	return schema.Maker(name)
}

// number returns a column's value, or NaN if it has none.
func (t *rows) number(column int) float64 { return t.reader.Float(column).Or(math.NaN()) }

func (t *rows) readValues() {
	values := t.row.values[:0]
	for i := range t.metrics {
		switch column := &t.metrics[i]; {
		case column.at == absent:
			values = append(values, t.angleOfMeans())
		case column.metric.Combines() == schema.ByMode:
			values = append(values, t.class(column))
		default:
			values = append(values, t.number(column.at))
		}
	}
	if t.hasFractions() {
		values = append(values, t.fraction(t.coverage), t.fraction(t.held))
	}
	if sds := t.axisSDs; sds != nil {
		values = append(values, max(t.number(sds[0]), t.number(sds[1]), t.number(sds[2])))
	}
	t.row.values = values
}

// angleOfMeans returns the angle of the z axis above the horizontal, in degrees.
func (t *rows) angleOfMeans() float64 {
	horizontal := math.Hypot(t.number(t.axisMeans[0]), t.number(t.axisMeans[1]))
	return math.Atan2(t.number(t.axisMeans[2]), horizontal) * 180 / math.Pi
}

// class returns the index of a class, or NaN for none. A word that is no class gives -1, which is an impossible value.
func (t *rows) class(column *metricColumn) float64 {
	text := t.label(column.at)
	if text == "" {
		return math.NaN()
	}
	isClass := func(class string) bool { return strings.EqualFold(class, text) }
	return float64(slices.IndexFunc(column.metric.Classes(), isClass))
}

func (t *rows) fraction(column int) float64 {
	x := t.number(column)
	if x < 0 || x > 1.001 {
		t.reader.Problem(column, "is not a share from 0 to 1")
	}
	return x
}

func (t *rows) readStamp() schema.Null[schema.Stamp] {
	r := t.reader
	if b := t.biobank; b != nil {
		return schema.Known(schema.Stamp{Ns: b.startNs + t.count*b.epochS*1e9})
	}
	if !r.Require(t.time) {
		return schema.Null[schema.Stamp]{}
	}
	// A time of day alone takes its day from the date column.
	if t.date != absent && mayLackDate(r.Text(t.time)) {
		if clock := r.Clock(t.time); !clock.Value.Date.Valid {
			date := r.Date(t.date)
			stamp := schema.Stamp{Ns: date.Value.UTC().UnixNano() + int64(clock.Value.SinceMidnight)}
			return schema.Null[schema.Stamp]{Value: stamp, Valid: r.Require(t.date) && date.Valid && clock.Valid}
		}
	}
	stamp := r.Stamp(t.time)
	if stamp.Valid && (stamp.Value.Ns < 0 || stamp.Value.Ns > limits.LastTimeNs) {
		r.Problem(t.time, "is not between 1970 and 2200")
		stamp.Valid = false
	}
	return stamp
}

// mayLackDate spares most full times from being read twice. A time of day is short, or is a spreadsheet's
// fraction of a day, or follows the date from 1899 to 1970 that a program gives to a time which has none.
func mayLackDate(text string) bool {
	return len(text) <= len("12:00:00.000000000") || !strings.Contains(text, ":") ||
		strings.HasPrefix(text, "18") || strings.HasPrefix(text, "19")
}

// states has each state under its name, and under the keys of its other spellings.
var states = map[string]schema.State{
	"worn":    schema.Worn,
	"wear":    schema.Worn,
	"nonwear": schema.Nonwear,
	"notworn": schema.Nonwear,
	"clipped": schema.Clipped,
	"missing": schema.Missing,
}

// readState works out the row's state from its state column and its flags, and clears values that were imputed.
func (t *rows) readState() {
	r := &t.row
	r.state = schema.Worn
	r.flagged = false
	r.imputed = false
	r.leftOut = false
	if t.state != absent {
		t.readStateColumn()
	}
	for i := range t.flags {
		flag := &t.flags[i]
		set := t.readFlag(flag)
		r.flagged = r.flagged || set.Valid && flag.tellsWear()
		if !set.Valid || set.Value != flag.when {
			continue
		}
		r.imputed = flag.state == schema.Missing
		if r.imputed || r.state == schema.Worn {
			r.state = flag.state
		}
	}
	if r.imputed || t.imputesNonwear && r.state == schema.Nonwear {
		for i := range t.metrics {
			r.values[i] = math.NaN()
		}
	}
}

// readStateColumn takes a row with no state as missing.
func (t *rows) readStateColumn() {
	text := t.reader.Text(t.state)
	state, known := states[text]
	if !known {
		state, known = states[cell.Key(text)]
	}
	t.row.leftOut = !known && cell.Key(text) == cell.Key(schema.LeftOutState)
	t.row.state = state
	t.row.flagged = known
	if !known && !t.row.leftOut && !t.reader.Missing(t.state) {
		t.reader.Problem(t.state, "is not a state: use worn, nonwear, clipped or missing")
	}
}

// readFlag reads yes or no, or a score. A share, as some programs write for a partly imputed epoch, is yes from a half.
func (t *rows) readFlag(flag *flagColumn) schema.Null[bool] {
	if flag.mostScore > 0 {
		score := t.reader.Float(flag.at)
		if score.Value < 0 || score.Value > flag.mostScore {
			t.reader.Problem(flag.at, "is not a score from 0 to %g", flag.mostScore)
		}
		flag.highestScore = max(flag.highestScore, score.Value)
		return schema.Null[bool]{Value: score.Value > flag.overScore, Valid: score.Valid}
	}
	text := strings.Replace(t.reader.Text(flag.at), ",", ".", 1)
	if share, err := cell.Number(text, cell.Point); err == nil && share >= 0 && share <= 1 {
		return schema.Known(share >= 0.5)
	}
	return t.reader.Bool(flag.at)
}

// err returns the problems of the rows read so far.
func (t *rows) err() error {
	if err := t.reader.Err(); err != nil || t.count > 0 {
		return err
	}
	return fmt.Errorf("%s: it has the columns of an epoch table, and no rows", t.name)
}
