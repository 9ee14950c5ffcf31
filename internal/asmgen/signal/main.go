// Command signal generates the AVX2 and AVX-512 loops of the kernel package, whose plain.go
// says what each one computes.
package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"   //nolint:revive // avo programs read as assembly this way.
	. "github.com/mmcloughlin/avo/operand" //nolint:revive // As above.
	"github.com/mmcloughlin/avo/reg"
)

const vectorBytes, singleBytes = 32, 16

// Rounding modes of VROUNDPD, with the inexact flag suppressed.
const (
	toNearest = U8(8)
	toFloor   = U8(9)
)

// signless is the mask that takes a number's sign off.
var signless = constant("signless", math.MaxInt64)

func main() {
	Package("github.com/actibeam/actibeam/transforms/internal/kernel")
	ConstraintExpr("!purego")
	interpolate()
	scale()
	moments()
	peak()
	deviations()
	norms()
	firstSections()
	lastSections()
	polyphase()
	counts()
	separate()
	medians()
	elevations()
	wideInterpolate()
	widePeak()
	wideScale()
	wideNorms()
	wideSections()
	wideSums()
	wideCounts()
	wideMoments()
	wideDeviations()
	wideMedians()
	groupSums()
	wideGroupSums()
	spread()
	fourier()
	layer()
	lagged()
	Generate()
}

// function starts one of the functions that the kernel package declares.
func function(name string) {
	Implement(name)
	Attributes(NOSPLIT)
}

func base(slice string) Mem            { return Mem{Base: Load(Param(slice).Base(), GP64())} }
func pointer(name string) Mem          { return Mem{Base: Load(Param(name), GP64())} }
func length(slice string) reg.Register { return Load(Param(slice).Len(), GP64()) }

// at returns the i-th vector from an address.
func at(address Mem, i int) Mem { return address.Offset(i * vectorBytes) }

func advance(address Mem, bytes int) { ADDQ(U32(bytes), address.Base) }

func load(from Op) reg.VecVirtual {
	v := YMM()
	VMOVUPD(from, v)
	return v
}

func zero() reg.VecVirtual {
	v := YMM()
	VXORPD(v, v, v)
	return v
}

// do applies a three-operand instruction as result = a op b; b may be in memory.
func do(instruction func(...Op), a, b Op) reg.VecVirtual {
	result := YMM()
	instruction(b, a, result)
	return result
}

// constant declares a vector in memory with the same bits in each element.
func constant(name string, bits uint64) Mem {
	address := GLOBL(name, RODATA|NOPTR)
	for i := range 4 {
		DATA(8*i, U64(bits))
	}
	return address
}

func number(name string, x float64) Mem { return constant(name, math.Float64bits(x)) }

// repeat runs body until count, less step each time, is used up.
func repeat(name string, count reg.Register, step int, body func()) {
	TESTQ(count, count)
	JZ(LabelRef(name + "_done"))
	Label(name)
	body()
	SUBQ(U8(step), count)
	JG(LabelRef(name))
	Label(name + "_done")
}

func end() {
	VZEROUPPER()
	RET()
}
