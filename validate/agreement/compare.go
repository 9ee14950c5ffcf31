package agreement

import (
	"fmt"
	"math"

	"github.com/actibeam/actibeam/schema"
)

// Comparison holds every statistic of a set of pairs.
type Comparison struct {
	N             int            `json:"n"`
	MeanReference schema.Float   `json:"mean_reference"`
	MeanTest      schema.Float   `json:"mean_test"`
	SDReference   schema.Float   `json:"sd_reference"`
	SDTest        schema.Float   `json:"sd_test"`
	Pearson       Correlation    `json:"pearson"`
	R2            SharedVariance `json:"r2"`
	Regression    Line           `json:"regression_test_on_reference"`
	Concordance   Concordance    `json:"concordance"`
	Paired        TTest          `json:"t_paired"`
	Pooled        TTest          `json:"t_pooled"`
	Welch         TTest          `json:"t_welch"`
	RMSE          schema.Float   `json:"rmse"`
	// PercentErrorOfMeans is 100 |mean difference| / mean reference.
	PercentErrorOfMeans schema.Float `json:"percent_error_of_means"`
	// MAPE is the mean of 100 |difference / reference|. When a reference is
	// zero it is unknown, and PercentOfReference has the reason.
	MAPE        schema.Float `json:"mape"`
	BlandAltman BlandAltman  `json:"bland_altman"`
	// PercentOfReference and PercentOfPairMean take each difference as a percentage.
	PercentOfReference BlandAltman     `json:"bland_altman_percent_of_reference"`
	PercentOfPairMean  BlandAltman     `json:"bland_altman_percent_of_pair_mean"`
	Equivalence        Equivalence     `json:"equivalence_paired"`
	MeanEquivalence    MeanEquivalence `json:"equivalence_of_test_mean"`
}

// Compare compares the finite numbers test[i] with reference[i]. The margin
// of equivalence is a share of the reference's mean, such as 0.1.
func Compare(reference, test []float64, marginShare float64) Comparison {
	m := Of(reference, test)
	x := m.X()
	y := m.Y()
	pearson := m.Pearson()
	var absolute float64
	for i := range reference {
		absolute += 100 * math.Abs((test[i]-reference[i])/reference[i])
	}
	return Comparison{
		N:                   len(reference),
		MeanReference:       x.Mean(),
		MeanTest:            y.Mean(),
		SDReference:         x.SD(),
		SDTest:              y.SD(),
		Pearson:             pearson,
		R2:                  pearson.Squared(),
		Regression:          m.Regression(),
		Concordance:         m.Concordance(),
		Paired:              m.Paired(),
		Pooled:              Pooled(y, x),
		Welch:               Welch(y, x),
		RMSE:                m.RMSE(),
		PercentErrorOfMeans: m.PercentErrorOfMeans(),
		MAPE:                schema.Finite(absolute / m.N),
		BlandAltman:         m.BlandAltman(),
		PercentOfReference:  inPercent(reference, test, "reference", func(x, _ float64) float64 { return x }),
		PercentOfPairMean:   inPercent(reference, test, "mean", func(x, y float64) float64 { return (x + y) / 2 }),
		Equivalence:         m.Equivalence(marginShare),
		MeanEquivalence:     m.MeanEquivalence(marginShare),
	}
}

func inPercent(reference, test []float64, baseName string, base func(x, y float64) float64) BlandAltman {
	var onPairMean, onReference Moments
	zeros := 0
	for i, x := range reference {
		y := test[i]
		if base(x, y) == 0 {
			zeros++
			continue
		}
		percent := 100 * (y - x) / base(x, y)
		onPairMean.Add((x+y)/2, percent)
		onReference.Add(x, percent)
	}
	if zeros > 0 {
		return BlandAltman{
			Reason: fmt.Sprintf("the %s is zero in %d of %d pairs, so percentages of it are not defined",
				baseName, zeros, len(reference)),
		}
	}
	return blandAltman(onPairMean, onReference)
}
