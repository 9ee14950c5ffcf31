package dlw

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/schema"
)

const topicSample = "dlw_sample"

// What can be wrong with a sample, as dlw_samples says it.
const (
	copiedRow   = "it repeats another row exactly"
	sameTime    = "another sample has the same time"
	sameValues  = "a sample at another time has the same enrichments"
	outlying    = "it lies far from the line through the others"
	oneOfTwoOut = "it or another sample lies far from the line through the rest"
)

var errTwoDoses = errors.New("the samples seem to follow two doses, since their times repeat or start again: " +
	"give each dose its own visit, or put one dose's rows in order of time")

// review is a participant's samples under examination.
type review struct {
	all schema.DLW
	// rows has an element for each sample.
	rows []schema.DLWSample
}

// used returns the measurement without the samples that were left out.
func (r review) used() schema.DLW {
	data := r.all
	data.Samples = nil
	for i, sample := range r.all.Samples {
		if r.rows[i].Used {
			data.Samples = append(data.Samples, sample)
		}
	}
	return data
}

// reviewSamples names the samples that are repeated or outlying, gives each its
// residuals, and returns the measurement with the samples that are to be used.
func (m *Measured) reviewSamples(params Params, data schema.DLW) (schema.DLW, error) {
	r := review{all: data}
	for _, sample := range data.Samples {
		r.rows = append(r.rows, schema.DLWSample{
			ParticipantID:  m.Criterion.ParticipantID,
			Visit:          m.Criterion.Visit,
			HoursAfterDose: sample.HoursAfterDose,
			Used:           true,
		})
	}
	r.markCopies()
	if data.TimesRestart || looksLikeTwoDoses(r.used()) {
		return data, errTwoDoses
	}
	r.markOutliers()
	r.markRepeats()
	deuterium, oxygen, fitted := fitDecays(r.used())
	for i, sample := range data.Samples {
		if fitted {
			r.rows[i].DeuteriumResidual = percent(deuterium.residual(sample))
			r.rows[i].Oxygen18Residual = percent(oxygen.residual(sample))
		}
		if r.rows[i].Reason == outlying && params.KeepOutliers {
			r.rows[i].Used = true
		}
	}
	m.Samples = r.rows
	m.nameSamples()
	if fitted {
		m.checkScatter(max(deuterium.residualSD(), oxygen.residualSD()))
	}
	return r.used(), nil
}

func percent(logRatio schema.Float) schema.Float {
	return schema.Finite(100 * math.Expm1(logRatio.Or(math.NaN())))
}

func (r review) markCopies() {
	seen := map[schema.Enrichment]bool{}
	for i, sample := range r.all.Samples {
		if seen[sample] {
			r.rows[i].Used = false
			r.rows[i].Reason = copiedRow
		}
		seen[sample] = true
	}
}

// looksLikeTwoDoses reports whether most times have two samples, which differ more than two analyses of one sample do.
func looksLikeTwoDoses(data schema.DLW) bool {
	const analysesDiffer = 0.02
	deuterium, oxygen, fitted := fitDecays(data)
	var pairs, unlike int
	for i := 1; fitted && i < len(data.Samples); i++ {
		earlier := data.Samples[i-1]
		later := data.Samples[i]
		if earlier.HoursAfterDose != later.HoursAfterDose {
			continue
		}
		pairs++
		differs := func(d decay) bool {
			return math.Abs(d.logExcess(later).Or(math.NaN())-d.logExcess(earlier).Or(math.NaN())) > analysesDiffer
		}
		if differs(deuterium) || differs(oxygen) {
			unlike++
		}
	}
	return 3*pairs > len(data.Samples) && unlike >= 2 && 3*unlike >= pairs
}

// markOutliers leaves out one sample at a time, for both isotopes. Where the
// rest fit as well without one sample as without another, both are kept.
func (r review) markOutliers() {
	const mostOutliers = 5
	for range min(len(r.rows)/4, mostOutliers) {
		deuterium, oxygen, fitted := fitDecays(r.used())
		var suspects []int
		for i, sample := range r.all.Samples {
			if fitted && r.rows[i].Used && (deuterium.isOutlying(sample) || oxygen.isOutlying(sample)) {
				suspects = append(suspects, i)
			}
		}
		if len(suspects) != 1 {
			for _, i := range suspects {
				r.rows[i].Reason = oneOfTwoOut
			}
			return
		}
		r.rows[suspects[0]].Used = false
		r.rows[suspects[0]].Reason = outlying
	}
}

// markRepeats marks the later of two used samples that share a time, or both enrichments.
func (r review) markRepeats() {
	type measured struct {
		hours    float64
		isOxygen bool
	}
	times := map[measured]bool{}
	values := map[[2]schema.Float]bool{}
	for i, sample := range r.all.Samples {
		if !r.rows[i].Used {
			continue
		}
		// A table may give the two isotopes of one sample in two rows.
		at := measured{sample.HoursAfterDose, sample.Oxygen18PerMille.Valid}
		both := [2]schema.Float{sample.DeuteriumPerMille, sample.Oxygen18PerMille}
		switch {
		case r.rows[i].Reason != "":
		case times[at]:
			r.rows[i].Reason = sameTime
		case values[both]:
			r.rows[i].Reason = sameValues
		}
		times[at] = true
		values[both] = true
	}
}

// nameSamples gives one notice for each kind of fault.
func (m *Measured) nameSamples() {
	const mostNamed = 10
	for _, reason := range []string{outlying, oneOfTwoOut, copiedRow, sameTime, sameValues} {
		rows := slices.DeleteFunc(slices.Clone(m.Samples), func(row schema.DLWSample) bool {
			return row.Reason != reason
		})
		if len(rows) == 0 {
			continue
		}
		var names []string
		for _, row := range rows[:min(len(rows), mostNamed)] {
			names = append(names, describeSample(row))
		}
		if len(rows) > mostNamed {
			names = append(names, fmt.Sprintf("%d more", len(rows)-mostNamed))
		}
		done := "It was left out"
		if rows[0].Used {
			done = "It was used"
		}
		m.notice(topicSample, fmt.Sprintf("check the time and the label of the sample at %s: %s. %s",
			strings.Join(names, " and at "), reason, done))
	}
}

func describeSample(row schema.DLWSample) string {
	name := fmt.Sprintf("%.4g h after the dose", row.HoursAfterDose)
	if row.Reason != outlying || !row.DeuteriumResidual.Valid || !row.Oxygen18Residual.Valid {
		return name
	}
	return fmt.Sprintf("%s (deuterium %+.0f%%, oxygen-18 %+.0f%%)",
		name, row.DeuteriumResidual.Value, row.Oxygen18Residual.Value)
}

// checkScatter speaks of a poor fit that no one sample explains.
func (m *Measured) checkScatter(residualSD float64) {
	if residualSD <= outlyingShare {
		return
	}
	var furthest schema.DLWSample
	distance := func(row schema.DLWSample) float64 {
		return max(math.Abs(row.DeuteriumResidual.Value), math.Abs(row.Oxygen18Residual.Value))
	}
	for _, row := range m.Samples {
		if row.Used && distance(row) > distance(furthest) {
			furthest = row
		}
	}
	m.notice(topicSample, fmt.Sprintf("the samples scatter by %.0f%% about their line, and that at %s lies furthest: "+
		"the result was kept, but check the samples' times and that they follow one dose", 100*residualSD,
		describeSample(furthest)))
}
