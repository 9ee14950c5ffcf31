package calorimetry

import (
	"errors"
	"fmt"
	"slices"

	"github.com/actibeam/actibeam/schema"
)

// The names of this package's analyses in the exclusions and analyses tables.
const (
	Analysis          = "calorimetry"
	MeasuredAnalysis  = "calorimetry_measured_met"
	PredictedAnalysis = "calorimetry_predicted_met"
	visitAnalysis     = "calorimetry_visit"
)

// Cutpoints is a set of thresholds as it applies to one recording.
type Cutpoints struct {
	Name   string
	Metric schema.Metric
	// Classify takes the mean of a window's epochs.
	Classify func(mean float64) Intensity
	// ForChildren is true if the set was made on children only.
	ForChildren bool
}

// Recording is a track with the cut-points to test on it.
type Recording struct {
	schema.Track
	Cutpoints []Cutpoints
}

// Participant is all that [Reduce] needs to know of one person.
type Participant struct {
	schema.Person
	Recordings []Recording
}

// Sums is what the cohort analysis needs of one visit of one participant: some hundreds of windows for each site.
type Sums struct {
	ParticipantID string
	AgeYears      schema.Float
	Activities    []ActivityMeans
	Recordings    []Joined
	// StartS is the time of the first window that a recording shares.
	StartS int64
	// Rests has a row for each laboratory session of the visit.
	Rests []schema.CalorimetryRest
	// Unrecorded names the sessions that this visit's recordings miss, but another visit's may cover.
	Unrecorded []string
}

// Reduced is one participant's part of the analysis.
type Reduced struct {
	Sums       Sums
	Rests      []schema.CalorimetryRest
	Windows    []schema.CalorimetryWindow
	Lags       []schema.CalorimetryLag
	Exclusions []schema.Exclusion
	Notices    []schema.Notice
}

// Reduce joins a participant's breaths to each of their recordings, whose zone
// is that of any breath without an offset. Whatever cannot be used is named in
// the exclusions.
func Reduce(params Params, p Participant) Reduced {
	r := Reduced{Sums: Sums{ParticipantID: p.ID, AgeYears: p.AgeYears}}
	person := p.Origin()
	if len(p.Recordings) == 0 {
		r.exclude(person, Analysis,
			"there is calorimetry but no usable recording: check that the identifiers and the visits match")
		return r
	}
	session, err := readCorrected(params, p.Person, p.Recordings[0].Zone)
	if err != nil {
		r.exclude(person, Analysis, err.Error())
		return r
	}
	if session.Dropped > 0 {
		r.notice(person, "calorimetry_breaths", fmt.Sprintf(
			"%d of %d breaths were left out, as a gas was not between 0 and %g L/min",
			session.Dropped, len(p.Breaths), mostLMin))
	}
	if gapS := session.usualGapS(); gapS > 1.1*float64(params.WindowS) {
		r.notice(person, "calorimetry_breaths", fmt.Sprintf("the rows are %.0f s apart, "+
			"so many windows of %d s have none and times are undercounted: make the setting window_s as long",
			gapS, params.WindowS))
	}
	var reasons [bases]string
	r.Rests, reasons = session.oneMET(params, p)
	if reasons[measuredBasis] != "" && reasons[predictedBasis] != "" {
		r.exclude(person, Analysis, r.Rests[0].Reason)
		return r
	}
	for basis, analysis := range [bases]string{MeasuredAnalysis, PredictedAnalysis} {
		if reasons[basis] != "" {
			r.exclude(person, analysis, reasons[basis])
		}
	}
	gases := session.windows(params.WindowS, r.Rests)
	r.joinAll(params, p)
	r.dropOtherVisits(p.Visit)
	r.excludeUnrecordedSessions(person)
	for _, rest := range r.Rests {
		if !rest.MeasuredKcalMin.Valid && reasons[measuredBasis] == "" {
			r.exclude(person, MeasuredAnalysis, noRestNear(rest.Session))
		}
	}
	r.checkRests(params, p.Person, session)
	if len(r.Windows) > 0 {
		gases = slices.DeleteFunc(gases, func(w gasWindow) bool { return slices.Contains(r.Sums.Unrecorded, w.visit) })
		r.Sums.Activities = activityMeans(gases, p.WeightKg)
		r.Sums.StartS = r.Windows[0].Time.Unix()
		r.Sums.Rests = r.Rests
	}
	return r
}

