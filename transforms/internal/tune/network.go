package main

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/actibeam/actibeam/transforms/internal/steps"
)

// example is a set of features whose class is known.
type example struct {
	features []float64
	class    int
	weight   float64
}

// network has one hidden layer of rectified linear units. Its outputs are the logarithms of
// the odds of each class after the first, against the first. Each row of weights ends with a bias.
type network struct {
	hidden, output [][]float64
	// all is the memory of every row.
	all []float64
}

func newNetwork(features, units, classes int) *network {
	n := &network{all: make([]float64, units*(features+1)+(classes-1)*(units+1))}
	rest := n.all
	for range units {
		n.hidden = append(n.hidden, rest[:features+1])
		rest = rest[features+1:]
	}
	for range classes - 1 {
		n.output = append(n.output, rest[:units+1])
		rest = rest[units+1:]
	}
	return n
}

// The settings of training.
const (
	updates     = 6000
	batchSize   = 128
	firstRate   = 0.01
	weightDecay = 1e-3
)

// train fits a network by Adam (Kingma and Ba 2015) to the weighted cross-entropy. Its seed is fixed.
func train(examples []example, units, classes int) *network {
	features := len(examples[0].features)
	means, sds := standards(examples)
	random := rand.New(rand.NewPCG(1, 1))
	n := newNetwork(features, units, classes)
	for i := range n.all {
		n.all[i] = 0.2 * random.NormFloat64()
	}
	gradient := newNetwork(features, units, classes)
	momentum := make([]float64, len(n.all))
	spread := make([]float64, len(n.all))
	work := workspace{
		input:  make([]float64, features+1),
		hidden: make([]float64, units+1),
		blame:  make([]float64, units+1),
		odds:   make([]float64, classes),
	}
	work.input[features] = 1
	for update := range updates {
		floats.ScaleTo(gradient.all, weightDecay, n.all)
		for range batchSize {
			drawn := &examples[random.IntN(len(examples))]
			floats.SubTo(work.input[:features], drawn.features, means)
			floats.Div(work.input[:features], sds)
			n.addGradient(gradient, &work, drawn)
		}
		rate := firstRate * (1 - float64(update)/updates)
		for i, slope := range gradient.all {
			momentum[i] += 0.1 * (slope - momentum[i])
			spread[i] += 0.01 * (slope*slope - spread[i])
			n.all[i] -= rate * momentum[i] / (math.Sqrt(spread[i]) + 1e-8)
		}
	}
	// The standardising of the features becomes part of the weights.
	for _, row := range n.hidden {
		floats.Div(row[:features], sds)
		row[features] -= floats.Dot(row[:features], means)
	}
	return n
}

// standards returns each feature's mean and SD.
func standards(examples []example) (means, sds []float64) {
	column := make([]float64, len(examples))
	for feature := range examples[0].features {
		for i := range examples {
			column[i] = examples[i].features[feature]
		}
		mean, sd := stat.MeanStdDev(column, nil)
		means = append(means, mean)
		sds = append(sds, sd)
	}
	return means, sds
}

// workspace holds the values that one example gives each layer.
type workspace struct{ input, hidden, blame, odds []float64 }

// addGradient adds the gradient of one example's loss, whose standardised features are in work.input.
func (n *network) addGradient(gradient *network, work *workspace, drawn *example) {
	for i, row := range n.hidden {
		work.hidden[i] = max(floats.Dot(row, work.input), 0)
	}
	work.hidden[len(n.hidden)] = 1
	work.odds[0] = 1
	for i, row := range n.output {
		work.odds[i+1] = math.Exp(floats.Dot(row, work.hidden))
	}
	total := floats.Sum(work.odds)
	clear(work.blame)
	for i, row := range n.output {
		miss := work.odds[i+1] / total
		if drawn.class == i+1 {
			miss--
		}
		miss *= drawn.weight / batchSize
		floats.AddScaled(gradient.output[i], miss, work.hidden)
		floats.AddScaled(work.blame, miss, row)
	}
	for i, row := range gradient.hidden {
		if work.hidden[i] > 0 {
			floats.AddScaled(row, work.blame[i], work.input)
		}
	}
}

// rounded keeps four decimals, which is how the constants are written in the source.
func rounded(x float64) float32 { return float32(math.Round(x*1e4)/1e4 + 0) }

// forSteps returns a network of two classes in the form that the step counter uses.
func (n *network) forSteps() *steps.Network {
	converted := &steps.Network{Bias: rounded(n.output[0][steps.HiddenUnits])}
	for i, row := range n.hidden {
		for feature := range converted.Weights {
			converted.Weights[feature][i] = rounded(row[feature])
		}
		converted.Biases[i] = rounded(row[steps.FeatureCount])
		converted.Outputs[i] = rounded(n.output[0][i])
	}
	return converted
}
