package inflate

import "slices"

// The types of block.
const (
	storedBlock = iota
	fixedBlock
	dynamicBlock
)

// headerOrder is the order in which a dynamic block gives the lengths of its header's own codes.
var headerOrder = [...]int{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}

var fixedOfLengths, fixedOfDistances = fixedLengths()

// startBlock reads the header of the next block.
func (r *Reader) startBlock() error {
	header, err := r.in.take(3)
	if err != nil {
		return err
	}
	r.isLastBlock = header&1 != 0
	switch header >> 1 {
	case storedBlock:
		return r.startStored()
	case fixedBlock:
		return r.startCoded(fixedOfLengths, fixedOfDistances)
	case dynamicBlock:
		return r.startDynamic()
	}
	return r.corrupt()
}

func (r *Reader) startStored() error {
	r.in.align()
	sizes, err := r.in.take(32)
	if err != nil {
		return err
	}
	if uint16(sizes) != ^uint16(sizes>>16) {
		return r.corrupt()
	}
	r.storedLeft = int(uint16(sizes))
	return nil
}

func (r *Reader) startCoded(ofLengths, ofDistances []uint8) error {
	if !r.lengths.set(ofLengths, lengthMeanings) || !r.distances.set(ofDistances, distanceMeanings) {
		return r.corrupt()
	}
	r.inCodedBlock = true
	return nil
}

func (r *Reader) startDynamic() error {
	counts, err := r.in.take(5 + 5 + 4)
	if err != nil {
		return err
	}
	lengthCount := 257 + counts&31
	distanceCount := 1 + counts>>5&31
	if lengthCount > lengthSymbols || distanceCount > distanceSymbols {
		return r.corrupt()
	}
	var ofHeader [len(headerOrder)]uint8
	for _, symbol := range headerOrder[:4+counts>>10] {
		length, err := r.in.take(3)
		if err != nil {
			return err
		}
		ofHeader[symbol] = uint8(length)
	}
	// The code of lengths is free until the header has been read.
	if !r.lengths.set(ofHeader[:], headerMeanings) {
		return r.corrupt()
	}
	var space [lengthSymbols + distanceSymbols]uint8
	all := space[:lengthCount+distanceCount]
	if err := r.readLengths(all, &r.lengths); err != nil {
		return err
	}
	return r.startCoded(all[:lengthCount], all[lengthCount:])
}

// readLengths fills lengths, which are all 0, from a dynamic block's header.
func (r *Reader) readLengths(lengths []uint8, header *code) error {
	// Symbol 16 repeats the length before it, and 17 and 18 give zeros.
	const firstRepeat = 16
	repeats := [...]struct{ least, extraBits int }{{3, 2}, {3, 3}, {11, 7}}
	for i := 0; i < len(lengths); {
		r.in.fill()
		m := header.find(r.in.peek())
		if _, err := r.in.take(int(m.allBits())); err != nil {
			return err
		}
		symbol := m.value()
		switch {
		case m&isInvalid != 0, symbol == firstRepeat && i == 0:
			return r.corrupt()
		case symbol < firstRepeat:
			lengths[i] = uint8(symbol)
			i++
			continue
		}
		extra, err := r.in.take(repeats[symbol-firstRepeat].extraBits)
		n := repeats[symbol-firstRepeat].least + extra
		switch {
		case err != nil:
			return err
		case i+n > len(lengths):
			return r.corrupt()
		case symbol == firstRepeat:
			copy(lengths[i:], slices.Repeat(lengths[i-1:i], n))
		}
		i += n
	}
	return nil
}
