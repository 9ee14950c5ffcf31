package main

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"sort"
	"strings"

	"github.com/actibeam/actibeam/transforms/dsp"
	"github.com/actibeam/actibeam/transforms/internal/coarse"
	"github.com/actibeam/actibeam/transforms/internal/labelled"
	"github.com/actibeam/actibeam/transforms/internal/steps"
)

// wrist is a recording with its frames, which are worked out once.
type wrist struct {
	labelled.Counted
	fold int
	// frames are those at the recorded rate, and slowFrames those of the same movement sampled at 12.5 Hz.
	frames, slowFrames []steps.Frame
	examples           []example
}

func tuneSteps(folder string) (string, error) {
	recordings, err := labelled.ReadCounted(folder)
	if err != nil {
		return "", err
	}
	var wrists []*wrist
	people := dealer{}
	for _, recording := range recordings {
		if recording.Set != "pocket" {
			wrists = append(wrists, newWrist(recording, people.fold(recording.Set, recording.Person)))
		}
	}
	asRecorded := labelled.StepScores{}
	slow := labelled.StepScores{}
	for fold := range folds {
		others := slices.DeleteFunc(slices.Clone(wrists), func(w *wrist) bool { return w.fold == fold })
		network, costs := fitSteps(others)
		fmt.Printf("fold %d: %+v\n", fold+1, costs)
		for _, w := range wrists {
			if w.fold == fold {
				asRecorded.Add(w.count(w.frames, scoresOf(network, w.frames), costs))
				slow.Add(w.count(w.slowFrames, scoresOf(network, w.slowFrames), costs))
			}
		}
	}
	fmt.Printf("\n%-22s %5s  %-28s %s\n", "People left out", "Parts", "As recorded", "At 12.5 Hz")
	for _, kind := range slices.Sorted(maps.Keys(asRecorded)) {
		fmt.Printf("%-22s %5d  %-28s %s\n", kind, asRecorded[kind].Parts, asRecorded[kind], slow[kind])
	}
	return declareSteps(fitSteps(wrists)), nil
}

// newWrist finds a recording's frames and examples. The examples include the same movement made
// faster and stronger, and slower and gentler, to stand for people who are not in the data.
func newWrist(recording labelled.Counted, fold int) *wrist {
	w := &wrist{Counted: recording, fold: fold}
	w.frames = framesOf(recording.Signal)
	w.slowFrames = framesOf(recording.Signal.At(coarse.RateHz))
	w.addExamples(w.frames, 1)
	w.addExamples(w.slowFrames, 1)
	for _, speed := range []float64{0.88, 1.12} {
		w.addExamples(framesOf(hurried(recording.Signal, speed)), speed)
	}
	return w
}

// hurried returns a signal of one run, played at a speed. Movement about the last 2 seconds' mean is scaled by it too.
func hurried(signal labelled.Signal, speed float64) labelled.Signal {
	mean := signal[0].Samples[0]
	pull := float32(1 / (2 * signal[0].RateHz))
	changed := signal.Map(func(sample dsp.Calibrated) dsp.Calibrated {
		for axis := range 3 {
			mean[axis] += pull * (sample[axis] - mean[axis])
			sample[axis] = mean[axis] + float32(speed)*(sample[axis]-mean[axis])
		}
		return sample
	})
	changed[0].RateHz *= speed
	return changed
}

func framesOf(signal labelled.Signal) (frames []steps.Frame) {
	keep := func(frame *steps.Frame) {
		frames = append(frames, steps.Frame{
			TimeS:      frame.TimeS,
			Moving:     slices.Clone(frame.Moving),
			Candidates: slices.Clone(frame.Candidates),
		})
	}
	signal.Play(coarse.NewReducer(steps.NewFramer(keep, func() {})), 1000)
	return frames
}

// A candidate is right if it is this close to the true frequency, and wrong if it is this far.
// Those between teach nothing, since the truth is the mean frequency of a whole walk.
const rightWithin, wrongBeyond = 0.12, 0.25

// addExamples labels the candidates of frames that were played at a speed.
func (w *wrist) addExamples(frames []steps.Frame, speed float64) {
	startS := float64(w.Parts[0].StartS)
	for _, frame := range frames {
		trueHz := speed * w.trueHz(startS+(float64(frame.TimeS)+0.5-startS)*speed)
		for _, candidate := range frame.Candidates {
			features := make([]float64, steps.FeatureCount)
			for i, feature := range candidate.Features {
				features[i] = float64(feature)
			}
			switch miss := math.Abs(float64(candidate.Hz) - trueHz); {
			case miss <= rightWithin*trueHz:
				w.examples = append(w.examples, example{features: features, class: 1, weight: w.stepWeight()})
			case miss > wrongBeyond*trueHz:
				w.examples = append(w.examples, example{features: features, class: 0, weight: 1})
			}
		}
	}
}

// stepWeight is the weight of a right candidate. Only one person's short, broken walks were filmed,
// and they stand for much of the stepping of a real day.
func (w *wrist) stepWeight() float64 {
	if w.Set == "clemson" {
		return 3
	}
	return 1
}

