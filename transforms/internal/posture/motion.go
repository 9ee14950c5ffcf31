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
	// before and middle are single seconds.
	before, middle Motion
	open           bool
	pooled         Motion
}

func (w *window) add(s *summary, placement *Placement) {
	axes := &placement.axes
	withUp := s.covariances(&axes[0])
	next := Motion{
		TimeS:      s.timeS,
		Up:         along(&s.mean, &axes[0]),
		Front:      along(&s.mean, &axes[1]),
		Side:       along(&s.mean, &axes[2]),
		Lengthwise: along(&withUp, &axes[0]),
		Coupling:   along(&withUp, &axes[1]),
		Variance:   s.variance,
		Roughness:  s.roughness,
	}
	if w.open && next.TimeS == w.middle.TimeS+1 {
		w.pool(&next)
		w.before = w.middle
	} else {
		w.end()
		w.before = next
	}
	w.middle = next
	w.open = true
}

func (w *window) end() {
	if w.open {
		w.pool(&w.middle)
	}
	w.open = false
}

// pool visits the middle second's motion. Its variances are those within the seconds, so a change
// of posture from one second to the next is not taken for movement.
func (w *window) pool(after *Motion) {
	a := &w.before
	b := &w.middle
	c := after
	w.pooled = Motion{
		TimeS:      b.TimeS,
		Up:         (a.Up + 2*b.Up + c.Up) / 4,
		Front:      (a.Front + 2*b.Front + c.Front) / 4,
		Side:       (a.Side + 2*b.Side + c.Side) / 4,
		Lengthwise: (a.Lengthwise + 2*b.Lengthwise + c.Lengthwise) / 4,
		Variance:   (a.Variance + 2*b.Variance + c.Variance) / 4,
		Coupling:   (a.Coupling + 2*b.Coupling + c.Coupling) / 4,
		Roughness:  (a.Roughness + 2*b.Roughness + c.Roughness) / 4,
	}
	w.visit(&w.pooled)
}

func along(v, direction *[3]float32) float32 {
	return v[0]*direction[0] + v[1]*direction[1] + v[2]*direction[2]
}
