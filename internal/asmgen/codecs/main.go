// Command codecs writes the AVX2 and AVX-512 kernels of package unpack, whose plain Go
// functions say what each computes. Every kernel takes n > 0 steps.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	build.ConstraintExpr("!purego")
	sum16()
	xor()
	packed10()
	widePacked10()
	int16s()
	bits12()
	hex12()
	build.Generate()
}

func begin(name, signature, doc string) {
	build.TEXT(name, build.NOSPLIT, signature)
	build.Doc(name + " " + doc)
	build.Pragma("noescape")
}

func end() {
	build.VZEROUPPER()
	build.RET()
}

func pointer(name string) operand.Mem {
	return operand.Mem{Base: build.Load(build.Param(name), build.GP64())}
}

func load(from operand.Mem) reg.VecVirtual {
	v := build.YMM()
	build.VMOVDQU(from, v)
	return v
}

func zero() reg.VecVirtual {
	v := build.YMM()
	build.VPXOR(v, v, v)
	return v
}

// lanes loads a constant of eight 32-bit lanes, repeating the values given.
func lanes(name string, values ...uint32) reg.VecVirtual {
	data := build.GLOBL(name, build.RODATA|build.NOPTR)
	for i := range 8 {
		build.DATA(4*i, operand.U32(values[i%len(values)]))
	}
	return load(data)
}

// broadcast fills a register with a float64 parameter.
func broadcast(name string) reg.VecVirtual {
	v := build.YMM()
	address, err := build.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	build.VBROADCASTSD(address.Addr, v)
	return v
}

// loop repeats body n times.
func loop(body func()) {
	n := build.Load(build.Param("n"), build.GP64())
	build.Label("loop")
	body()
	build.DECQ(n)
	build.JNZ(operand.LabelRef("loop"))
}

func advance(p operand.Mem, bytes uint32) { build.ADDQ(operand.U32(bytes), p.Base) }

// store writes four 32-bit integers as a sample, times scale and plus any bias.
func store(to operand.Mem, integers, scale, bias reg.Register) {
	v := build.YMM()
	build.VCVTDQ2PD(integers, v)
	build.VMULPD(scale, v, v)
	if bias != nil {
		build.VADDPD(bias, v, v)
	}
	build.VMOVUPD(v, to)
}

// storePair writes the two halves of a register as two samples.
func storePair(to operand.Mem, pair reg.VecVirtual, scale, bias reg.Register) {
	second := build.XMM()
	build.VEXTRACTI128(operand.U8(1), pair, second)
	store(to, pair.AsX(), scale, bias)
	store(to.Offset(32), second, scale, bias)
}
