// Package simulate makes recordings and studies whose truth is known.
//
// A [Wearer] is what a simulated person did in each second. A [Recording] is
// that seen from one body site through an imperfect [Device]. A [Study] writes
// recordings as raw device files, beside the tables that describe them.
// Everything follows from the seeds.
package simulate

import (
	"math"
	"math/rand/v2"
	"time"

	"github.com/actibeam/actibeam/schema"
)

// Behaviour is what a wearer is doing.
type Behaviour uint8

// The behaviours. Posing is holding one still posture after another, as when a
// device is turned over on a bench to calibrate it.
const (
	Asleep Behaviour = iota
	Posing
	Sedentary
	Light
	Moderate
	Vigorous
)

// Bout is a stretch of one behaviour.
type Bout struct {
	schema.Interval
	Behaviour Behaviour
}

// Wearer is the movement of one simulated person.
type Wearer struct {
	// Bouts follow each other without a gap over the whole Extent.
	Bouts  []Bout
	Extent schema.Interval
	Zone   *time.Location
	// Sleep holds each night from onset to waking, cut to the Extent.
	Sleep []schema.Interval

	seconds []second
	random  *rand.Rand
}

// second is one second of movement at the non-dominant wrist.
type second struct {
	enmoMg    float32
	behaviour Behaviour
}

func newWearer(start time.Time, seed uint64) *Wearer {
	return &Wearer{
		Extent: schema.Interval{StartS: start.Unix(), EndS: start.Unix()},
		Zone:   start.Location(),
		random: newRandom(seed, "wearer"),
	}
}

// newRandom gives each purpose its own stream, so that one may change without moving the others.
func newRandom(seed uint64, purpose string) *rand.Rand {
	var stream uint64
	for _, letter := range purpose {
		stream = stream*131 + uint64(letter)
	}
	return rand.New(rand.NewPCG(seed, stream))
}

// scatter draws a log-normal factor whose mean is 1.
func scatter(random *rand.Rand, sd float64) float64 {
	return math.Exp(sd*random.NormFloat64() - sd*sd/2)
}

// MeanENMOMg is the true mean ENMO at the non-dominant wrist, or NaN outside the Extent.
func (w *Wearer) MeanENMOMg(over schema.Interval) float64 {
	over = over.Intersect(w.Extent)
	var sum float64
	for timeS := over.StartS; timeS < over.EndS; timeS++ {
		sum += float64(w.at(timeS).enmoMg)
	}
	return sum / float64(over.Seconds())
}

// at returns a second of the movement. Outside the Extent the wearer is still.
func (w *Wearer) at(timeS int64) second {
	if timeS < w.Extent.StartS || timeS >= w.Extent.EndS {
		return second{behaviour: Sedentary}
	}
	return w.seconds[timeS-w.Extent.StartS]
}

// manner says how a behaviour alternates between moving and keeping still.
type manner struct {
	moveS, pauseS [2]int // shortest and longest spell
	cadenceHz     float64
	turnRadPerS   float64 // how fast the posture wanders while moving
}

// A sleeper turns within 35 minutes, so that no rule takes sleep for non-wear.
var manners = [...]manner{
	Asleep:    {[2]int{6, 14}, [2]int{420, 2100}, 1, 0.35},
	Posing:    {[2]int{4, 5}, [2]int{21, 22}, 1, 1.2},
	Sedentary: {[2]int{30, 150}, [2]int{5, 45}, 0.9, 0.07},
	Light:     {[2]int{40, 200}, [2]int{0, 8}, 1.3, 0.1},
	Moderate:  {[2]int{200, 600}, [2]int{0, 4}, 1.8, 0.08},
	Vigorous:  {[2]int{200, 600}, [2]int{0, 4}, 2.4, 0.08},
}

// do adds a bout in which movement, while it lasts, averages enmoMg.
func (w *Wearer) do(behaviour Behaviour, untilS int64, enmoMg float64) {
	if untilS <= w.Extent.EndS {
		return
	}
	w.Bouts = append(w.Bouts, Bout{schema.Interval{StartS: w.Extent.EndS, EndS: untilS}, behaviour})
	const memory, spread = 0.85, 0.35 // of the logarithm of intensity, from second to second
	var wobble float64
	for moving := behaviour != Asleep; w.Extent.EndS < untilS; moving = !moving {
		spell := manners[behaviour].pauseS
		if moving {
			spell = manners[behaviour].moveS
		}
		for range min(int64(spell[0]+w.random.IntN(spell[1]-spell[0])), untilS-w.Extent.EndS) {
			next := second{behaviour: behaviour}
			if moving {
				wobble = memory*wobble + spread*math.Sqrt(1-memory*memory)*w.random.NormFloat64()
				next.enmoMg = float32(enmoMg * math.Exp(wobble-spread*spread/2))
			}
			w.seconds = append(w.seconds, next)
			w.Extent.EndS++
		}
	}
}
