package classification

import (
	"math"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/agreement"
)

// Weights says how much a near miss counts towards agreement.
type Weights string

// The weightings.
const (
	Unweighted Weights = "unweighted"
	Linear     Weights = "linear"
	Quadratic  Weights = "quadratic"
)

func (w Weights) of(i, j, classes int) float64 {
	distance := math.Abs(float64(i-j)) / float64(classes-1)
	switch w {
	case Linear:
		return 1 - distance
	case Quadratic:
		return 1 - distance*distance
	}
	return 1 - math.Ceil(distance)
}

// Rated is a kappa or an AUC, with its normal interval and its rating in words.
type Rated struct {
	Estimate schema.Float       `json:"estimate"`
	SE       schema.Float       `json:"se"`
	CI95     agreement.Interval `json:"ci95"`
	Rating   string             `json:"rating,omitempty"`
	Reason   string             `json:"reason,omitempty"`
}

// Kappa is Cohen's kappa with the standard error of Fleiss, Cohen and Everitt
// 1969. The rating is Landis and Koch's as van Loo et al. 2018 give it, where
// everything up to 0.20 is poor.
func (t Table) Kappa(weights Weights) Rated {
	k := len(t)
	n := float64(t.Total())
	if n == 0 {
		return Rated{Reason: "there is nothing to classify"}
	}
	actual, predicted := t.Margins()
	var observed, chance float64
	rowMean := make([]float64, k)
	columnMean := make([]float64, k)
	for i := range k {
		for j := range k {
			w := weights.of(i, j, k)
			a := float64(actual[i]) / n
			b := float64(predicted[j]) / n
			observed += w * float64(t[i][j])
			chance += w * a * b
			rowMean[i] += w * b
			columnMean[j] += w * a
		}
	}
	if k < 2 || chance >= 1 {
		return Rated{Reason: "everything is in one class, so agreement beyond chance is not defined"}
	}
	kappa := (observed/n - chance) / (1 - chance)
	centre := kappa - chance*(1-kappa)
	var squares float64
	for i := range k {
		for j := range k {
			term := weights.of(i, j, k) - (rowMean[i]+columnMean[j])*(1-kappa) - centre
			squares += float64(t[i][j]) / n * term * term
		}
	}
	se := math.Sqrt(squares/n) / (1 - chance)
	return Rated{
		Estimate: schema.Finite(kappa),
		SE:       schema.Finite(se),
		CI95:     normalInterval(kappa, se, -1),
		Rating:   rate(kappa, []grade{{81, "almost perfect"}, {61, "substantial"}, {41, "moderate"}, {21, "fair"}}),
	}
}

// normalInterval is kept between least and 1.
func normalInterval(estimate, se, least float64) agreement.Interval {
	return agreement.Between(max(least, estimate-agreement.Z95*se), min(1, estimate+agreement.Z95*se))
}

type grade struct {
	fromHundredths float64
	name           string
}

// rate rounds to two places first, because the published bands leave gaps between hundredths.
func rate(value float64, descending []grade) string {
	for _, g := range descending {
		if math.Round(100*value) >= g.fromHundredths {
			return g.name
		}
	}
	return "poor"
}
