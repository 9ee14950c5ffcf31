package posture

// Motion describes the 2 seconds around the middle of one second, in the thigh's own directions.
type Motion struct {
	TimeS int64
	// Up, Front and Side are the mean acceleration in g. Up is 1 in walking, and Front is 1 in sitting.
	Up, Front, Side float32
	// Lengthwise is the variance along the thigh in g², and Variance the sum over all three directions.
	Lengthwise, Variance float32
	// Coupling is the covariance of up and front. It is positive in brisk walking and negative in running.
	Coupling float32
	// Roughness is the mean square of the samples' second differences, in g².
	Roughness float32
}

// window turns summaries into motions. Each motion has all of its own second and half of each neighbour.
// Where a neighbour is lacking, the second itself stands in for it.
type window struct {
	visit func(*Motion)
	// seconds holds single seconds, in turn. before and middle point to two of them, or to the same.
	seconds        [3]Motion
	turn           int
	before, middle *Motion // nil if no second is waiting
	pooled         Motion
}

func (w *window) add(s *summary, placement *Placement) {
	w.turn++
	if w.turn == len(w.seconds) {
		w.turn = 0
	}
	next := &w.seconds[w.turn]
	next.describe(s, &placement.axes)
	if w.middle != nil && next.TimeS == w.middle.TimeS+1 {
		w.pool(next)
		w.before = w.middle
	} else {
		w.end()
		w.before = next
	}
	w.middle = next
}

// describe makes the motion of one second alone, given the directions of up, front and side.
func (m *Motion) describe(s *summary, axes *[3][3]float32) {
	var withUp [3]float32
	s.covariances(&withUp, &axes[0])
	m.TimeS = s.timeS
	m.Up = along(&s.mean, &axes[0])
	m.Front = along(&s.mean, &axes[1])
	m.Side = along(&s.mean, &axes[2])
	m.Lengthwise = along(&withUp, &axes[0])
	m.Coupling = along(&withUp, &axes[1])
	m.Variance = s.variance
	m.Roughness = s.roughness
}

func (w *window) end() {
	if w.middle != nil {
		w.pool(w.middle)
	}
	w.middle = nil
}

// pool visits the middle second's motion. Its variances are those within the seconds, so a change
// of posture from one second to the next is not taken for movement.
func (w *window) pool(after *Motion) {
	a, b, c := w.before, w.middle, after
	pooled := &w.pooled
	pooled.TimeS = b.TimeS
	pooled.Up = (a.Up + 2*b.Up + c.Up) / 4
	pooled.Front = (a.Front + 2*b.Front + c.Front) / 4
	pooled.Side = (a.Side + 2*b.Side + c.Side) / 4
	pooled.Lengthwise = (a.Lengthwise + 2*b.Lengthwise + c.Lengthwise) / 4
	pooled.Variance = (a.Variance + 2*b.Variance + c.Variance) / 4
	pooled.Coupling = (a.Coupling + 2*b.Coupling + c.Coupling) / 4
	pooled.Roughness = (a.Roughness + 2*b.Roughness + c.Roughness) / 4
	w.visit(pooled)
}

func along(v, direction *[3]float32) float32 {
	return v[0]*direction[0] + v[1]*direction[1] + v[2]*direction[2]
}