// trueHz returns the frequency of steps at a time: 0 if there were none, and NaN if it is not known.
func (w *wrist) trueHz(timeS float64) float64 {
	if w.StepTimesS != nil {
		return filmedHz(w.StepTimesS, timeS)
	}
	const edgeS = 2 // A window at the edge of a part holds some of the next.
	for _, part := range w.Parts {
		if float64(part.StartS+edgeS) <= timeS && timeS <= float64(part.EndS-edgeS) {
			return part.Steps / w.movingS(part)
		}
	}
	return math.NaN()
}

// movingS returns the seconds of a part that are not still, and at least 1.
func (w *wrist) movingS(part labelled.Part) (seconds float64) {
	for _, frame := range w.frames {
		for i, moving := range frame.Moving {
			if timeS := frame.TimeS + int64(i); part.StartS <= timeS && timeS < part.EndS {
				seconds += float64(moving)
			}
		}
	}
	return max(seconds, 1)
}

// filmedHz returns the frequency of the steps within 2 seconds of a time, if there are at least four.
func filmedHz(stepTimesS []float64, timeS float64) float64 {
	near := stepTimesS[sort.SearchFloat64s(stepTimesS, timeS-2):sort.SearchFloat64s(stepTimesS, timeS+2)]
	switch {
	case len(near) == 0:
		return 0
	case len(near) < 4:
		return math.NaN()
	}
	return float64(len(near)-1) / (near[len(near)-1] - near[0])
}

func scoresOf(network *steps.Network, frames []steps.Frame) [][]float32 {
	score := network.Scorer()
	scores := make([][]float32, len(frames))
	for i, frame := range frames {
		for j := range frame.Candidates {
			scores[i] = append(scores[i], score(&frame.Candidates[j].Features))
		}
	}
	return scores
}

func (w *wrist) count(frames []steps.Frame, scores [][]float32, costs steps.Costs) *labelled.Tally {
	tally := labelled.NewTally(w.Parts)
	tracker := steps.NewTracker(costs, tally.Report)
	for i := range frames {
		tracker.Add(&frames[i], scores[i])
	}
	tracker.End()
	return tally
}

// lossWeights says how much each kind's error matters in choosing the costs.
var lossWeights = []struct {
	kind   string
	weight float64
}{
	{"pebble walk", 1}, {"pebble run", 0.1}, {"pebble none", 0.2}, {"wisdm none", 0.3},
	{"selfback walk_slow", 0.2}, {"selfback walk_mod", 0.2}, {"selfback walk_fast", 0.2}, {"selfback jogging", 0.5},
	{"clemson semiregular", 0.03}, {"clemson irregular", 0.03},
}

// fitSteps trains the network, and then chooses the tracker's costs. The network is too sure of the people it
// was trained on, so a low bias would suit them and lose the whole walk of someone with another gait. None is offered.
func fitSteps(wrists []*wrist) (*steps.Network, steps.Costs) {
	var examples []example
	for _, w := range wrists {
		examples = append(examples, w.examples...)
	}
	network := train(examples, steps.HiddenUnits, 2).forSteps()
	scores := make([][][]float32, len(wrists))
	for i, w := range wrists {
		scores[i] = scoresOf(network, w.frames)
	}
	costs := steps.Costs{Bias: 2.5, Switch: 3, Change: 10, Bridge: 1}
	descend([]knob{
		{&costs.Bias, []float32{2.5, 3, 3.5}},
		{&costs.Switch, []float32{2, 3, 4}},
		{&costs.Change, []float32{6, 10, 15, 25}},
		{&costs.Bridge, []float32{1, 2, 3}},
	}, func() (loss float64) {
		errors := labelled.StepScores{}
		for i, w := range wrists {
			errors.Add(w.count(w.frames, scores[i], costs))
		}
		for _, term := range lossWeights {
			if errors[term.kind] != nil {
				loss += term.weight * errors[term.kind].Error()
			}
		}
		return loss
	})
	return network, costs
}

func declareSteps(network *steps.Network, costs steps.Costs) string {
	var source strings.Builder
	fmt.Fprintf(&source, "var wristCosts = Costs{Bias: %g, Switch: %g, Change: %g, Bridge: %g}\n\n",
		costs.Bias, costs.Switch, costs.Change, costs.Bridge)
	fmt.Fprintf(&source, "var wristNetwork = Network{\nBias: %g,\n", network.Bias)
	fmt.Fprintf(&source, "Biases: [HiddenUnits]float32{\n%s},\n", list(network.Biases[:]))
	fmt.Fprintf(&source, "Outputs: [HiddenUnits]float32{\n%s},\n", list(network.Outputs[:]))
	source.WriteString("Weights: [FeatureCount][HiddenUnits]float32{\n")
	for _, weights := range network.Weights {
		fmt.Fprintf(&source, "{\n%s},\n", list(weights[:]))
	}
	source.WriteString("},\n}\n")
	return source.String()
}

// list writes numbers as the lines of a Go literal.
func list(numbers []float32) string {
	var lines strings.Builder
	for line := range slices.Chunk(numbers, 8) {
		for _, number := range line {
			fmt.Fprintf(&lines, "%g, ", number)
		}
		lines.WriteString("\n")
	}
	return lines.String()
}
