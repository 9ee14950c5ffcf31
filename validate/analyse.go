package validate

import (
	"cmp"
	"iter"
	"slices"

	"github.com/actibeam/actibeam/internal/analysis"
	"github.com/actibeam/actibeam/internal/gather"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/calorimetry"
)

// Result holds the cohort's tables.
type Result struct {
	Agreement, Sensitivity []schema.DLWAgreement
	Pairs                  []schema.DLWPair
	Subgroups              []schema.DLWSubgroup
	Contrasts              []schema.DLWContrast
	Regressions            []schema.DLWRegression
	Calorimetry            calorimetry.Result
	Characteristics        []schema.Characteristic
	Analyses               []schema.Analysis
	Exclusions             []schema.Exclusion
	Notices                []schema.Notice
}

// Frames gives the rows of each table.
func (r Result) Frames() []schema.Frame {
	c := r.Calorimetry
	return []schema.Frame{
		schema.DLWAgreements.Frame(r.Agreement),
		schema.DLWSensitivity.Frame(r.Sensitivity),
		schema.DLWPairs.Frame(r.Pairs),
		schema.DLWSubgroups.Frame(r.Subgroups),
		schema.DLWContrasts.Frame(r.Contrasts),
		schema.DLWRegressions.Frame(r.Regressions),
		schema.CalorimetryActivities.Frame(c.Activities),
		schema.CalorimetryContingency.Frame(c.Contingency),
		schema.CalorimetryKappas.Frame(c.Kappas),
		schema.CalorimetryAccuracies.Frame(c.Accuracies),
		schema.CalorimetryMinutes.Frame(c.Minutes),
		schema.CalorimetryAgreements.Frame(c.Agreements),
		schema.CalorimetryThresholds.Frame(c.Thresholds),
		schema.Characteristics.Frame(r.Characteristics),
		schema.Analyses.Frame(r.Analyses),
		schema.Exclusions.Frame(slices.Concat(r.Exclusions, c.Exclusions)),
		schema.Notices.Frame(slices.Concat(r.Notices, c.Notices)),
	}
}

// Analyse does each validation that the people allow, and says what the others
// need. people yields the sums of each visit, in any order; a participant with
// several counts once. The only errors are those that people yields.
func Analyse(params Params, people iter.Seq2[Sums, error]) (Result, error) {
	var all []Sums
	for person, err := range people {
		if err != nil {
			return Result{}, err
		}
		if person.DLW.Valid || person.Calorimetry.Valid || person.RestOnly {
			all = append(all, person)
		}
	}
	everyone := byParticipant(all)
	var r Result
	r.analyseDLW(params.DLW, everyone)
	r.analyseCalorimetry(params.Calorimetry, everyone)
	return r, nil
}

// byParticipant gives the visits of each participant in order of time. It sorts its argument.
func byParticipant(visits []Sums) [][]Sums {
	slices.SortFunc(visits, func(a, b Sums) int {
		return cmp.Or(
			cmp.Compare(a.ParticipantID, b.ParticipantID),
			cmp.Compare(a.StartS, b.StartS),
			schema.CompareVisits(a.Visit, b.Visit))
	})
	return gather.Runs(visits, func(s Sums) string { return s.ParticipantID })
}

func (s Sums) origin() schema.Origin {
	return schema.Origin{ParticipantID: s.ParticipantID, Visit: s.Visit}
}

// record notes an analysis as done or, if it rests on nobody, as skipped. An
// empty reason means that it lacks its input.
func (r *Result) record(declared analysis.Declaration, participants int, ifNobody string) {
	r.Analyses = append(r.Analyses, declared.Row(participants, ifNobody))
}

func (r *Result) exclude(visit Sums, name, reason string) {
	r.Exclusions = append(r.Exclusions, schema.Exclusion{Origin: visit.origin(), Analysis: name, Reason: reason})
}

func (r *Result) notice(visit Sums, topic, message string) {
	r.Notices = append(r.Notices, schema.Notice{Origin: visit.origin(), Topic: topic, Message: message})
}

// analyseCalorimetry uses every visit's windows, and describes each participant at their first.
func (r *Result) analyseCalorimetry(params calorimetry.Params, everyone [][]Sums) {
	all := slices.Concat(everyone...)
	if !slices.ContainsFunc(all, func(p Sums) bool { return p.Calorimetry.Valid }) {
		reason := analysis.Calorimetry.Lacking()
		if slices.ContainsFunc(all, func(p Sums) bool { return p.RestOnly }) {
			reason = "the calorimetry holds only resting tests, which give resting energy for doubly labelled water; " +
				"testing cut-points needs other activities too"
		}
		r.record(analysis.Calorimetry, 0, reason)
		return
	}
	var firstVisits []Sums
	var visits []calorimetry.Sums
	for _, visit := range all {
		sums := visit.Calorimetry.Value
		if len(sums.Recordings) == 0 {
			if visit.RestOnly && !visit.DLW.Valid {
				r.exclude(visit, calorimetry.Analysis, "the calorimetry holds a resting test and no other activity")
			}
			continue
		}
		if len(visits) == 0 || visits[len(visits)-1].ParticipantID != visit.ParticipantID {
			firstVisits = append(firstVisits, visit)
		}
		visits = append(visits, sums)
	}
	r.record(analysis.Calorimetry, len(firstVisits),
		"nobody has usable calorimetry that overlaps a recording: the exclusions table says why")
	if len(visits) > 0 {
		r.Calorimetry = calorimetry.Analyse(params, visits)
		r.Characteristics = append(r.Characteristics, characterise(calorimetry.Analysis, firstVisits)...)
	}
}
