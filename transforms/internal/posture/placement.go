package posture

import (
	"math"

	"github.com/actibeam/actibeam/schema"
	"gonum.org/v1/gonum/spatial/r3"
)

// Axis is one of the device's axes, with a sign.
type Axis uint8

// The axes.
const (
	PlusX Axis = iota
	MinusX
	PlusY
	MinusY
	PlusZ
	MinusZ
	axisCount
)

// String gives the axis with its sign, such as "-x".
func (a Axis) String() string { return [axisCount]string{"+x", "-x", "+y", "-y", "+z", "-z"}[a] }

func (a Axis) vec() r3.Vec {
	return [axisCount]r3.Vec{{X: 1}, {X: -1}, {Y: 1}, {Y: -1}, {Z: 1}, {Z: -1}}[a]
}

// crosses reports whether two axes are at a right angle.
func (a Axis) crosses(b Axis) bool { return a/2 != b/2 }

// nearestAxis returns the axis that is nearest to a direction, among those that are allowed.
func nearestAxis(direction r3.Vec, allowed func(Axis) bool) (nearest Axis) {
	most := math.Inf(-1)
	for axis := range axisCount {
		if closeness := r3.Dot(axis.vec(), direction); allowed(axis) && closeness > most {
			most = closeness
			nearest = axis
		}
	}
	return nearest
}

func everyAxis(Axis) bool { return true }

// Placement says how the sensor lay on the thigh for a time.
type Placement struct {
	schema.Interval
	// Up is the axis that reads about +1 g in standing, and Front the one that does in sitting.
	Up, Front Axis
	// WalkingS is how many seconds of walking showed it.
	WalkingS int64
	// FrontAssumed is true if neither walking nor sitting showed where the front of the thigh is.
	// Cycling, stairs and lying then cannot be trusted.
	FrontAssumed bool

	// axes are the exact directions of up, front and side.
	axes [3][3]float32
}

// enoughWalkingS is the walking under which a placement is in doubt, as in ActiPASS.
const enoughWalkingS = 30

// Thin reports whether there was too little evidence to be sure of the placement.
func (p *Placement) Thin() bool { return p.WalkingS < enoughWalkingS || p.FrontAssumed }

// Describe says how the placement differs from Acti4's,
// which is on the front of the thigh with +x up and −z to the front.
func (p *Placement) Describe() string {
	switch p.Up {
	case PlusZ, MinusZ:
		return "with z along the thigh"
	case PlusY, MinusY:
		return "turned a quarter" + p.describeFront()
	case MinusX:
		return "upside down" + p.describeFront()
	}
	return "upright" + p.describeFront()
}

func (p *Placement) describeFront() string {
	switch {
	case p.FrontAssumed || p.Front == MinusZ:
		return ""
	case p.Front == PlusZ:
		return " and inside out"
	}
	return " and on the side of the thigh"
}

// sameAs reports whether two placements differ by less than about 40 degrees in both directions.
func (p *Placement) sameAs(other *Placement) bool {
	const least = 0.77
	return along(&p.axes[0], &other.axes[0]) > least && along(&p.axes[1], &other.axes[1]) > least
}

// orient finds the placement that some walks show, with the help of the rests of the same time.
func orient(walks []walk, rests []rest) Placement {
	var p Placement
	up := commonestUp(walks)
	var loop r3.Vec
	var weight float64
	for _, walk := range walks {
		if r3.Dot(walk.up, up) > sameWalkCos {
			loop = r3.Add(loop, r3.Scale(walk.weight, walk.loop))
			weight += walk.weight
			p.WalkingS += walk.Seconds()
		}
	}
	p.Up = nearestAxis(up, everyAxis)
	front := chooseFront(across(r3.Scale(1/weight, loop), up), seatedFront(walks, rests, up))
	if r3.Norm2(front) == 0 {
		p.FrontAssumed = true
		front = unit(across(nearestAxis(MinusZ.vec(), p.Up.crosses).vec(), up))
	}
	p.Front = nearestAxis(front, p.Up.crosses)
	for i, v := range []r3.Vec{up, front, r3.Cross(up, front)} {
		p.axes[i] = [3]float32{float32(v.X), float32(v.Y), float32(v.Z)}
	}
	return p
}

// across returns the part of v that is at a right angle to a unit vector.
func across(v, direction r3.Vec) r3.Vec { return r3.Sub(v, r3.Scale(r3.Dot(v, direction), direction)) }

// sameWalkCos is the cosine of 15 degrees. Walking keeps within that of its mean direction, and cycling does not.
const sameWalkCos = 0.966

// commonestUp returns the direction around which most walking lies. It starts from each of a few dozen walks,
// takes the best, and moves to the mean of the walks near it.
func commonestUp(walks []walk) r3.Vec {
	near := func(direction r3.Vec) (sum r3.Vec) {
		for i := range walks {
			if r3.Dot(walks[i].up, direction) > sameWalkCos {
				sum = r3.Add(sum, r3.Scale(walks[i].weight, walks[i].up))
			}
		}
		return sum
	}
	const starts = 32
	var best r3.Vec
	for i := 0; i < len(walks); i += len(walks)/starts + 1 {
		if sum := near(walks[i].up); r3.Norm2(sum) > r3.Norm2(best) {
			best = sum
		}
	}
	return unit(near(unit(best)))
}

// seatedFront returns the direction of gravity in sitting, or the zero vector if the rests do not agree on one.
// People sit before they lie down, so it takes the first level rest after each time upright.
func seatedFront(walks []walk, rests []rest, up r3.Vec) r3.Vec {
	const (
		uprightCos = 0.7
		// No one rest counts for more than longestS, and all must add up to leastS.
		longestS, leastS = 120, 20
		leastAgreement   = 0.7
	)
	var sum r3.Vec
	var total float64
	wasUpright := true
	for _, rest := range rests {
		for ; len(walks) > 0 && walks[0].StartS < rest.StartS; walks = walks[1:] {
			wasUpright = true
		}
		upright := math.Abs(r3.Dot(rest.direction, up)) > uprightCos
		if wasUpright && !upright {
			seconds := float64(min(rest.Seconds(), longestS))
			sum = r3.Add(sum, r3.Scale(seconds, unit(across(rest.direction, up))))
			total += seconds
		}
		wasUpright = upright
	}
	if total < leastS || r3.Norm(sum) < leastAgreement*total {
		return r3.Vec{}
	}
	return unit(sum)
}

// chooseFront weighs the two signs of where the front is. It returns the zero vector if there is neither.
func chooseFront(loop, seated r3.Vec) r3.Vec {
	const leastLoop = 0.08
	agreement := r3.Dot(unit(loop), seated)
	switch {
	case r3.Norm(loop) < leastLoop:
		return seated
	case agreement > 0.5:
		return unit(r3.Add(unit(loop), seated))
	case agreement < -0.7:
		return seated // An unusual gait is likelier than lying face down at every rest.
	}
	return unit(loop) // The rests were on one side, or there were none.
}
