package cutpoint

import (
	"encoding/binary"
	"slices"
)

// Histogram counts the epochs from each edge of a grid up to the next. It stops
// at the last bin that has any. It is a plain slice, which gob reads several
// times faster than a named one.
type Histogram []uint32

// Count adds one finite value to a histogram.
func (g Grid) Count(h Histogram, value float64) Histogram {
	bin := g.edge(value)
	if bin >= len(h) {
		h = append(h, make(Histogram, bin+1-len(h))...)
	}
	h[bin]++
	return h
}

// Sum returns the sum of histograms on one grid.
func Sum(parts ...Histogram) Histogram {
	var sum Histogram
	for _, part := range parts {
		if len(part) > len(sum) {
			sum = append(sum, make(Histogram, len(part)-len(sum))...)
		}
		for bin, count := range part {
			sum[bin] += count
		}
	}
	return sum
}

// Packed is a histogram in about one byte for each bin.
type Packed []byte

// Pack packs a histogram.
func Pack(h Histogram) Packed {
	packed := make(Packed, 0, len(h)+len(h)/4)
	for _, count := range h {
		packed = binary.AppendUvarint(packed, uint64(count))
	}
	return packed
}

// Unpack returns the histogram, reusing the memory of dst.
func (p Packed) Unpack(dst Histogram) Histogram {
	dst = slices.Grow(dst[:0], len(p))
	for len(p) > 0 {
		var count uint64
		count, p = p.next()
		dst = append(dst, uint32(count))
	}
	return dst
}

// next returns the count of the first bin, and the other bins.
func (p Packed) next() (count uint64, rest Packed) {
	for shift := 0; len(p) > 0; shift += 7 {
		part := p[0]
		p = p[1:]
		count |= uint64(part&0x7f) << (shift & 63)
		if part < 0x80 {
			break
		}
	}
	return count, p
}

// Plus returns the sum of two histograms that have the same bins.
func (p Packed) Plus(other Packed) Packed { return Pack(Sum(p.Unpack(nil), other.Unpack(nil))) }

// Above returns the time at or above each edge of the grid, reusing the memory
// of dst. Each epoch of the histogram counts for minutesEach.
func (g Grid) Above(dst []float64, minutesEach float64, h Packed) []float64 {
	dst = slices.Grow(dst[:0], g.top()+1)[:g.top()+1]
	// At first, dst holds the number of epochs below each edge.
	var epochs int64
	bins := 0
	for i := 0; i < len(h) && bins < len(dst); bins++ {
		dst[bins] = float64(epochs)
		if h[i] < 0x80 {
			epochs += int64(h[i])
			i++
			continue
		}
		count, rest := h[i:].next()
		epochs += int64(count)
		i = len(h) - len(rest)
	}
	total := float64(epochs)
	for edge, below := range dst[:bins] {
		dst[edge] = (total - below) * minutesEach
	}
	clear(dst[bins:])
	return dst
}