// dropOtherVisits leaves out the sessions that are not this visit's. Breaths
// that name no visit of the study are given to each, and belong to that whose recordings cover them.
func (r *Reduced) dropOtherVisits(visit string) {
	r.Rests = slices.DeleteFunc(r.Rests, func(rest schema.CalorimetryRest) bool {
		covered := slices.ContainsFunc(r.Windows, func(w schema.CalorimetryWindow) bool {
			return w.Session == rest.Session
		})
		if visit == "" || rest.Session == visit || covered {
			return false
		}
		r.Sums.Unrecorded = append(r.Sums.Unrecorded, rest.Session)
		return true
	})
}

func (r *Reduced) exclude(who schema.Origin, analysis, reason string) {
	r.Exclusions = append(r.Exclusions, schema.Exclusion{Origin: who, Analysis: analysis, Reason: reason})
}

func (r *Reduced) notice(who schema.Origin, topic, message string) {
	r.Notices = append(r.Notices, schema.Notice{Origin: who, Topic: topic, Message: message})
}

// joinAll counts each window once for a site, though a site may have a recording for each visit.
func (r *Reduced) joinAll(params Params, p Participant) {
	taken := map[schema.Site]map[int64]bool{}
	for _, recording := range p.Recordings {
		if taken[recording.Site] == nil {
			taken[recording.Site] = map[int64]bool{}
		}
		if err := r.join(params, p, recording, taken[recording.Site]); err != nil {
			r.exclude(recording.Origin, Analysis, err.Error())
		}
	}
}

// excludeUnrecordedSessions names the sessions that a site missed, though it has others.
func (r *Reduced) excludeUnrecordedSessions(person schema.Origin) {
	for _, site := range schema.AllSites() {
		covered := map[string]bool{}
		for _, w := range r.Windows {
			if w.Site == site {
				covered[w.Session] = true
			}
		}
		person.Site = site
		for _, rest := range r.Rests {
			if len(covered) > 0 && !covered[rest.Session] {
				r.exclude(person, visitAnalysis, unrecorded(rest.Session))
			}
		}
	}
}

func unrecorded(session string) string {
	return fmt.Sprintf("visit %s does not overlap worn time in any recording, though others do: "+
		"check for a missing file, and that visit's clocks", session)
}

func (r *Reduced) join(params Params, p Participant, recording Recording, taken map[int64]bool) error {
	if epochS := recording.Series.EpochS(); params.WindowS%epochS != 0 {
		return fmt.Errorf("epochs of %d s do not fit into windows of %d s: "+
			"use --epoch 1, or make the setting window_s a multiple of the epoch",
			epochS, params.WindowS)
	}
	session, err := readCorrected(params, p.Person, recording.Zone)
	if err != nil {
		return err
	}
	rests, _ := session.oneMET(params, p)
	gases := session.windows(params.WindowS, rests)
	rows := joinWindows(gases, recording.Track, params.WindowS)
	if len(rows) == 0 {
		return noOverlap(session, recording.Track)
	}
	for _, doubt := range doubts(gases, rows, recording.Series) {
		r.notice(recording.Origin, "calorimetry_join", doubt)
	}
	rows = slices.DeleteFunc(rows, func(row schema.CalorimetryWindow) bool { return taken[row.Time.Unix()] })
	if len(rows) == 0 {
		return errors.New("another recording at this site already covers the same calorimetry")
	}
	for _, row := range rows {
		taken[row.Time.Unix()] = true
	}
	r.addLags(params, p.Person, session, recording.Track, rows)
	r.Windows = append(r.Windows, rows...)
	r.Sums.Recordings = append(r.Sums.Recordings, classify(params, recording, rows))
	return nil
}
