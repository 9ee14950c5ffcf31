package main

import (
	. "github.com/mmcloughlin/avo/build"   //nolint:revive // avo programs read as assembly this way.
	. "github.com/mmcloughlin/avo/operand" //nolint:revive // As above.
	"github.com/mmcloughlin/avo/reg"
)

// firstPlaces holds the number of steps from the first result of a pair, for the elements of each.
var firstPlaces = doubleLanes("firstPlaces", 0, 0, 0, 0, 1, 1, 1, 1)

// wideShares holds how far each of four results lies from the sample before it to the sample after it.
type wideShares struct {
	// pairs has two results in each register. Each share is added to [whole].
	pairs [2]reg.VecVirtual
	// The others are constants:
	// the fractions of the steps within a pair, of two steps and of four; and two masks.
	firstPair, two, four, wholes, fractionBits reg.VecVirtual
}

func loadWideShares(step reg.Register) *wideShares {
	s := &wideShares{
		wholes:       broadcastWide(VPBROADCASTQ, whole),
		fractionBits: broadcastWide(VPBROADCASTQ, lowHalf),
	}
	one := wide(VPANDQ, broadcastWide(VPBROADCASTQ, step), s.fractionBits)
	s.two = wide(VPADDD, one, one)
	s.four = wide(VPADDD, s.two, s.two)
	s.firstPair = wide(VPMULUDQ, one, firstPlaces)
	return s
}

// startAt sets the shares of the four results from a position on.
func (s *wideShares) startAt(position reg.Register) {
	first := wide(VPADDQ, broadcastWide(VPBROADCASTQ, position), s.firstPair)
	VPANDQ(s.fractionBits, first, first)
	VPORQ(s.wholes, first, first)
	s.pairs = [...]reg.VecVirtual{first, wide(VPADDD, first, s.two)}
}

// advance moves on to the next four results.
func (s *wideShares) advance() {
	for _, pair := range s.pairs {
		VPADDD(s.four, pair, pair)
	}
}

// store stores a pair of the results, given the samples before and after them.
func (s *wideShares) store(dst Mem, pair int, before reg.VecVirtual, after Op) {
	VFNMADD231PD(wide(VSUBPD, before, after), wide(VSUBPD, s.pairs[pair], s.wholes), before)
	VMOVUPD(before, dst.Offset(pair*wideBytes))
}

// wideInterpolate makes four results at a time, of at least four. If their number is not a multiple
// of four, it ends by making the last four, some of them again. A device's rate is near to nominal,
// so four results nearly always start from four samples in a row, which can then be loaded together.
func wideInterpolate() {
	function("interpolateAVX512")
	dst := base("dst")
	src := base("src")
	position := Load(Param("position"), GP64())
	step := Load(Param("step"), GP64())
	left := length("dst")
	threeSteps := GP64()
	LEAQ(Mem{Base: step, Index: step, Scale: 2}, threeSteps)

	shares := loadWideShares(step)
	Label("start")
	shares.startAt(position)

	Label("four")
	first := sampleOffset(position, nil)
	span := sampleOffset(position, threeSteps)
	SUBQ(first, span)
	CMPQ(span, U8(3*vectorBytes))
	JNE(LabelRef("apart"))
	for pair := range 2 {
		from := src.Idx(first, 1).Offset(pair * wideBytes)
		shares.store(dst, pair, loadWide(from), at(from, 1))
	}
	LEAQ(Mem{Base: position, Index: step, Scale: 4}, position)
	Label("next")
	shares.advance()
	advance(dst, 2*wideBytes)
	SUBQ(U8(4), left)
	CMPQ(left, U8(4))
	JGE(LabelRef("four"))
	TESTQ(left, left)
	JZ(LabelRef("done"))

	Comment("Go back by as many results as are lacking from four")
	SUBQ(U8(4), left)
	back := GP64()
	MOVQ(left, back)
	IMULQ(step, back)
	ADDQ(back, position)
	SHLQ(U8(5), left)
	ADDQ(left, dst.Base)
	MOVQ(U32(4), left)
	JMP(LabelRef("start"))

	Label("apart")
	for pair := range 2 {
		even := loadWide(src.Idx(sampleOffset(position, nil), 1))
		odd := src.Idx(sampleOffset(position, step), 1)
		shares.store(dst, pair, shuffle(even, odd, lowerHalves), shuffle(even, odd, upperHalves))
		LEAQ(Mem{Base: position, Index: step, Scale: 2}, position)
	}
	JMP(LabelRef("next"))
	Label("done")
	end()
}

// sampleOffset returns the offset in bytes of the sample before a position, to which ahead is added unless it is nil.
func sampleOffset(position, ahead reg.Register) reg.Register {
	offset := GP64()
	if ahead == nil {
		MOVQ(position, offset)
	} else {
		LEAQ(Mem{Base: position, Index: ahead, Scale: 1}, offset)
	}
	SHRQ(U8(32), offset)
	SHLQ(U8(5), offset)
	return offset
}
