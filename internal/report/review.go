package report

import (
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"html/template"
	"math"
	"slices"
	"strings"

	tablecell "github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// A night's panel runs from noon to 18:00 on the next day, so that it holds a day sleeper's night too.
const (
	panelFromS = 12 * timeline.HourS
	panelToS   = 42 * timeline.HourS
)

// The lanes of a panel's drawing, which is 100 high.
const (
	activityBottom = 52
	angleCentre    = 69
	angleReach     = 14
)

// review is the part of a wear's page in which a person mends nights and wear. Its
// script reads Data, and saves the changes as a table of corrections.
type review struct {
	Data   reviewData
	Panels []reviewPanel
	Legend []classKind
	// Script is the page's only script, and ScriptHash names it in the page's security policy.
	Script     template.JS
	ScriptHash string
}

// reviewData is what the script needs. Times are in seconds since 1970 UTC.
type reviewData struct {
	// ParticipantID and Visit are written so that a spreadsheet takes them for text.
	ParticipantID string `json:"participantId"`
	Visit         string `json:"visit"`
	Site          string `json:"site"`
	RecordingID   string `json:"recordingId"`
	FileName      string `json:"fileName"`
	// Offsets holds each time from which the local clock has a new UTC offset, and that offset.
	Offsets [][2]int64 `json:"offsets"`
	// Rows holds the corrections that the run applied to this wear.
	Rows []reviewRow `json:"rows"`
}

// reviewRow is a correction. Its start and end are 0 if it has none.
type reviewRow struct {
	Action      schema.Action `json:"action"`
	Date        string        `json:"date"`
	StartS      int64         `json:"start"`
	EndS        int64         `json:"end"`
	Site        schema.Site   `json:"site"`
	RecordingID string        `json:"recordingId"`
	Note        string        `json:"note"`
}

// reviewPanel is one night, with the afternoon before it and the day after it.
type reviewPanel struct {
	schema.Interval
	Date, Title, Status string
	Doubtful            bool
	// Period is the night as the run found it or, if it found none, a starting point for the reviewer.
	Period schema.Interval
	Found  bool
	// Days are the dates that this panel can drop, and HasNight is false if it is there only for them.
	Days     []reviewDay
	HasNight bool
	Ticks    []reviewTick
	// Activity, Angle and the Bands are paths of SVG, with minutes from the panel's start as x.
	Activity, Angle string
	Bands           []reviewBand
}

type reviewDay struct{ Date, Name string }

type reviewTick struct {
	LeftPct float64
	Label   string
}

// reviewBand is all the stretches of one kind in a panel.
type reviewBand struct{ Class, Path string }

// Minutes is the panel's width in its drawing.
func (p reviewPanel) Minutes() int64 { return p.Seconds() / timeline.MinuteS }

func (r *subject) review(t *timeline.Timeline) *review {
	script, _ := assets.ReadFile("review.js") // It is embedded, so it is there.
	hash := sha256.Sum256(script)
	out := &review{
		Script:     template.JS(script),
		ScriptHash: base64.StdEncoding.EncodeToString(hash[:]),
		Data: reviewData{
			ParticipantID: tablecell.Escape(r.ParticipantID),
			Visit:         tablecell.Escape(r.Visit),
			Site:          string(r.Site),
			RecordingID:   r.RecordingID,
			FileName:      fileName([]string{"corrections", r.ParticipantID, r.RecordingID}) + ".csv",
			Rows:          r.reviewRows(),
		},
	}
	if len(r.runs) > 0 {
		out.Legend = classKinds
	}
	for i, day := range t.Days {
		if t.Series.Seconds(schema.Missing, day.Interval) == day.RecordedS {
			continue
		}
		// A morning whose evening has no panel gets one, which shows the night before it.
		if i == 0 || t.Series.Seconds(schema.Missing, t.Days[i-1].Interval) == t.Days[i-1].RecordedS {
			out.addPanel(r, t, day.Date-1)
		}
		out.addPanel(r, t, day.Date)
	}
	if len(out.Panels) == 0 {
		return nil
	}
	return out
}

func (r *subject) reviewRows() []reviewRow {
	rows := []reviewRow{}
	for _, c := range r.corrections {
		row := reviewRow{Action: c.Action, Site: c.GivenSite, RecordingID: c.GivenRecordingID, Note: c.Note}
		if c.Date.Valid {
			row.Date = c.Date.Value.String()
		}
		if !c.Start.IsZero() {
			row.StartS = c.Start.Unix()
			row.EndS = c.End.Unix()
		}
		rows = append(rows, row)
	}
	return rows
}

// addPanel adds the panel of the night that follows a date, if the wear has any of its 24 hours.
func (v *review) addPanel(r *subject, t *timeline.Timeline, date schema.Date) {
	between := func(fromS, toS int64) schema.Interval {
		return schema.Interval{StartS: t.At(date, fromS), EndS: t.At(date, toS)}
	}
	if between(panelFromS, panelFromS+timeline.DayS).Intersect(t.Steps.Extent()).Seconds() == 0 {
		return
	}
	p := reviewPanel{
		Interval: between(panelFromS, panelToS),
		Date:     date.String(),
		Title:    "Night after " + longDayName(date),
		Status:   "No night was found.",
		Period:   between(23*timeline.HourS, 31*timeline.HourS),
	}
	p.HasNight = between(24*timeline.HourS, 28*timeline.HourS).Intersect(t.Steps.Extent()).Seconds() > 0
	if i := slices.IndexFunc(r.nights, func(n schema.Night) bool { return n.Date == date }); i >= 0 {
		p.describe(r.nights[i])
	}
	for _, day := range []schema.Date{date, date + 1} {
		if _, recorded := r.days[day]; recorded {
			p.Days = append(p.Days, reviewDay{day.String(), dayName(day)})
		}
	}
	for clockS := int64(panelFromS); clockS <= panelToS; clockS += 2 * timeline.HourS {
		leftPct := 100 * float64(t.At(date, clockS)-p.StartS) / float64(p.Seconds())
		label := fmt.Sprintf("%02d:00", clockS/timeline.HourS%24)
		p.Ticks = append(p.Ticks, reviewTick{math.Round(leftPct*100) / 100, label})
	}
	p.drawSignals(t)
	p.drawBands(t, r.runs)
	v.addOffsets(t, p.Interval)
	v.Panels = append(v.Panels, p)
}

func (p *reviewPanel) describe(n schema.Night) {
	p.HasNight = true
	p.Doubtful = n.Doubtful
	status := []string{choose(n.Valid, "Valid.", "Not valid: "+n.Reason+".")}
	if n.Doubtful {
		status = append(status, "Doubtful: "+n.Doubt+".")
	}
	if n.Corrected {
		status = append(status, "Corrected.")
	}
	p.Status = strings.Join(status, " ")
	if !n.Onset.IsZero() {
		p.Found = true
		p.Period = schema.Interval{StartS: n.Onset.Unix(), EndS: n.Wake.Unix()}
	}
}

// addOffsets notes each minute of an interval at which the local clock has a new offset.
func (v *review) addOffsets(t *timeline.Timeline, over schema.Interval) {
	for timeS := over.StartS; timeS <= over.EndS; timeS += timeline.MinuteS {
		offsetS := t.WallS(timeS) - timeS
		last := len(v.Data.Offsets) - 1
		if last < 0 || timeS > v.Data.Offsets[last][0] && offsetS != v.Data.Offsets[last][1] {
			v.Data.Offsets = append(v.Data.Offsets, [2]int64{timeS, offsetS})
		}
	}
}

func (p *reviewPanel) x(timeS float64) float64 {
	return math.Round((timeS-float64(p.StartS))/timeline.MinuteS*10) / 10
}

// drawSignals draws activity as bars and the z angle as a line, each in the bins of the day's strips.
func (p *reviewPanel) drawSignals(t *timeline.Timeline) {
	metric := t.IntensityMetric()
	var bars, line strings.Builder
	for _, point := range binned(t.Steps.Worn(nil, metric, p.Interval), p.Interval, stripHeight(metric)) {
		if height := math.Round(point.Y * activityBottom); height > 0 {
			fmt.Fprintf(&bars, "M%g %dv-%g", p.x(point.X), activityBottom, height)
		}
	}
	command := "M"
	down := func(degrees float64) float64 { return math.Round((angleCentre-angleReach*degrees/90)*10) / 10 }
	for _, point := range binned(t.Steps.Worn(nil, schema.AngleZ, p.Interval), p.Interval, down) {
		if math.IsNaN(point.Y) {
			command = "M"
			continue
		}
		fmt.Fprintf(&line, "%s%g %g", command, p.x(point.X), point.Y)
		command = "L"
	}
	p.Activity = bars.String()
	p.Angle = line.String()
}

// drawBands shades the time that was not worn or not recorded, and draws the classes in a lane beneath.
func (p *reviewPanel) drawBands(t *timeline.Timeline, runs []classRun) {
	band := func(class string, top, height int, stretches []schema.Interval) {
		var path strings.Builder
		for _, over := range stretches {
			if over = over.Intersect(p.Interval); over.Seconds() > 0 {
				left := p.x(float64(over.StartS))
				fmt.Fprintf(&path, "M%g %dH%gv%dH%gz", left, top, p.x(float64(over.EndS)), height, left)
			}
		}
		if path.Len() > 0 {
			p.Bands = append(p.Bands, reviewBand{class, path.String()})
		}
	}
	extent := t.Series.Extent()
	absent := []schema.Interval{{StartS: p.StartS, EndS: extent.StartS}, {StartS: extent.EndS, EndS: p.EndS}}
	var unworn []schema.Interval
	for _, span := range t.Series.Spans() {
		switch span.State {
		case schema.Missing:
			absent = append(absent, span.Interval)
		case schema.Nonwear, schema.Clipped:
			unworn = append(unworn, span.Interval)
		case schema.Worn:
		}
	}
	band("absent", 0, 100, absent)
	band("unworn", 0, 86, unworn)
	for i, stretches := range classStretches(runs, p.Interval) {
		band(classKinds[i].Class, 88, 12, stretches)
	}
}

// Doubtful lists the panels whose night is doubtful.
func (v *review) Doubtful() []reviewPanel {
	return where(v.Panels, func(p reviewPanel) bool { return p.Doubtful })
}
