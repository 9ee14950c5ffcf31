package classification

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/agreement"
)

const (
	noPositives = "no case is positive by the criterion"
	noNegatives = "no case is negative by the criterion"
)

// Proportion is a share with Wilson's interval (no continuity correction) and Clopper and Pearson's.
type Proportion struct {
	Estimate schema.Float       `json:"estimate"`
	Wilson   agreement.Interval `json:"ci95_wilson"`
	Exact    agreement.Interval `json:"ci95_exact"`
	Reason   string             `json:"reason,omitempty"`
}

func proportion(hits, misses int, ifEmpty string) Proportion {
	if hits+misses == 0 {
		return Proportion{Reason: ifEmpty}
	}
	const z = agreement.Z95
	x := float64(hits)
	n := float64(hits + misses)
	centre := (x + z*z/2) / (n + z*z)
	half := z * math.Sqrt(x*(n-x)/n+z*z/4) / (n + z*z)
	p := Proportion{Estimate: schema.Known(x / n), Wilson: agreement.Between(0, 1), Exact: agreement.Between(0, 1)}
	if hits > 0 {
		p.Wilson[0] = schema.Finite(centre - half)
		p.Exact[0] = schema.Finite(mathext.InvRegIncBeta(x, n-x+1, 0.025))
	}
	if misses > 0 {
		p.Wilson[1] = schema.Finite(centre + half)
		p.Exact[1] = schema.Finite(mathext.InvRegIncBeta(x+1, n-x, 0.975))
	}
	return p
}

// Confusion counts true and false positives and negatives.
type Confusion struct {
	TP int `json:"tp"`
	FN int `json:"fn"`
	FP int `json:"fp"`
	TN int `json:"tn"`
}

// Confusion takes class 0 as negative and every higher class as positive.
func (t Table) Confusion() Confusion {
	var c Confusion
	for i, row := range t {
		for j, count := range row {
			c.Add(i > 0, j > 0, count)
		}
	}
	return c
}

// Add counts cases.
func (c *Confusion) Add(actual, predicted bool, count int) {
	switch {
	case actual && predicted:
		c.TP += count
	case actual:
		c.FN += count
	case predicted:
		c.FP += count
	default:
		c.TN += count
	}
}

// Sensitivity is the share of positives that were found.
func (c Confusion) Sensitivity() schema.Float {
	return schema.Finite(float64(c.TP) / float64(c.TP+c.FN))
}

// Specificity is the share of negatives that were found.
func (c Confusion) Specificity() schema.Float {
	return schema.Finite(float64(c.TN) / float64(c.TN+c.FP))
}

// AUC is the area under the ROC curve of one threshold: the mean of sensitivity and specificity.
func (c Confusion) AUC() Rated { return delong([]int{c.FN, c.TP}, []int{c.TN, c.FP}) }

// Binary holds the statistics of a [Confusion], with their intervals.
type Binary struct {
	Confusion
	Sensitivity Proportion `json:"sensitivity"`
	Specificity Proportion `json:"specificity"`
	AUC         BinaryAUC  `json:"auc"`
}

// BinaryAUC has DeLong's interval, and Hanley and McNeil's beside it.
type BinaryAUC struct {
	Rated
	HanleyMcNeilSE   schema.Float       `json:"se_hanley_mcneil"`
	HanleyMcNeilCI95 agreement.Interval `json:"ci95_hanley_mcneil"`
}

// Binary takes class 0 as negative and every higher class as positive.
func (t Table) Binary() Binary {
	c := t.Confusion()
	b := Binary{c, proportion(c.TP, c.FN, noPositives), proportion(c.TN, c.FP, noNegatives), BinaryAUC{Rated: c.AUC()}}
	if b.AUC.Estimate.Valid {
		a := b.AUC.Estimate.Value
		p := float64(c.TP + c.FN)
		n := float64(c.TN + c.FP)
		se := math.Sqrt(max(0, a*(1-a)+(p-1)*(a/(2-a)-a*a)+(n-1)*(2*a*a/(1+a)-a*a)) / (p * n))
		b.AUC.HanleyMcNeilSE = schema.Finite(se)
		b.AUC.HanleyMcNeilCI95 = normalInterval(a, se, 0)
	}
	return b
}

// OrdinalAUC is the chance that a positive is put in a higher class than a
// negative, ties counting half. Class 0 of the criterion is negative.
func (t Table) OrdinalAUC() Rated { return delong(t.split()) }

// delong gives the AUC and the standard error of DeLong et al. 1988, from the
// counts at each score in rising order. The rating is that of van Loo et al. 2018.
func delong(positives, negatives []int) Rated {
	var p, n float64
	for i := range positives {
		p += float64(positives[i])
		n += float64(negatives[i])
	}
	switch {
	case p == 0:
		return Rated{Reason: noPositives}
	case n == 0:
		return Rated{Reason: noNegatives}
	}
	// A case's placement is the share of the other kind that scores below it.
	var ofPositives, ofNegatives agreement.Moments
	var positivesBelow, negativesBelow float64
	for i := range positives {
		here := float64(positives[i])
		others := float64(negatives[i])
		ofPositives.AddWeighted((negativesBelow+others/2)/n, 0, here)
		ofNegatives.AddWeighted((positivesBelow+here/2)/p, 0, others)
		positivesBelow += here
		negativesBelow += others
	}
	auc := ofPositives.MeanX
	r := Rated{Estimate: schema.Finite(auc), Rating: rate(auc, []grade{{90, "excellent"}, {80, "good"}, {70, "fair"}})}
	if p < 2 || n < 2 {
		r.Reason = "the interval of an AUC needs two positives and two negatives"
		return r
	}
	se := math.Sqrt(ofPositives.XX/(p-1)/p + ofNegatives.XX/(n-1)/n)
	r.SE = schema.Finite(se)
	r.CI95 = normalInterval(auc, se, 0)
	return r
}
