package posture

import (
	"math"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/internal/coarse"
	"gonum.org/v1/gonum/spatial/r3"
)

const (
	// livelyG is the SD, over all three axes, from which a second may be walking.
	livelyG = 0.2
	// A spell of movement is evidence if it lasts shortestSpellS. A longer one is cut at longestSpellS.
	shortestSpellS, longestSpellS = 4, 20
	// restG is the SD under which a second belongs to a rest,
	// and restTurnG how far its mean may be from the rest's first.
	restG, restTurnG = 0.05, 0.3
	// shortestRestS is the length from which a rest is evidence.
	shortestRestS = 10
)

// spell is a few seconds of unbroken movement.
type spell struct {
	schema.Interval
	// up is the direction of the mean acceleration.
	up r3.Vec
	// loop points to the front of the thigh if the spell is walking. In each stride the acceleration goes
	// round a loop in the plane of walking, and always the same way round: it did so in all 47 people who
	// were filmed. The vector's length is the loop's area for each sample over the variance, about 0.3 in walking.
	loop r3.Vec
	// sdG is over all three axes. roughness is relative to their variance: about 4.5 in walking and 1.5 in pedalling.
	sdG, roughness float64
}

// rest is a stretch in which the thigh hardly moved.
type rest struct {
	schema.Interval
	direction r3.Vec
}

// evidence gathers what shows how the sensor lay. A week gives a few thousand spells and rests.
type evidence struct {
	spells []spell
	rests  []rest
	// gaps are the stretches with no seconds, and extent runs from the first second to the last.
	gaps   []schema.Interval
	extent schema.Interval

	moving  spellSums
	resting schema.Interval
	restAt  [3]float32
}

// spellSums are over the seconds of the open spell.
type spellSums struct {
	schema.Interval
	// turning sums the cross product of each sample's deviation with the next one's.
	mean, turning       r3.Vec
	variance, roughness float64
}

func (e *evidence) add(s *summary, samples []coarse.Sample) {
	switch {
	case e.extent.Seconds() == 0:
		e.extent.StartS = s.timeS
	case s.timeS > e.extent.EndS:
		e.gaps = append(e.gaps, schema.Interval{StartS: e.extent.EndS, EndS: s.timeS})
		e.finish()
	}
	e.extent.EndS = s.timeS + 1

	lively := s.variance >= livelyG*livelyG
	if !lively || e.moving.Seconds() == longestSpellS {
		e.endSpell()
	}
	if lively {
		e.moving.add(s, samples)
	}

	turn := [3]float32{s.mean[0] - e.restAt[0], s.mean[1] - e.restAt[1], s.mean[2] - e.restAt[2]}
	still := s.variance < restG*restG
	if !still || along(&turn, &turn) > restTurnG*restTurnG {
		e.endRest()
	}
	if !still {
		return
	}
	if e.resting.Seconds() == 0 {
		e.resting.StartS = s.timeS
		e.restAt = s.mean
	}
	e.resting.EndS = s.timeS + 1
}

// finish ends the open spell and rest.
func (e *evidence) finish() {
	e.endSpell()
	e.endRest()
}

func (e *evidence) endRest() {
	if e.resting.Seconds() >= shortestRestS {
		e.rests = append(e.rests, rest{e.resting, unit(vec(e.restAt))})
	}
	e.resting = schema.Interval{}
}

func (sums *spellSums) add(s *summary, samples []coarse.Sample) {
	if sums.Seconds() == 0 {
		sums.StartS = s.timeS
	}
	sums.EndS = s.timeS + 1
	var turning [3]float32
	ax, ay, az := samples[0].X-s.mean[0], samples[0].Y-s.mean[1], samples[0].Z-s.mean[2]
	for _, next := range samples[1:] {
		bx, by, bz := next.X-s.mean[0], next.Y-s.mean[1], next.Z-s.mean[2]
		turning[0] += ay*bz - az*by
		turning[1] += az*bx - ax*bz
		turning[2] += ax*by - ay*bx
		ax, ay, az = bx, by, bz
	}
	sums.turning = r3.Add(sums.turning, r3.Scale(1/float64(len(samples)-1), vec(turning)))
	sums.mean = r3.Add(sums.mean, vec(s.mean))
	sums.variance += float64(s.variance)
	sums.roughness += float64(s.roughness)
}

func (e *evidence) endSpell() {
	sums := &e.moving
	if sums.Seconds() == 0 {
		return
	}
	if sums.Seconds() >= shortestSpellS {
		up := unit(sums.mean)
		e.spells = append(e.spells, spell{
			Interval: sums.Interval,
			up:       up,
			// Two cross products give the same vector whether the device's axes are right- or left-handed.
			loop:      r3.Scale(1/sums.variance, r3.Cross(up, sums.turning)),
			sdG:       math.Sqrt(sums.variance / float64(sums.Seconds())),
			roughness: sums.roughness / sums.variance,
		})
	}
	*sums = spellSums{}
}

func vec(v [3]float32) r3.Vec { return r3.Vec{X: float64(v[0]), Y: float64(v[1]), Z: float64(v[2])} }

// unit returns the direction of a vector, or the zero vector if it has none.
func unit(v r3.Vec) r3.Vec {
	if r3.Norm2(v) == 0 {
		return v
	}
	return r3.Unit(v)
}
