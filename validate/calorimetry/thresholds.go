package calorimetry

import (
	"math"
	"slices"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/agreement"
	"github.com/actibeam/actibeam/validate/classification"
)

// StudyCutpoints names the study's own thresholds in the tables.
const StudyCutpoints = "study_roc"

// mostFolds keeps the cost of leaving people out linear in a large study.
const mostFolds = 200

// search holds the windows of one site that have one metric and one kind of MET.
type search struct {
	site          schema.Site
	metric, basis int
	ids           []string
	windows       [][]Window // of each participant
}

func newSearch(people []Sums, site schema.Site, metric, basis int) search {
	s := search{site: site, metric: metric, basis: basis}
	for _, person := range people {
		var windows []Window
		for _, recording := range person.Recordings {
			for _, w := range recording.Windows {
				if recording.Site == site && w.Mg[metric].Valid && w.Actual[basis].Valid {
					windows = append(windows, w)
				}
			}
		}
		if len(windows) > 0 {
			s.ids = append(s.ids, person.ParticipantID)
			s.windows = append(s.windows, windows)
		}
	}
	return s
}

func (s search) classifier() schema.Classifier {
	return schema.Classifier{
		Site:      s.site,
		Cutpoints: StudyCutpoints,
		Metric:    windowMetrics[s.metric],
		METBasis:  basisNames[s.basis],
	}
}

// found is the result of the search for one threshold.
type found struct {
	row schema.CalorimetryThreshold
	// heldOut has the threshold that was found without each participant, and draws that of each bootstrap sample.
	heldOut, draws []schema.Float
}

// searchThresholds adds the rows of both thresholds, and a group in which each
// participant is classified by the thresholds that were found without them. It
// returns the tables behind that group's intervals, or nil if there is nobody.
func (r *Result) searchThresholds(
	params Params, s search, groups map[schema.Classifier]group, names spellings,
) redrawn {
	if len(s.ids) == 0 {
		return nil
	}
	moderate := s.threshold(params, Moderate)
	vigorous := s.threshold(params, Vigorous)
	r.Thresholds = append(r.Thresholds, moderate.row, vigorous.row)
	key := s.classifier()
	for i, id := range s.ids {
		if !moderate.heldOut[i].Valid {
			continue
		}
		predicted := make([]schema.Null[Intensity], len(s.windows[i]))
		for j, w := range s.windows[i] {
			switch mg := w.Mg[s.metric].Value; {
			case mg < moderate.heldOut[i].Value:
				predicted[j] = schema.Known(NonMVPA)
			case mg < vigorous.heldOut[i].Or(math.Inf(1)):
				predicted[j] = schema.Known(Moderate)
			default:
				predicted[j] = schema.Known(Vigorous)
			}
		}
		groups[key] = groups[key].add(id, s.windows[i], predicted, s.basis, names)
	}
	return s.redraw(params, moderate, vigorous)
}

// threshold finds where an intensity starts.
func (s search) threshold(params Params, from Intensity) found {
	var cases []classification.Case
	for i, windows := range s.windows {
		for _, w := range windows {
			cases = append(cases, classification.Case{
				Score:    w.Mg[s.metric].Value,
				Positive: w.Actual[s.basis].Value >= from,
				Person:   i,
			})
		}
	}
	roc := classification.NewROC(cases)
	best := roc.Best(slices.Repeat([]int{1}, len(s.ids)))
	heldOut := leaveOut(roc, len(s.ids))
	row := schema.CalorimetryThreshold{
		Site:         s.site,
		Metric:       windowMetrics[s.metric],
		METBasis:     basisNames[s.basis],
		Intensity:    from.String(),
		ThresholdMg:  best.Threshold,
		AUC:          best.AUC,
		Sensitivity:  best.Confusion.Sensitivity(),
		Specificity:  best.Confusion.Specificity(),
		Windows:      len(cases),
		Participants: len(s.ids),
		Reason:       best.Reason,
	}
	if !best.Threshold.Valid {
		return found{row, heldOut, make([]schema.Float, params.BootstrapDraws)}
	}
	var unseen classification.Confusion
	for _, c := range cases {
		if threshold := heldOut[c.Person]; threshold.Valid {
			unseen.Add(c.Positive, c.Score >= threshold.Value, 1)
		}
	}
	row.HeldOutSensitivity = unseen.Sensitivity()
	row.HeldOutSpecificity = unseen.Specificity()
	if !row.HeldOutSensitivity.Valid || !row.HeldOutSpecificity.Valid {
		row.Reason = "too few participants have both classes for any to be left out"
	}
	draws := addIntervals(params, &row, roc)
	return found{row, heldOut, draws}
}

// addIntervals searches each bootstrap sample, and returns their thresholds.
func addIntervals(params Params, row *schema.CalorimetryThreshold, roc classification.ROC) (draws []schema.Float) {
	var thresholds, areas []float64
	params.resample(row.Participants, func(times []int) {
		cut := roc.Best(times)
		draws = append(draws, cut.Threshold)
		thresholds = append(thresholds, cut.Threshold.Or(math.NaN()))
		areas = append(areas, cut.AUC.Or(math.NaN()))
	})
	threshold, reason := params.bootstrapInterval(thresholds)
	area := agreement.Percentile95(areas)
	row.ThresholdLowerMg = threshold.Lower()
	row.ThresholdUpperMg = threshold.Upper()
	row.AUCLower = area.Lower()
	row.AUCUpper = area.Upper()
	row.Reason = agreement.Reasons(row.Reason, reason)
	return draws
}

// leaveOut gives each person the threshold found without them: one at a time, or in mostFolds groups.
func leaveOut(roc classification.ROC, people int) []schema.Float {
	thresholds := make([]schema.Float, people)
	folds := min(people, mostFolds)
	for fold := range folds {
		times := slices.Repeat([]int{1}, people)
		for i := fold; i < people; i += folds {
			times[i] = 0
		}
		threshold := roc.Best(times).Threshold
		for i := fold; i < people; i += folds {
			thresholds[i] = threshold
		}
	}
	return thresholds
}
