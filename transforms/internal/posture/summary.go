package posture

import "github.com/actibeam/actibeam/transforms/internal/coarse"

// summary describes one second on the device's axes. From it follow the mean and the SD along any direction.
type summary struct {
	timeS int64
	mean  [3]float32
	// variance is the sum of the three axes' variances, in g².
	variance float32
	// The rest is 0 if the second is quiet.

	// covariance holds xx, yy, xy, xz and yz.
	covariance [5]float32
	// roughness is the mean square of the samples' second differences. Footfalls raise it, and pedalling does not.
	roughness float32
}

// quietG is the SD under which a second's movement is too small for its direction to matter.
const quietG = 0.03

func (s *summary) quiet() bool { return s.variance < quietG*quietG }

// summarise needs at least three samples.
func summarise(timeS int64, samples []coarse.Sample) summary {
	// Sums are of differences from the first sample, which keeps their precision.
	first := samples[0]
	var x, y, z, squares float32
	for i := range samples {
		dx, dy, dz := samples[i].X-first.X, samples[i].Y-first.Y, samples[i].Z-first.Z
		x += dx
		y += dy
		z += dz
		squares += dx*dx + dy*dy + dz*dz
	}
	each := 1 / float32(len(samples))
	x, y, z = x*each, y*each, z*each
	s := summary{
		timeS:    timeS,
		mean:     [3]float32{first.X + x, first.Y + y, first.Z + z},
		variance: squares*each - (x*x + y*y + z*z),
	}
	if !s.quiet() {
		s.describeMovement(samples)
	}
	return s
}

func (s *summary) describeMovement(samples []coarse.Sample) {
	var xx, yy, xy, xz, yz, rough float32
	for i := range samples {
		x, y, z := samples[i].X-s.mean[0], samples[i].Y-s.mean[1], samples[i].Z-s.mean[2]
		xx += x * x
		yy += y * y
		xy += x * y
		xz += x * z
		yz += y * z
	}
	for i := 2; i < len(samples); i++ {
		a, b, c := &samples[i-2], &samples[i-1], &samples[i]
		x, y, z := a.X-2*b.X+c.X, a.Y-2*b.Y+c.Y, a.Z-2*b.Z+c.Z
		rough += x*x + y*y + z*z
	}
	each := 1 / float32(len(samples))
	s.covariance = [5]float32{xx * each, yy * each, xy * each, xz * each, yz * each}
	s.roughness = rough / float32(len(samples)-2)
}

// covariances returns the covariance of each axis with the acceleration along a unit vector.
// A quiet second's movement is taken to be the same in all directions.
func (s *summary) covariances(u *[3]float32) [3]float32 {
	if s.quiet() {
		third := s.variance / 3
		return [3]float32{third * u[0], third * u[1], third * u[2]}
	}
	c := &s.covariance
	zz := s.variance - c[0] - c[1]
	return [3]float32{
		c[0]*u[0] + c[2]*u[1] + c[3]*u[2],
		c[2]*u[0] + c[1]*u[1] + c[4]*u[2],
		c[3]*u[0] + c[4]*u[1] + zz*u[2],
	}
}
