package simulate

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/actibeam/actibeam/schema"
)

// limb follows one body site from second to second.
//
// Its acceleration is a direction times a length. The direction wanders with
// the posture and swings with each stride. The length is 1 + A sin(phase), kept
// above a floor as in the flight of a run, so that the true ENMO is A/π.
type limb struct {
	recording *Recording
	random    *rand.Rand
	// down points along gravity at the start of the second, and drift is its change by the end.
	down, drift, swing r3.Vec
	amplitudeG         float64
	cadenceHz          float64
	cycles             float64 // of the stride, at the start of the second
	temperatureC       float64
	factor             float64 // this minute's movement, relative to the non-dominant wrist
	clipped            bool
	// A thigh also has a posture, and a swing at half the cadence. odd is true in every second cycle.
	thigh  thigh
	stride r3.Vec
	odd    bool
}

func newLimb(recording *Recording) *limb {
	l := &limb{recording: recording, random: newRandom(recording.Seed, "limb"), temperatureC: 28}
	l.down = r3.Unit(l.jolt(1))
	return l
}

func (l *limb) jolt(sd float64) r3.Vec {
	return r3.Scale(sd, r3.Vec{X: l.random.NormFloat64(), Y: l.random.NormFloat64(), Z: l.random.NormFloat64()})
}

// advance moves on to the second that starts at timeS.
func (l *limb) advance(timeS int64) {
	now := l.recording.Wearer.at(timeS)
	surroundingsC := 30.0
	if now.behaviour == Asleep {
		surroundingsC = 34
	}
	if within(l.recording.Nonwear, timeS) {
		now.enmoMg = 0
		surroundingsC = 20
	}
	l.temperatureC += (surroundingsC - l.temperatureC) / 900
	l.clipped = within(l.recording.Clipped, timeS)
	if timeS%60 == 0 || l.factor == 0 {
		l.factor = l.recording.slope() * scatter(l.random, l.recording.Scatter)
	}

	l.down = r3.Add(l.down, l.drift)
	var whole float64
	whole, l.cycles = math.Modf(l.cycles + l.cadenceHz)
	l.odd = l.odd != (int(whole)%2 == 1)
	l.drift = r3.Vec{}
	l.swing = r3.Vec{}
	l.stride = r3.Vec{}
	if within(l.recording.Posted, timeS) {
		l.travel(timeS)
		return
	}
	l.amplitudeG = math.Pi * l.factor * float64(now.enmoMg) / 1000
	if l.recording.Site == schema.Thigh {
		defer l.steerThigh(timeS)
	}
	if now.enmoMg == 0 {
		return
	}
	manner := manners[now.behaviour]
	l.cadenceHz = manner.cadenceHz * (0.9 + 0.2*l.random.Float64())
	l.drift = r3.Sub(r3.Unit(r3.Add(l.down, l.jolt(manner.turnRadPerS))), l.down)
	l.swing = r3.Scale(min(0.9*l.amplitudeG, 0.7), r3.Cross(l.down, r3.Vec{X: 0.6, Y: 0.64, Z: 0.48}))
}

const sineSteps = 1024

var sines = func() (table [sineSteps]float64) {
	for i := range table {
		table[i] = math.Sin(2 * math.Pi * float64(i) / sineSteps)
	}
	return table
}()

// at returns the true acceleration in g, a fraction of the way through the second.
func (l *limb) at(fraction float64) r3.Vec {
	if l.amplitudeG == 0 {
		return l.down
	}
	step := int((l.cycles + l.cadenceHz*fraction) * sineSteps)
	sin := sines[step&(sineSteps-1)]
	cos := sines[(step+sineSteps/4)&(sineSteps-1)]
	direction := r3.Add(l.down, r3.Add(r3.Scale(fraction, l.drift), r3.Scale(cos, l.swing)))
	if l.stride != (r3.Vec{}) {
		if l.odd {
			step += sineSteps
		}
		direction = r3.Add(direction, r3.Scale(sines[step/2&(sineSteps-1)], l.stride))
	}
	const floorG = 0.05
	return r3.Scale(max(1+l.amplitudeG*sin, floorG)/math.Sqrt(r3.Norm2(direction)), direction)
}
