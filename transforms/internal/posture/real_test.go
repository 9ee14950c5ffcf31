package posture_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/dsp"
	"github.com/actibeam/actibeam/transforms/internal/coarse"
	"github.com/actibeam/actibeam/transforms/internal/labelled"
	"github.com/actibeam/actibeam/transforms/internal/posture"
	"github.com/actibeam/actibeam/transforms/internal/steps"
)

func always(int64) bool { return true }

func classify(t testing.TB, signal labelled.Signal, worn func(int64) bool) posture.Result {
	t.Helper()
	meter := posture.NewMeter()
	defer meter.Close()
	signal.Play(coarse.NewReducer(meter), 500)
	result, err := meter.Result(worn)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// turns are the ways in which a sensor is put on wrongly.
var turns = map[string]func(dsp.Calibrated) dsp.Calibrated{
	"upside down": func(s dsp.Calibrated) dsp.Calibrated { return dsp.Calibrated{-s[0], -s[1], s[2]} },
	"inside out":  func(s dsp.Calibrated) dsp.Calibrated { return dsp.Calibrated{s[0], -s[1], -s[2]} },
	"on the side": func(s dsp.Calibrated) dsp.Calibrated { return dsp.Calibrated{s[0], s[2], -s[1]} },
}

// addFilmed scores the filmed scenes, in a recording that has been delayed.
func addFilmed(to *labelled.Confusion, thigh *labelled.Thigh, bouts []posture.Bout, delayS int64) {
	for _, scene := range thigh.Scenes {
		if scene.Filmed() {
			scene.Interval = schema.Interval{StartS: scene.StartS + delayS, EndS: scene.EndS + delayS}
			to.Add(&scene, bouts)
		}
	}
}

// twice returns a signal, followed after a gap by the same with the sensor turned, and the delay of the second.
func twice(signal labelled.Signal, gapS int64, turn func(dsp.Calibrated) dsp.Calibrated) (labelled.Signal, int64) {
	last := signal[len(signal)-1]
	delayS := last.Second(int64(len(last.Samples))) - signal[0].Second(0) + 1 + gapS
	again := signal.Map(turn)
	for i := range again {
		again[i].StartNs += delayS * 1e9
	}
	return slices.Concat(signal, again), delayS
}

// These people were in the fit, so they must do no worse than people left out, whose
// scores go run ./transforms/internal/tune postures prints and the manual gives.
func TestRealThighs(t *testing.T) {
	thighs, err := labelled.ReadThighs(testkit.Shared(t, "movement"))
	if err != nil {
		t.Fatal(err)
	}
	t.Run("as worn", func(t *testing.T) {
		var filmed labelled.Confusion
		for i, thigh := range thighs {
			result := classify(t, thigh.Signal, always)
			addFilmed(&filmed, &thighs[i], result.Bouts, 0)
			want := map[string]string{
				"harth": "upside down", "har70": "upside down", "lendt": "upside down and on the side of the thigh",
			}
			for _, p := range result.Placements {
				if thigh.Set != "selfback" && p.Describe() != want[thigh.Set] || p.Thin() {
					t.Errorf("%s was found %s, from %d s of walking", thigh.Person, p.Describe(), p.WalkingS)
				}
			}
		}
		testkit.Near(t, "accuracy in five classes", filmed.Accuracy(labelled.FiveClasses), 0.964, 0.003)
		testkit.Near(t, "F1 of sitting or lying", filmed.F1(schema.Lie, schema.Sit), 0.995, 0.003)
		for p, want := range []float64{0.08, 0.92, 0.90, 0.95, 0.51, 0.97, 0.97} {
			testkit.Near(t, fmt.Sprint("F1 of ", schema.PostureClass(p)), filmed.F1(schema.PostureClass(p)), want,
				0.015)
		}
	})
	t.Run("askew", func(t *testing.T) {
		var filmed labelled.Confusion
		for i, thigh := range thighs {
			askew := thigh.Signal.Map(func(s dsp.Calibrated) dsp.Calibrated {
				return dsp.Calibrated{0.6*s[0] + 0.8*s[1], s[2], 0.6*s[1] - 0.8*s[0]}
			})
			addFilmed(&filmed, &thighs[i], classify(t, askew, always).Bouts, 0)
		}
		testkit.Near(t, "accuracy in five classes", filmed.Accuracy(labelled.FiveClasses), 0.964, 0.003)
	})
	for name, turn := range turns {
		for _, gapS := range []int64{0, 600} {
			t.Run(fmt.Sprint("put back ", name, " after ", gapS, " s"), func(t *testing.T) {
				var filmed labelled.Confusion
				for i, thigh := range thighs {
					signal, delayS := twice(thigh.Signal, gapS, turn)
					result := classify(t, signal, always)
					addFilmed(&filmed, &thighs[i], result.Bouts, 0)
					addFilmed(&filmed, &thighs[i], result.Bouts, delayS)
					if len(result.Placements) < 2 && gapS > 0 && thigh.Set != "selfback" {
						t.Errorf("%s: the change was not found", thigh.Person)
					}
				}
				testkit.Near(t, "accuracy in five classes", filmed.Accuracy(labelled.FiveClasses), 0.964, 0.005)
			})
		}
	}
	t.Run("steps", func(t *testing.T) { testSteps(t, thighs) })
}

// The reference is the thigh's own rhythm, where an autocorrelation and acti-motus 2.4.0 agreed on it.
func testSteps(t *testing.T, thighs []labelled.Thigh) {
	scores := labelled.StepScores{}
	for _, thigh := range thighs {
		var parts []labelled.Part
		for _, scene := range thigh.Scenes {
			if !math.IsNaN(scene.Steps) {
				parts = append(parts, labelled.Part{
					Interval: scene.Interval, Kind: scene.Posture.String(), Steps: scene.Steps,
				})
			}
		}
		if len(parts) == 0 {
			continue
		}
		tally := labelled.NewTally(parts)
		result := classify(t, thigh.Signal, always)
		thigh.Signal.Play(coarse.NewReducer(steps.NewThigh(func(timeS int64, steps float64) {
			if p, known := result.At(timeS); known && p.OnFoot() {
				tally.Report(timeS, steps)
			}
		})), 500)
		scores.Add(tally)
	}
	testkit.Near(t, "error in walks", scores["walk"].Error(), 1.1, 0.1)
	testkit.Near(t, "error in jogs", scores["run"].Error(), 1.0, 0.1)
}
