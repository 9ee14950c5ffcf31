package schema

import (
	"math"
	"slices"
)

// numbers is a list of float64 that takes half the memory for as long as each
// fits a float32 exactly, as the metrics made from samples do.
type numbers struct {
	narrow []float32
	wide   []float64
}

func (n *numbers) grow(by int) {
	if n.wide != nil {
		n.wide = slices.Grow(n.wide, by)
	} else {
		n.narrow = slices.Grow(n.narrow, by)
	}
}

func (n *numbers) add(x float64) {
	if n.wide == nil {
		if float64(float32(x)) == x || math.IsNaN(x) {
			n.narrow = append(n.narrow, float32(x))
			return
		}
		wide := make([]float64, len(n.narrow), cap(n.narrow))
		n.read(wide, 0)
		n.narrow = nil
		n.wide = wide
	}
	n.wide = append(n.wide, x)
}

// read fills dst with the numbers from an index on.
func (n *numbers) read(dst []float64, from int) {
	if n.wide != nil {
		copy(dst, n.wide[from:])
		return
	}
	for i, x := range n.narrow[from:][:len(dst)] {
		dst[i] = float64(x)
	}
}
