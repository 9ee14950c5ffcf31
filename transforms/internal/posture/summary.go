package posture

import (
	"github.com/actibeam/actibeam/transforms/internal/coarse"
	"github.com/actibeam/actibeam/transforms/internal/kernel"
)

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

// set summarises the samples of a second, of which there must be at least three. sums is work space.
func (s *summary) set(timeS int64, samples []coarse.Sample, sums *kernel.Spread) {
	sums.Set(samples)
	each := 1 / float32(len(samples))
	x, y, z := sums.Sum.X*each, sums.Sum.Y*each, sums.Sum.Z*each
	s.timeS = timeS
	s.mean[0] = samples[0].X + x
	s.mean[1] = samples[0].Y + y
	s.mean[2] = samples[0].Z + z
	s.variance = (sums.Squares.X+sums.Squares.Y+sums.Squares.Z)*each - (x*x + y*y + z*z)
	if s.quiet() {
		clear(s.covariance[:])
		s.roughness = 0
		return
	}
	// A covariance is the mean product less the product of the means.
	s.covariance[0] = sums.Squares.X*each - x*x
	s.covariance[1] = sums.Squares.Y*each - y*y
	s.covariance[2] = sums.Products.X*each - x*y
	s.covariance[3] = sums.Products.Z*each - x*z
	s.covariance[4] = sums.Products.Y*each - y*z
	s.roughness = (sums.Bends.X + sums.Bends.Y + sums.Bends.Z) / float32(len(samples)-2)
}

// covariances sets dst to the covariance of each axis with the acceleration along a unit vector.
// A quiet second's movement is taken to be the same in all directions.
func (s *summary) covariances(dst, u *[3]float32) {
	if s.quiet() {
		third := s.variance / 3
		dst[0] = third * u[0]
		dst[1] = third * u[1]
		dst[2] = third * u[2]
		return
	}
	c := &s.covariance
	zz := s.variance - c[0] - c[1]
	dst[0] = c[0]*u[0] + c[2]*u[1] + c[3]*u[2]
	dst[1] = c[2]*u[0] + c[1]*u[1] + c[4]*u[2]
	dst[2] = c[3]*u[0] + c[4]*u[1] + zz*u[2]
}
