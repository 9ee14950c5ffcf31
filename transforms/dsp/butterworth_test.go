package dsp_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/cmplx"
	"os"
	"testing"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/transforms/dsp"
)

func must(design dsp.Design, err error) dsp.Design {
	if err != nil {
		panic(err)
	}
	return design
}

// The reference holds the coefficients that R's signal 1.8-1 gives.
func TestFrequencyResponsesMatchR(t *testing.T) {
	var reference map[string]struct{ B, A []float64 }
	if content, err := os.ReadFile(testkit.Shared(t, "reference", "signal_filters.json")); err != nil ||
		json.Unmarshal(content, &reference) != nil {
		t.Fatal("cannot read the coefficients", err)
	}
	for name, design := range map[string]dsp.Design{
		"lowpass_20Hz_at_100Hz":      must(dsp.LowPass(20, 100)),
		"lowpass_15Hz_at_100Hz":      must(dsp.LowPass(15, 100)),
		"lowpass_14Hz_at_30Hz":       must(dsp.LowPass(14, 30)),
		"bandpass_0.2-15Hz_at_100Hz": must(dsp.BandPass(0.2, 15, 100)),
		"bandpass_0.2-14Hz_at_30Hz":  must(dsp.BandPass(0.2, 14, 30)),
	} {
		for cycles := 0.002; cycles < 0.5; cycles += 0.007 {
			var b, a complex128
			for k := range reference[name].A {
				delay := cmplx.Rect(1, -2*math.Pi*cycles*float64(k))
				b += complex(reference[name].B[k], 0) * delay
				a += complex(reference[name].A[k], 0) * delay
			}
			// R's 15 digits, in one polynomial of eight poles, leave this much doubt near the lower edge.
			testkit.Near(t, fmt.Sprint(name, " at ", cycles), cmplx.Abs(design.Response(cycles)-b/a), 0,
				1e-13/cmplx.Abs(a))
		}
	}
}

func TestGainIsAHalfPowerAtEachCutoffForAnyRate(t *testing.T) {
	for _, rateHz := range []float64{6.25, 12.5, 200.0 / 3, 600.0 / 7, 3200} {
		halfPower := func(design dsp.Design, hz float64) {
			testkit.Near(t, fmt.Sprint(hz, " Hz at ", rateHz), cmplx.Abs(design.Response(hz/rateHz)), math.Sqrt(0.5),
				1e-8)
		}
		halfPower(must(dsp.LowPass(2, rateHz)), 2)
		halfPower(must(dsp.HighPass(0.2, rateHz)), 0.2)
		halfPower(must(dsp.BandPass(0.2, 2, rateHz)), 0.2)
		halfPower(must(dsp.BandPass(0.2, 2, rateHz)), 2)
	}
}

func TestCutoffsThatDoNotSuitTheRateAreRefused(t *testing.T) {
	_, low := dsp.LowPass(15, 30)
	_, high := dsp.HighPass(0, 30)
	_, band := dsp.BandPass(3, 2, 30)
	if low == nil || high == nil || band == nil {
		t.Errorf("errors: %v, %v, %v", low, high, band)
	}
}

func ExampleLowPass() {
	design, err := dsp.LowPass(15, 100)
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, hz := range []float64{2, 15, 30} {
		fmt.Printf("%2.0f Hz: gain %.3f\n", hz, cmplx.Abs(design.Response(hz/100)))
	}
	// Output:
	//  2 Hz: gain 1.000
	// 15 Hz: gain 0.707
	// 30 Hz: gain 0.019
}
