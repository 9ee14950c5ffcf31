package posture

import (
	"encoding/binary"
	"math"

	"github.com/actibeam/actibeam/internal/spool"
)

// A stored summary has its time, mean and variance and, unless it is quiet, the rest.
const (
	quietBytes = 8 + 4*4
	restBytes  = 6 * 4
)

// store keeps summaries in order, nearly all on temporary disk. A week takes about 20 MB there.
type store struct{ spool.Records }

func (st *store) add(s *summary) {
	page := binary.LittleEndian.AppendUint64(st.Tail(), uint64(s.timeS))
	page = appendFloats(page, s.mean[0], s.mean[1], s.mean[2], s.variance)
	if !s.quiet() {
		page = appendFloats(page, s.covariance[:]...)
		page = appendFloats(page, s.roughness)
	}
	st.Keep(page)
}

func appendFloats(page []byte, values ...float32) []byte {
	for _, value := range values {
		page = binary.LittleEndian.AppendUint32(page, math.Float32bits(value))
	}
	return page
}

// replay visits every summary in order.
func (st *store) replay(visit func(*summary)) error {
	pages := st.Read()
	for {
		page, err := pages.Next()
		if len(page) == 0 {
			return err
		}
		replayPage(page, visit)
	}
}

// replayPage sets the fields one by one, since a copy of the whole would have to wait for them.
func replayPage(page []byte, visit func(*summary)) {
	var s summary
	for len(page) > 0 {
		quiet := (*[quietBytes]byte)(page)
		page = page[quietBytes:]
		s.timeS = int64(binary.LittleEndian.Uint64(quiet[:]))
		s.mean[0] = floatAt(quiet[8:], 0)
		s.mean[1] = floatAt(quiet[8:], 1)
		s.mean[2] = floatAt(quiet[8:], 2)
		s.variance = floatAt(quiet[8:], 3)
		if s.quiet() {
			clear(s.covariance[:])
			s.roughness = 0
		} else {
			rest := (*[restBytes]byte)(page)
			page = page[restBytes:]
			for i := range s.covariance {
				s.covariance[i] = floatAt(rest[:], i)
			}
			s.roughness = floatAt(rest[:], len(s.covariance))
		}
		visit(&s)
	}
}

func floatAt(floats []byte, i int) float32 {
	return math.Float32frombits(binary.LittleEndian.Uint32(floats[4*i:]))
}
