package daily

import (
	"iter"
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/actibeam/actibeam/internal/analysis"
	"github.com/actibeam/actibeam/schema"
)

// Sums is one visit's part in the comparison of diaries with detected sleep.
type Sums struct {
	// ParticipantID is empty if the visit has no diary.
	ParticipantID string
	// Nights counts the valid nights that have both.
	Nights int
	// OnsetMin and WakeMin are the sums of diary minus detected time over those nights.
	OnsetMin, WakeMin float64
}

// compareDiary sets Sums. A date counts once, from the non-dominant wrist if it can.
func (r *Result) compareDiary(person schema.Person) {
	if len(person.Diary) > 0 {
		r.Sums.ParticipantID = person.ID
	}
	counted := map[schema.Date]bool{}
	for _, nondominant := range []bool{true, false} {
		for _, n := range r.Nights {
			hasBoth := n.Valid && n.Detected && n.Source == schema.SleepDiary
			if hasBoth && !counted[n.Date] && (n.FromSite == schema.WristNondominant) == nondominant {
				counted[n.Date] = true
				r.Sums.Nights++
				r.Sums.OnsetMin += n.GuideOnset.Sub(n.Onset).Minutes()
				r.Sums.WakeMin += n.GuideWake.Sub(n.Wake).Minutes()
			}
		}
	}
	if len(person.Diary) > 0 && len(r.Timelines) > 0 && r.Sums.Nights == 0 {
		r.Exclusions = append(r.Exclusions, schema.Exclusion{
			Origin:   person.Origin(),
			Analysis: analysis.Diary.Name,
			Reason: "no night has both of the diary's times and valid sleep detected at a wrist: " +
				"check the diary's dates",
		})
	}
}

// Cohort is what is worked out over all participants.
type Cohort struct {
	// DiaryAgreement has a row for onset and one for waking, or none if the analysis was skipped.
	DiaryAgreement []schema.DiaryDifference
	Analysis       schema.Analysis
}

// Frames gives the rows of each table.
func (c Cohort) Frames() []schema.Frame {
	return []schema.Frame{
		schema.DiaryAgreement.Frame(c.DiaryAgreement), schema.Analyses.Frame([]schema.Analysis{c.Analysis}),
	}
}

// Summarise gives the cohort's mean difference between diary and detected
// times. Each person counts once, with the mean of their nights at all visits,
// whose sums must follow one another. The only errors are those that people yields.
func Summarise(_ Params, people iter.Seq2[Sums, error]) (Cohort, error) {
	var pooled []Sums
	ifNobody := ""
	for sums, err := range people {
		if err != nil {
			return Cohort{}, err
		}
		if sums.ParticipantID != "" {
			ifNobody = "no night of the diary has both times and valid sleep detected at a wrist: " +
				"check the diary's dates"
		}
		switch last := len(pooled) - 1; {
		case sums.Nights == 0:
		case last >= 0 && sums.ParticipantID != "" && sums.ParticipantID == pooled[last].ParticipantID:
			pooled[last].Nights += sums.Nights
			pooled[last].OnsetMin += sums.OnsetMin
			pooled[last].WakeMin += sums.WakeMin
		default:
			pooled = append(pooled, sums)
		}
	}
	var onsets, wakes []float64
	var nights int
	for _, person := range pooled {
		onsets = append(onsets, person.OnsetMin/float64(person.Nights))
		wakes = append(wakes, person.WakeMin/float64(person.Nights))
		nights += person.Nights
	}
	cohort := Cohort{Analysis: analysis.Diary.Row(len(pooled), ifNobody)}
	if nights == 0 {
		return cohort, nil
	}
	cohort.DiaryAgreement = []schema.DiaryDifference{
		difference("onset", onsets, nights), difference("wake", wakes, nights),
	}
	return cohort, nil
}

func difference(event string, meansMin []float64, nights int) schema.DiaryDifference {
	mean, sd := stat.MeanStdDev(meansMin, nil)
	row := schema.DiaryDifference{
		Event:        event,
		Participants: len(meansMin),
		Nights:       nights,
		MeanMin:      schema.Finite(mean),
	}
	if n := float64(len(meansMin)); n > 1 {
		half := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.975) * sd / math.Sqrt(n)
		row.SDMin = schema.Finite(sd)
		row.LowerMin = schema.Finite(mean - half)
		row.UpperMin = schema.Finite(mean + half)
	}
	return row
}
