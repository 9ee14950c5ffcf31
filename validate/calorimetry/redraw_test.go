package calorimetry_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/calorimetry"
)

// ownThresholds analyses 30 people with 40 windows each, of which the odd ones are moderate. It returns the
// sensitivity, specificity and AUC of the study's own thresholds, and their kappa, with the moderate threshold.
func ownThresholds(draws int, enmoMg func(person, window int) float64) ([]schema.Classified, float64) {
	var people []calorimetry.Sums
	for i := range 30 {
		windows := make([]calorimetry.Window, 40)
		for j := range windows {
			windows[j].Actual[0] = schema.Known(calorimetry.Intensity(j % 2))
			windows[j].Mg[0] = known(enmoMg(i, j))
		}
		people = append(people, calorimetry.Sums{
			ParticipantID: fmt.Sprintf("%02d", i),
			Recordings:    []calorimetry.Joined{{Site: schema.Hip, Windows: windows}},
		})
	}
	params := calorimetry.DefaultParams()
	params.BootstrapDraws = draws
	r := calorimetry.Analyse(params, people)
	return []schema.Classified{
		r.Accuracies[0].Classified, r.Accuracies[1].Classified, r.Accuracies[2].Classified, r.Kappas[0].Classified,
	}, r.Thresholds[0].ThresholdMg.Value
}

// The values are from pROC 1.18.0 in R 4.2.2, whose coords found the best threshold
// in each of 3,000 resamples of people. The interval was made from their mean and
// SD. They are not our resamples, so the ends agree only to the error of resampling.
func TestTheBootstrapRepeatsTheSearchAsInR(t *testing.T) {
	statistics, _ := ownThresholds(3000, func(person, window int) float64 {
		i, j := float64(person), float64(window)
		return 100 + 60*float64(window%2) + 25*math.Sin(i*i+1) + 50*math.Sin(7*i+j*j)
	})
	sensitivity := statistics[0]
	testkit.Near(t, "sensitivity", sensitivity.Estimate.Value, 0.756666666666667, 1e-12)
	testkit.Near(t, "lower end", sensitivity.BootstrapLower.Value, 0.5983, 0.012)
	testkit.Near(t, "upper end", sensitivity.BootstrapUpper.Value, 0.9150, 0.012)
}

// Each person has their own level and their own rise with intensity, and a window's error follows the last one's.
// The truth is how well the thresholds of such a study do in new people, on average over the studies.
func TestIntervalsOfTheOwnThresholdsCoverTheTruth(t *testing.T) {
	const studies = 600
	const rise, levelSD, riseSD, errorSD, memory = 100, 20, 30, 45, 0.6
	about := distuv.Normal{Sigma: math.Sqrt(levelSD*levelSD + riseSD*riseSD/4 + errorSD*errorSD)}
	random := rand.New(rand.NewPCG(9, 10))
	var results [][]schema.Classified
	var sensitivity, specificity float64
	for range studies {
		var level, ownRise, noise float64
		statistics, thresholdMg := ownThresholds(60, func(_, window int) float64 {
			if window == 0 {
				level = 300 + levelSD*random.NormFloat64()
				ownRise = rise + riseSD*random.NormFloat64()
				noise = random.NormFloat64()
			}
			noise = memory*noise + math.Sqrt(1-memory*memory)*random.NormFloat64()
			return level + ownRise*(float64(window%2)-0.5) + errorSD*noise
		})
		results = append(results, statistics)
		sensitivity += about.Survival(thresholdMg-300-rise/2) / studies
		specificity += about.CDF(thresholdMg-300+rise/2) / studies
	}
	truths := []float64{sensitivity, specificity, (sensitivity + specificity) / 2, sensitivity + specificity - 1}
	tally := testkit.Tally{}
	for _, statistics := range results {
		for i, name := range []string{"sensitivity", "specificity", "AUC", "kappa"} {
			tally.Add(name, statistics[i].BootstrapLower.Value, statistics[i].BootstrapUpper.Value, truths[i])
		}
	}
	tally.Check(t)
}

// Only the person who has one class can be left out of the search, so the statistics rest on one person.
func TestOnePersonLeftOutGivesAReasonForNoInterval(t *testing.T) {
	people := []calorimetry.Sums{
		calorimetry.Reduce(calorimetry.DefaultParams(), child("a", protocol)).Sums,
		calorimetry.Reduce(calorimetry.DefaultParams(), child("b", protocol[:2])).Sums,
	}
	rows := calorimetry.Analyse(calorimetry.DefaultParams(), people).Accuracies
	at := slices.IndexFunc(rows, func(row schema.CalorimetryAccuracy) bool {
		return row.Cutpoints == calorimetry.StudyCutpoints && row.Statistic == "specificity"
	})
	if row := rows[at]; row.Participants != 1 || !row.Estimate.Valid || row.BootstrapLower.Valid || row.Reason == "" {
		t.Errorf("got %+v", row)
	}
}
