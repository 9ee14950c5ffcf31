package agreement_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/validate/agreement"
)

// The factors are qt(c(0.025, 0.975), n-1, 1.96*sqrt(n))/sqrt(n) in R 4.2.2.
func TestIntervalsOfTheLimitsMatchR(t *testing.T) {
	for n, factors := range map[float64][2]float64{
		2:      {0.5226307336174, 62.5587946478473},
		3:      {0.712672331889779, 12.816414790062110},
		17:     {1.31505851508873, 3.14832379315487},
		100:    {1.65909573038529, 2.34191162216353},
		368:    {1.79529627917866, 2.14631455411022},
		369:    {1.79614773498190, 2.14712653207686},
		100000: {1.94944978749456, 1.97063530798464},
	} {
		const bias, sd = 5, 2
		lower, upper := agreement.Sample{N: n, Centre: bias, SS: sd * sd * (n - 1)}.LimitIntervals()
		for i, factor := range factors {
			testkit.NearRelative(t, fmt.Sprint("upper limit of ", n), upper[i].Value, bias+sd*factor, 1e-8)
			testkit.NearRelative(t, fmt.Sprint("lower limit of ", n), lower[1-i].Value, bias-sd*factor, 1e-8)
		}
	}
	if lower, upper := agreement.SampleOf([]float64{1}).LimitIntervals(); lower[0].Valid || upper[1].Valid {
		t.Errorf("one difference gave %v and %v", lower, upper)
	}
}

func TestIntervalsOfTheLimitsCoverTheTruth(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	tally := testkit.Tally{}
	for _, n := range []int{5, 30, 400} {
		for range 600 {
			var differences agreement.Sample
			for range n {
				differences.Add(3 + 10*random.NormFloat64())
			}
			lower, upper := differences.LimitIntervals()
			tally.Add(fmt.Sprint("the lower limit of ", n), lower[0].Value, lower[1].Value, 3-19.6)
			tally.Add(fmt.Sprint("the upper limit of ", n), upper[0].Value, upper[1].Value, 3+19.6)
		}
	}
	tally.Check(t)
}

func TestIntervalsOfLargeSamplesHaveStudentsQuantile(t *testing.T) {
	for _, df := range []float64{999, 1000, 1234.5, 10_000} {
		upper := agreement.Student(0, 1, df).CI95.Upper().Value
		testkit.Near(t, "the chance below the upper end", distuv.StudentsT{Sigma: 1, Nu: df}.CDF(upper), 0.975, 1e-12)
	}
}
