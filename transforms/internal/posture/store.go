package posture

import (
	"encoding/binary"
	"math"

	"github.com/actibeam/actibeam/internal/spool"
)

// A stored summary has its time, mean and variance and, unless it is quiet, the rest.
const (
	quietBytes = 8 + 4*4
	wholeBytes = quietBytes + 6*4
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

func replayPage(page []byte, visit func(*summary)) {
	float := func(i int) float32 { return math.Float32frombits(binary.LittleEndian.Uint32(page[8+4*i:])) }
	var s summary
	for len(page) > 0 {
		s = summary{
			timeS:    int64(binary.LittleEndian.Uint64(page)),
			mean:     [3]float32{float(0), float(1), float(2)},
			variance: float(3),
		}
		size := quietBytes
		if !s.quiet() {
			s.covariance = [5]float32{float(4), float(5), float(6), float(7), float(8)}
			s.roughness = float(9)
			size = wholeBytes
		}
		visit(&s)
		page = page[size:]
	}
}
