package main

import (
	"slices"

	. "github.com/mmcloughlin/avo/build"   //nolint:revive // avo programs read as assembly this way.
	. "github.com/mmcloughlin/avo/operand" //nolint:revive // As above.
	"github.com/mmcloughlin/avo/reg"
)

// graph is a calculation on 64-byte vectors that has more values at a time than there are
// registers, which avo cannot arrange. Values that no result needs are never worked out.
type graph struct {
	values []*value
}

// value is a vector from memory, or the result of an instruction on two other values.
type value struct {
	instruction func(...Op)
	a, b        *value

	// uses holds the steps that are still to use it, in order.
	uses []int
	// register is nil while it is in none, and memory is nil unless it can be loaded.
	register reg.VecPhysical
	memory   *Mem
	// destination is nil unless it is a result.
	destination *Mem
}

func (g *graph) load(from Mem) *value { return &value{memory: &from} }

// apply returns a op b.
func (g *graph) apply(instruction func(...Op), a, b *value) *value {
	v := &value{instruction: instruction, a: a, b: b}
	g.values = append(g.values, v)
	return v
}

// withByte gives an instruction its immediate operand.
func withByte(instruction func(...Op), immediate U8) func(...Op) {
	return func(operands ...Op) { instruction(append([]Op{immediate}, operands...)...) }
}

var wideRegisters = []reg.VecPhysical{
	reg.Z0, reg.Z1, reg.Z2, reg.Z3, reg.Z4, reg.Z5, reg.Z6, reg.Z7,
	reg.Z8, reg.Z9, reg.Z10, reg.Z11, reg.Z12, reg.Z13, reg.Z14, reg.Z15,
	reg.Z16, reg.Z17, reg.Z18, reg.Z19, reg.Z20, reg.Z21, reg.Z22, reg.Z23,
	reg.Z24, reg.Z25, reg.Z26, reg.Z27, reg.Z28, reg.Z29, reg.Z30, reg.Z31,
}

// emit writes the instructions, in the order in which they were applied.
// Values wait in the vectors of scratch, of which there are a given number.
func (g *graph) emit(scratch Mem, vectors int) {
	for step, v := range slices.Backward(g.values) {
		if v.isNeeded() {
			v.a.uses = slices.Insert(v.a.uses, 0, step)
			v.b.uses = slices.Insert(v.b.uses, 0, step)
		}
	}
	room := workspace{
		inRegisters: make([]*value, len(wideRegisters)),
		inScratch:   make([]*value, vectors),
		scratch:     scratch,
	}
	for _, v := range g.values {
		if !v.isNeeded() {
			continue
		}
		if v.a.register == nil {
			room.giveRegister(v.a)
			VMOVDQU32(*v.a.memory, v.a.register)
		}
		a := v.a.register
		b := v.b.operand()
		// The result may take the register of an operand that is done with, but nothing may overwrite one in memory.
		v.a.uses = v.a.uses[1:]
		inMemory := v.b.register == nil
		if !inMemory {
			v.b.uses = v.b.uses[1:]
		}
		room.giveRegister(v)
		if inMemory {
			v.b.uses = v.b.uses[1:]
		}
		v.instruction(b, a, v.register)
		if v.destination != nil {
			VMOVDQU32(v.register, *v.destination)
		}
	}
}

func (v *value) isNeeded() bool { return len(v.uses) > 0 || v.destination != nil }

func (v *value) operand() Op {
	if v.register != nil {
		return v.register
	}
	return *v.memory
}

// workspace says which value is in each register, and in each vector of the scratch memory.
type workspace struct {
	inRegisters, inScratch []*value
	scratch                Mem
}

func isFree(occupant *value) bool { return occupant == nil || len(occupant.uses) == 0 }

// giveRegister takes a free register or else, as Belady (1966) does, that of the value which is needed last.
func (w *workspace) giveRegister(v *value) {
	place := slices.IndexFunc(w.inRegisters, isFree)
	if place < 0 {
		evicted := slices.MaxFunc(w.inRegisters, func(a, b *value) int { return a.uses[0] - b.uses[0] })
		place = slices.Index(w.inRegisters, evicted)
		if evicted.memory == nil {
			w.keep(evicted)
		}
		evicted.register = nil
	}
	w.inRegisters[place] = v
	v.register = wideRegisters[place]
}

// keep stores a value in a free vector of the scratch memory.
func (w *workspace) keep(v *value) {
	place := slices.IndexFunc(w.inScratch, isFree)
	if place < 0 {
		panic("the scratch memory is too small")
	}
	w.inScratch[place] = v
	memory := w.scratch.Offset(place * wideBytes)
	v.memory = &memory
	VMOVDQU32(v.register, memory)
}
