package wear

import (
	"math"
	"sort"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/dsp"
)

const (
	quietSDG       = 0.013
	quietRangeG    = 0.150
	miguelesRangeG = 0.050
)

// block is a clock quarter of an hour that has samples.
type block struct {
	startS  int64
	seconds float64
	quiet   [3]bool
}

func (b block) quietAxes() (n int) {
	for _, quiet := range b.quiet {
		if quiet {
			n++
		}
	}
	return n
}

// judgeBlocks applies one of GGIR's rules: a block is non-wear if two of its axes
// are quiet, or if one is and it lies between two such blocks.
func judgeBlocks(rule Rule, halves []half) (periods []period) {
	var blocks []block
	for i := range halves {
		startS := schema.Floor(halves[i].startS, blockS)
		if len(blocks) == 0 || blocks[len(blocks)-1].startS != startS {
			blocks = append(blocks, block{startS: startS})
		}
		blocks[len(blocks)-1].seconds += halves[i].seconds
	}
	if rule == GGIR2023 {
		markForwards(blocks, halves)
	} else {
		markCentred(rule, blocks, halves)
	}
	for i, b := range blocks {
		between := i > 0 && i+1 < len(blocks) && blocks[i-1].quietAxes() > 1 && blocks[i+1].quietAxes() > 1
		periods = extend(periods, period{
			Interval: schema.Interval{StartS: b.startS, EndS: b.startS + blockS},
			seconds:  int64(math.Round(b.seconds)),
			nonwear:  b.quietAxes() > 1 || b.quietAxes() == 1 && between,
		})
	}
	return periods
}

// enoughS is the time with samples that an hour's window must exceed to be judged:
// three whole blocks and part of a fourth. GGIR also judges the shorter windows at
// the end of each chunk of a file, and so takes 15 still minutes there for non-wear.
const enoughS = 3*blockS + 0.01

// markForwards marks a quiet axis in every block of the hour that starts with a block.
func markForwards(blocks []block, halves []half) {
	for i := range blocks {
		startS := blocks[i].startS
		if moments, seconds := hourFrom(startS, halves); seconds > enoughS {
			for j := i; j < len(blocks) && blocks[j].startS < startS+hourS; j++ {
				for axis := range 3 {
					blocks[j].quiet[axis] = blocks[j].quiet[axis] || isQuiet(GGIR2023, &moments, axis)
				}
			}
		}
	}
}

// markCentred marks each block by the hour centred on it. Where that hour has too
// few samples, at an end or beside a gap, the nearest one that has enough and still
// holds the block is used.
func markCentred(rule Rule, blocks []block, halves []half) {
	for i := range blocks {
		for _, shift := range [...]int64{0, 1, -1, 2, -2, 3, -3} {
			if moments, seconds := hourFrom(blocks[i].startS+(shift-3)*halfS, halves); seconds > enoughS {
				for axis := range 3 {
					blocks[i].quiet[axis] = isQuiet(rule, &moments, axis)
				}
				break
			}
		}
	}
}

func hourFrom(startS int64, halves []half) (moments dsp.Moments, seconds float64) {
	first := sort.Search(len(halves), func(i int) bool { return halves[i].startS >= startS })
	for i := first; i < len(halves) && halves[i].startS < startS+hourS; i++ {
		moments.Merge(&halves[i].moments)
		seconds += halves[i].seconds
	}
	return moments, seconds
}

func isQuiet(rule Rule, moments *dsp.Moments, axis int) bool {
	if rule == Migueles2019 {
		return moments.SD(axis) < quietSDG || moments.Range(axis) < miguelesRangeG
	}
	return moments.SD(axis) < quietSDG && moments.Range(axis) < quietRangeG
}
