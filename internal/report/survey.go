package report

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/actibeam/actibeam/codecs"
	"github.com/actibeam/actibeam/internal/analysis"
	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/phrase"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/metrics"
	"github.com/actibeam/actibeam/validate/dlw"
)

// A study of up to maxListed wears has a row for each, and one of up to
// maxDaily is drawn day by day in place of distributions.
const (
	maxListed = 60
	maxDaily  = 3
)

// summaryMeasures are those that the survey reads from each summary.
var summaryMeasures = slices.Concat(activityMeasures, stepMeasures, postureMeasures, sleepMeasures)

// cohort is what one pass over the recordings and their summaries finds.
type cohort struct {
	// read and failed count files, and included counts wears.
	read, failed, included int
	// participants says of each whether any recording is included.
	participants map[string]bool
	first, last  time.Time
	sites        map[schema.Site]int
	devices      map[string]int
	rates        map[float64]int
	calibration  map[schema.CalibrationStatus]int
	// lowered counts recordings with a filter's cut-off below the setting.
	lowered   int
	cutpoints map[cutpointUse]int

	// These say whether a method was used on anyone.
	detectedSleep, isotopes, adjusted bool

	wears    wearSurvey
	movement movementSurvey

	day dayMethods

	tooLittleWear losses
	faults        *faults
	// quality describes every wear and file. kept describes people by their included wears, and leftOut by the others.
	quality, kept, leftOut distributions
	analyses               []schema.Analysis
	pages                  map[string]bool
	// listed holds the first file of every wear in a small study, and otherwise of those with a page.
	listed    []schema.Recording
	summaries map[string]schema.Summary
}

// cutpointUse is a set of cut-points as it was applied to a site.
type cutpointUse struct {
	site                      schema.Site
	name                      string
	metric                    schema.Metric
	light, moderate, vigorous schema.Float
}

func survey(s *source) *cohort {
	c := &cohort{
		participants:  map[string]bool{},
		sites:         map[schema.Site]int{},
		devices:       map[string]int{},
		rates:         map[float64]int{},
		calibration:   map[schema.CalibrationStatus]int{},
		cutpoints:     map[cutpointUse]int{},
		tooLittleWear: losses{},
		quality:       distributions{},
		kept:          distributions{},
		leftOut:       distributions{},
		pages:         drawnPages(s),
		summaries:     map[string]schema.Summary{},
		analyses:      read(s, schema.Analyses),
		wears:         newWearSurvey(),
	}
	slices.SortStableFunc(c.analyses, compareAnalyses)
	c.faults = newFaults(c.who)
	scan(s, schema.Recordings, func(r schema.Recording) {
		if r.Status == schema.StatusFailed {
			c.failed++
		} else {
			c.addRecording(r, s.settings.Recording.Filters)
		}
		c.faults.check(r)
	})
	if c.wears.count() > maxListed {
		c.listed = where(c.listed, func(r schema.Recording) bool { return c.pages[pageName(r.RecordingID)] })
	}
	slices.SortFunc(c.listed, func(a, b schema.Recording) int { return a.Compare(b.Origin) })
	scan(s, schema.Summaries, c.addSummary)
	c.day.countCorrections(s)
	if c.done(dlw.Analysis) {
		scan(s, schema.DLWCriteria, func(d schema.DLWCriterion) {
			c.isotopes = c.isotopes || d.TEESource == "isotopes"
		})
	}
	return c
}

// compareAnalyses orders analyses as they are declared, so that each follows those that it rests on.
func compareAnalyses(a, b schema.Analysis) int {
	place := func(name string) int {
		return slices.IndexFunc(analysis.All(), func(d analysis.Declaration) bool { return d.Name == name })
	}
	return cmp.Compare(place(a.Name), place(b.Name))
}

// drawnPages returns the names of the files in the folder's pages.
func drawnPages(s *source) map[string]bool {
	var files []storage.Info
	files, s.err = storage.List(s.ctx, s.folder.Path(output.PagesDir))
	names := map[string]bool{}
	for _, file := range files {
		names[storage.Base(file.Path)] = true
	}
	return names
}

