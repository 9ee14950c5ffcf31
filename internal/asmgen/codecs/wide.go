package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// twoSamples loads a constant of eight 64-bit lanes: four for one sample, and four for the next.
func twoSamples(name string, first, second [4]uint64) reg.VecVirtual {
	data := build.GLOBL(name, build.RODATA|build.NOPTR)
	for i, value := range append(first[:], second[:]...) {
		build.DATA(8*i, operand.U64(value))
	}
	v := build.ZMM()
	build.VMOVDQU64(data, v)
	return v
}

// eachSample loads a constant that has the same four lanes for both samples.
func eachSample(name string, x, y, z uint64) reg.VecVirtual {
	return twoSamples(name, [4]uint64{x, y, z}, [4]uint64{x, y, z})
}

// widePacked10 does what packed10 does, for two samples at a time.
// A sample's exponent, if any of eight has one, is added to that of its constants.
func widePacked10() {
	const (
		exponentShift = 52 - 30 // from a word's exponent to that of a float64
		exponentBits  = 3 << 52
		andThenXOR    = 0x6A // the truth table of a&b ^ c
	)
	begin("packed10AVX512", "func(dst *float64, src *byte, n int)", "unpacks eight samples a step.")
	dst := pointer("dst")
	src := pointer("src")
	fields := eachSample("wideFields", 0x3FF, 0x3FF<<10, 0x3FF<<20)
	exponents := eachSample("wideExponents", exponentBits, exponentBits, exponentBits)
	smallest := eachSample("wideSmallest", fieldConstant(0, 0), fieldConstant(1, 0), fieldConstant(2, 0))
	var spreads [4]reg.VecVirtual
	for i := range spreads {
		word := uint64(2 * i)
		first := [4]uint64{word, word, word}
		second := [4]uint64{word + 1, word + 1, word + 1}
		spreads[i] = twoSamples(fmt.Sprint("spread", i), first, second)
	}
	wordExponents := lanes("wordExponents", 3<<30)
	loop(func() {
		words := build.ZMM()
		build.VMOVDQU(src, words.AsY())
		// eight unpacks the words. constantFor gives the constants of two of them, each in the lanes of its axes.
		eight := func(constantFor func(two reg.VecVirtual) reg.VecVirtual) {
			for i, spread := range spreads {
				v := build.ZMM()
				build.VPERMD(words, spread, v)
				constant := constantFor(v)
				build.VPTERNLOGQ(operand.U8(andThenXOR), constant, fields, v)
				build.VSUBPD(constant, v, v)
				build.VMOVUPD(v, dst.Offset(64*i))
			}
		}
		build.VPTEST(words.AsY(), wordExponents)
		build.JZ(operand.LabelRef("small"))
		eight(func(two reg.VecVirtual) reg.VecVirtual {
			constant := build.ZMM()
			build.VPSLLQ(operand.U8(exponentShift), two, constant)
			build.VPANDQ(exponents, constant, constant)
			build.VPADDQ(smallest, constant, constant)
			return constant
		})
		build.JMP(operand.LabelRef("next"))
		build.Label("small")
		eight(func(reg.VecVirtual) reg.VecVirtual { return smallest })
		build.Label("next")
		advance(src, 32)
		advance(dst, 256)
	})
	end()
}
