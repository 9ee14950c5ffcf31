package inflate

import (
	"math/bits"
	"slices"
)

const (
	longestCode = 15
	// tableBits is the length up to which a code is found by one look in a table.
	tableBits = 11
)

// meaning says what a symbol stands for, and how many bits it takes. From the lowest bit it has
// 8 bits for the code's length plus that of any extra bits, 4 for the code's length, 4 flags, and a value.
type meaning uint32

// The flags. With none, the symbol is a length or a distance, to whose value its extra bits are added.
const (
	isLiteral meaning = 1 << (12 + iota)
	isEnd
	// isInvalid marks a symbol that may not occur, and bits that are no code.
	isInvalid
	// isLong marks the bits with which a code of more than tableBits starts.
	isLong
)

func newMeaning(flag meaning, value, extraBits int) meaning {
	return meaning(value)<<16 | flag | meaning(extraBits)
}

// coded returns the meaning of a symbol whose code has a length.
func (m meaning) coded(length int) meaning { return m + meaning(length<<8+length) }

func (m meaning) allBits() uint { return uint(m & 63) }
func (m meaning) value() int    { return int(m >> 16) }

// number returns the value plus the extra bits, given the stream from the start of the code.
func (m meaning) number(stream uint64) int {
	return m.value() + int(stream&(1<<m.allBits()-1)>>(m>>8&15))
}

// The symbols that a dynamic block may use. A fixed one has two more of each, which may not occur.
const (
	lengthSymbols   = 286
	distanceSymbols = 30
	longestMatch    = 258
)

// The meanings of the symbols of the three alphabets (RFC 1951, sections 3.2.5 and 3.2.7).
var (
	lengthMeanings = func() []meaning {
		const endOfBlock = 256
		meanings := append(literals(endOfBlock), isEnd)
		meanings = append(meanings, ranges(lengthSymbols-endOfBlock-2, 3, 4)...)
		return append(meanings, newMeaning(0, longestMatch, 0), isInvalid, isInvalid)
	}()
	distanceMeanings = append(ranges(distanceSymbols, 1, 2), isInvalid, isInvalid)
	// A header's symbols are the lengths of codes, and three ways to repeat one.
	headerMeanings = literals(len(headerOrder))
)

// literals returns the meanings of n symbols that stand for their own numbers.
func literals(n int) []meaning {
	meanings := make([]meaning, n)
	for symbol := range meanings {
		meanings[symbol] = newMeaning(isLiteral, symbol, 0)
	}
	return meanings
}

// ranges returns the meanings of n symbols that share out the numbers from first on.
// The first two groups of symbols have no extra bits, and each later group has one more.
func ranges(n, first, group int) []meaning {
	meanings := make([]meaning, n)
	for symbol := range meanings {
		extraBits := max(symbol/group-1, 0)
		meanings[symbol] = newMeaning(0, first, extraBits)
		first += 1 << extraBits
	}
	return meanings
}

// code decodes a canonical Huffman code.
type code struct {
	// table gives the meaning of each way in which the stream can go on.
	table [1 << tableBits]meaning
	// counts has the number of codes of each length, and inOrder their meanings, from the shortest code.
	counts  [longestCode + 1]int
	inOrder [lengthSymbols + 2]meaning
}

// set makes the code in which each symbol has a given length, or no code if that is 0. It reports false if the
// lengths leave room for more codes, or too little for these. As in zlib, one code of one bit, or none, is allowed.
func (c *code) set(lengths []uint8, meanings []meaning) bool {
	clear(c.counts[:])
	for _, length := range lengths {
		c.counts[length]++
	}
	var places [longestCode + 1]int
	used := 0
	room := 1
	for length := 1; length <= longestCode; length++ {
		places[length] = used
		used += c.counts[length]
		if room = 2*room - c.counts[length]; room < 0 {
			return false
		}
	}
	if room > 0 && (used > 1 || used != c.counts[1]) {
		return false
	}
	for symbol, length := range lengths {
		if length > 0 {
			c.inOrder[places[length]] = meanings[symbol].coded(int(length))
			places[length]++
		}
	}
	c.fillTable()
	return true
}

// fillTable starts with a table of one bit, and doubles it before it enters the codes of each further length.
// The stream holds a code's highest bit first, so each is entered with its bits reversed.
func (c *code) fillTable() {
	c.table[0] = isLong
	rest := c.inOrder[:]
	var next uint16
	for length := 1; length <= tableBits; length++ {
		half := 1 << (length - 1)
		copy(c.table[half:], c.table[:half])
		next <<= 1
		for _, m := range rest[:c.counts[length]] {
			c.table[bits.Reverse16(next)>>(16-length)] = m
			next++
		}
		rest = rest[c.counts[length]:]
	}
}

// find returns the meaning of the code with which a stream starts.
func (c *code) find(stream uint64) meaning {
	if m := c.table[stream%(1<<tableBits)]; m&isLong == 0 {
		return m
	}
	return c.search(stream)
}

// search finds a code of any length, one bit at a time.
func (c *code) search(stream uint64) meaning {
	shorter := 0 // the number of codes that are shorter than the bits so far
	rank := 0    // the place of those bits among the codes of their length
	for _, count := range c.counts[1:] {
		rank = 2*rank + int(stream&1)
		if rank < count {
			return c.inOrder[shorter+rank]
		}
		rank -= count
		shorter += count
		stream >>= 1
	}
	return isInvalid.coded(1)
}

// fixedLengths returns the lengths of a fixed block's codes: those of literals and lengths, and those of distances.
func fixedLengths() (ofLengths, ofDistances []uint8) {
	repeat := func(length uint8, n int) []uint8 { return slices.Repeat([]uint8{length}, n) }
	return slices.Concat(repeat(8, 144), repeat(9, 112), repeat(7, 24), repeat(8, 8)), repeat(5, 32)
}
