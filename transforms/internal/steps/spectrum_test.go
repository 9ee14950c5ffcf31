package steps

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/transforms/internal/coarse"
	"github.com/actibeam/actibeam/transforms/internal/kernel"
	"gonum.org/v1/gonum/dsp/fourier"
)

func TestSpectraMatchGonum(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var window [points]coarse.Sample
	var tapered [4][points]float64
	for i := range window {
		window[i] = kernel.Measure(random.Float32(), random.Float32(), random.Float32())
	}
	mean := meanOf(&window)
	for i, s := range window {
		for signal, value := range []float32{s.X - mean.X, s.Y - mean.Y, s.Z - mean.Z, s.Length - mean.Length} {
			tapered[signal][i] = float64(value) * math.Pow(math.Sin(math.Pi*float64(i)/points), 2)
		}
	}
	var got spectra
	got.take(&window)
	power := func(signal, bin int) float64 {
		return math.Pow(cmplx.Abs(fourier.NewFFT(points).Coefficients(nil, tapered[signal][:])[bin])*4/points, 2)
	}
	for bin := range bins {
		testkit.NearRelative(t, fmt.Sprint("length ", bin), float64(got.length[bin]), power(3, bin)+faintPower, 1e-4)
		testkit.NearRelative(t, fmt.Sprint("axes ", bin), float64(got.axes[bin]),
			power(0, bin)+power(1, bin)+power(2, bin)+faintPower, 1e-4)
	}
}

func TestLog2(t *testing.T) {
	for x := 1e-8; x < 1e3; x *= 1.03 {
		testkit.Near(t, fmt.Sprint("log2 of ", x), float64(log2(float32(x))), math.Log2(x), 0.005)
	}
}