func (c *cohort) addRecording(r schema.Recording, used metrics.Filters) {
	c.read++
	c.wears.add(r)
	c.participants[r.ParticipantID] = false
	c.sites[r.Site]++
	c.calibration[r.CalStatus]++
	c.movement.add(&r)
	if r.RateHz.Valid {
		c.rates[r.RateHz.Value]++
	}
	if name := deviceName(r); name != "" {
		c.devices[name]++
	}
	if r.LowPassHz.Or(math.Inf(1)) < used.LFENMOHz || r.BandPassHighHz.Or(math.Inf(1)) < used.BFENHighHz {
		c.lowered++
	}
	if !r.FirstTime.IsZero() && (c.first.IsZero() || r.FirstTime.Before(c.first)) {
		c.first = r.FirstTime
	}
	if r.LastTime.After(c.last) {
		c.last = r.LastTime
	}
	c.quality.addAlone(&errorBefore, r.Origin, r.CalErrorBeforeMg)
	c.quality.addAlone(&errorAfter, r.Origin, r.CalErrorAfterMg)
	if wearID(r) == r.RecordingID && c.isListed(r.RecordingID) {
		c.listed = append(c.listed, r)
	}
}

func (c *cohort) isListed(id string) bool {
	return c.wears.count() <= maxListed || c.pages[pageName(id)]
}

func deviceName(r schema.Recording) string {
	if strings.Contains(strings.ToLower(r.Model), string(r.Maker)) {
		return clip(r.Model)
	}
	return clip(strings.TrimSpace(codecs.MakerName(r.Maker) + " " + r.Model))
}

func (c *cohort) addSummary(summary schema.Summary) {
	into := c.leftOut
	if summary.Included {
		into = c.kept
		c.included++
		c.participants[summary.ParticipantID] = true
	} else {
		c.faults.leaveOut(summary)
		c.tooLittleWear.add(summary.Origin, summary.Reason)
	}
	c.detectedSleep = c.detectedSleep || summary.WASOMin.Valid
	c.faults.checkWear(summary, c.wears.files(summary.RecordingID))
	c.quality.addAlone(&wornHours, summary.Origin, schema.Known(summary.ValidHours))
	c.quality.addAlone(&validDays, summary.Origin, schema.Known(float64(summary.ValidDays)))
	for _, m := range summaryMeasures {
		into.add(m, summary.Origin, m.of(&summary))
	}
	if summary.Cutpoints != "" && summary.ValidDays > 0 {
		c.cutpoints[cutpointUse{summary.AnalysedAs, summary.Cutpoints, summary.CutpointsMetric.Value,
			summary.LightFromMg, summary.ModerateFromMg, summary.VigorousFromMg}]++
	}
	if c.isListed(summary.RecordingID) {
		c.summaries[summary.RecordingID] = summary
	}
}

// who names a participant and any visit, with a link to the wear's page if it has been drawn.
func (c *cohort) who(origin schema.Origin) cell {
	name := label(cmp.Or(origin.ParticipantID, unknown))
	name.participantID = origin.ParticipantID
	name.Detail = visitName(origin)
	if page := c.wears.pageOf(origin.RecordingID); c.pages[page] {
		name.Link = output.PagesDir + "/" + page
	}
	return name
}

func (c *cohort) siteNames() []string {
	var names []string
	for _, site := range slices.SortedFunc(maps.Keys(c.sites), schema.Site.Compare) {
		names = append(names, words(site))
	}
	return names
}

func (c *cohort) subtitle() string {
	if c.first.IsZero() {
		return "No recording could be read."
	}
	const layout = "2 January 2006"
	return capital(listed(c.siteNames())) + " · " + c.first.Format(layout) + " to " + c.last.Format(layout)
}

func (c *cohort) tiles() []tile {
	included := "with enough wear"
	if c.wears.anyJoined() {
		included = "of " + counted(c.wears.count(), "wear") + " included"
	}
	return []tile{
		{thousands(len(c.participants)), phrase.Plural(len(c.participants), "participant")},
		{thousands(c.read), phrase.Plural(c.read, "recording") + " read"},
		{thousands(c.included), included},
		{thousands(c.failed), phrase.Plural(c.failed, "file") + " failed"},
	}
}

func (c *cohort) done(name string) bool {
	return slices.ContainsFunc(c.analyses, func(a schema.Analysis) bool { return a.Name == name && a.Done })
}

const countsPeople = " Each person counts once at a site, by the mean of their wears."

// described picks the included recordings or, if there are none, the others, with words that say so.
func (c *cohort) described() (distributions, string) {
	if c.included == 0 {
		return c.leftOut, "No recording has enough wear to be included, so read these with care. " +
			"One with no valid day gives means over its worn time." + countsPeople
	}
	return c.kept, "Means over the valid days or nights of recordings with enough wear." + countsPeople
}
