package actigraph

import (
	"bytes"
	"encoding/binary"

	"github.com/actibeam/actibeam/codecs/internal/source"
	"github.com/actibeam/actibeam/codecs/internal/unpack"
)

// The types of record that are read. Others are passed over.
const (
	activityRecord    = 0
	eventRecord       = 3
	epochRecord       = 9
	metadataRecord    = 6
	parametersRecord  = 21
	activity2Record   = 26
	activity3Record   = 27
	temperatureRecord = 30
)

const (
	separator = 0x1E
	// A record has a head before its payload, and a checksum after.
	headBytes     = 8
	overheadBytes = headBytes + 1
	// mostSoughtBytes bounds the payload of a record sought after damage, and so the cost of seeking.
	mostSoughtBytes = 3200 * 6
)

// record is one record of log.bin.
type record struct {
	offset  int64
	kind    byte
	timeNs  int64
	payload []byte
}

func (r *record) size() int { return overheadBytes + len(r.payload) }

// timeNsOf reads the time in a record's head.
func timeNsOf(head []byte) int64 { return int64(binary.LittleEndian.Uint32(head[2:])) * 1e9 }

// payloadBytesOf reads the length in a record's head.
func payloadBytesOf(head []byte) int { return int(binary.LittleEndian.Uint16(head[6:])) }

func isActivity(kind byte) bool {
	return kind == activityRecord || kind == activity2Record || kind == activity3Record
}

// samplesIn is the number of samples in a payload. A payload of one byte marks a USB connection.
func samplesIn(kind byte, payloadBytes int) int {
	switch {
	case kind == activity2Record:
		return payloadBytes / 6
	case isActivity(kind):
		return payloadBytes * 2 / 9
	}
	return 0
}

// scanner steps through the good records that start before end.
type scanner struct {
	// record is the current one. Its payload is valid until the next step.
	record
	// skippedBytes is the damage before the current record, or before the end after the last.
	skippedBytes int64
	// cut is true if that damage began with a record that runs past the end of the file.
	cut bool
	err error

	window  *source.Window
	at, end int64
	// lost is true when at may not be the start of a record.
	lost bool
	// rate and plausible, if given, help to find a record again.
	rate      int
	plausible func(ns int64) bool
}

func (s *scanner) next() bool {
	s.skippedBytes = 0
	s.cut = false
	if !s.lost {
		if s.at < s.end && s.step() {
			return true
		}
		s.at = s.afterPadding(s.at)
		if s.at >= s.end {
			return false
		}
		if s.step() {
			return true
		}
		head := s.bytes(s.at, headBytes)
		s.cut = len(head) > 0 && head[0] == separator &&
			(len(head) < headBytes || s.at+overheadBytes+int64(payloadBytesOf(head)) > s.end)
	}
	from := s.at
	found := s.seek()
	s.skippedBytes = s.end - from
	if found {
		s.skippedBytes = s.offset - from
	}
	s.lost = false
	return found
}

// step reads the next record. A long one without samples must have a good record
// after it, lest a damaged length that passes the checksum swallow those that follow.
func (s *scanner) step() bool {
	const longBytes = 512
	offset := s.at
	if !s.read(offset) {
		return false
	}
	if len(s.payload) <= longBytes || samplesIn(s.kind, len(s.payload)) == s.rate && s.rate > 0 {
		return true
	}
	followed := s.followed()
	s.at = offset
	return followed && s.read(offset)
}

// followed reports whether a good record or the end comes next. It loses the current record.
func (s *scanner) followed() bool {
	following := s.afterPadding(s.at)
	return following >= s.end || s.read(following)
}

func (s *scanner) bytes(offset int64, n int) []byte {
	if s.err != nil {
		return nil
	}
	var data []byte
	data, s.err = s.window.At(offset, n)
	return data
}

// read makes the record at an offset the current one, if it is good.
func (s *scanner) read(offset int64) bool {
	head := s.bytes(offset, headBytes)
	if len(head) < headBytes || head[0] != separator {
		return false
	}
	size := overheadBytes + payloadBytesOf(head)
	data := s.bytes(offset, size)
	if len(data) < size || unpack.XOR(data) != 0xFF {
		return false
	}
	s.record = record{offset: offset, kind: data[1], timeNs: timeNsOf(data), payload: data[headBytes : size-1]}
	s.at = offset + int64(size)
	return true
}

func (s *scanner) afterPadding(offset int64) int64 {
	for offset < s.end {
		data := s.bytes(offset, 256)
		if len(data) == 0 {
			return s.end
		}
		rest := bytes.TrimLeft(data, "\x00")
		offset += int64(len(data) - len(rest))
		if len(rest) > 0 {
			break
		}
	}
	return offset
}

// seek finds the next record that can be trusted, without trusting any length on the way.
func (s *scanner) seek() bool {
	for offset := s.at; offset < s.end; {
		data := s.bytes(offset, 256)
		if len(data) == 0 {
			break
		}
		i := bytes.IndexByte(data, separator)
		if i < 0 {
			offset += int64(len(data))
			continue
		}
		offset += int64(i)
		if s.trusted(offset) {
			return s.read(offset)
		}
		offset++
	}
	s.at = s.end
	return false
}

// trusted asks more of a record than its checksum, which one guess in 256 would pass:
// a plausible time, and either exactly the expected shape or a good record after it.
func (s *scanner) trusted(offset int64) bool {
	head := s.bytes(offset, headBytes)
	if len(head) < headBytes {
		return false
	}
	if s.plausible != nil && !s.plausible(timeNsOf(head)) {
		return false
	}
	kind := head[1]
	length := payloadBytesOf(head)
	isWholeSecond := s.rate > 0 && samplesIn(kind, length) == s.rate
	isEvent := length == 1 && (isActivity(kind) || kind == eventRecord)
	if isWholeSecond || isEvent {
		return s.read(offset)
	}
	return length <= mostSoughtBytes && kind <= 64 && s.read(offset) && s.followed()
}
