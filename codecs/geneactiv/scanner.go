package geneactiv

import (
	"bytes"
	"math"
	"time"

	"github.com/actibeam/actibeam/codecs/internal/device"
	"github.com/actibeam/actibeam/codecs/internal/source"
	"github.com/actibeam/actibeam/codecs/internal/unpack"
	"github.com/actibeam/actibeam/schema"
)

const (
	pageMark       = "Recorded Data"
	pageDigits     = device.GENEActivPageSamples * unpack.HexDigits
	usualPageBytes = pageDigits + 215
	mostPageBytes  = pageDigits + 1024
	blank          = " \r\n\x00"
)

// page is the text from one page's mark up to the next. What it lacks is unknown, empty or NaN.
type page struct {
	offset int64
	bytes  int
	// final is true if the file ends with this page.
	final        bool
	number       int64
	timeNs       schema.Null[int64]
	temperatureC float64
	// digits is valid until the next step.
	digits []byte
	// ended is true if a line end follows the digits of the file's last page.
	ended bool
}

// scanner steps through the pages that start before end.
type scanner struct {
	page
	err error

	window        *source.Window
	at, end, size int64
	// date and midnightNs are the last date read.
	date       string
	midnightNs schema.Null[int64]
}

func (s *scanner) next() bool {
	if s.at >= s.end || s.err != nil {
		return false
	}
	s.page = page{offset: s.at, number: -1, temperatureC: math.NaN()}
	var data []byte
	if data, s.err = s.window.At(s.at, mostPageBytes); s.err != nil {
		return false
	}
	rest, marked := bytes.CutPrefix(data, []byte(pageMark))
	if marked {
		rest = s.readDigits(s.readFields(rest))
	}
	// What follows a whole page is the next, even without a mark. A broken one takes in all up to the next mark.
	s.at += int64(len(data) - len(rest))
	if len(s.digits) != pageDigits {
		s.seek()
	}
	s.bytes = int(min(s.at-s.offset, math.MaxInt32))
	s.final = s.at >= s.size
	return s.err == nil
}

// readFields reads the lines of "Key:Value" after a mark, and returns what follows them.
func (s *scanner) readFields(data []byte) []byte {
	const longestLine = 128
	for {
		end := bytes.IndexByte(data[:min(len(data), longestLine)], '\n')
		if end < 0 {
			return data
		}
		line := trim(data[:end])
		if value, ok := bytes.CutPrefix(line, []byte("Sequence Number:")); ok {
			s.number = whole(trim(value))
		} else if value, ok := bytes.CutPrefix(line, []byte("Page Time:")); ok {
			s.timeNs = s.readTime(trim(value))
		} else if value, ok := bytes.CutPrefix(line, []byte("Temperature:")); ok {
			s.temperatureC = celsius(trim(value))
		} else if len(line) > 0 && bytes.IndexByte(line, ':') < 0 {
			return data
		}
		data = data[end+1:]
	}
}

// readDigits takes the line of samples, and returns what follows it.
func (s *scanner) readDigits(data []byte) []byte {
	// In a sound page the line's length is known, and unpacking checks every digit.
	if len(data) > pageDigits {
		if rest := bytes.TrimLeft(data[pageDigits:], blank); bytes.HasPrefix(rest, []byte(pageMark)) {
			s.digits = data[:pageDigits]
			return rest
		}
	}
	if end := bytes.Index(data, []byte(pageMark)); end >= 0 {
		return data[end:]
	}
	line, rest, ended := bytes.Cut(data, []byte("\n"))
	s.ended = ended
	if bytes.ContainsAny(trim(line), ": ") {
		return rest // The file was cut in a field.
	}
	s.digits = bytes.Clone(trim(line)) // Seeking the next mark may move the window.
	return bytes.TrimLeft(rest, blank)
}

// seek moves on to the next mark, or to the end.
func (s *scanner) seek() {
	for s.at < s.end {
		var data []byte
		if data, s.err = s.window.At(s.at, mostPageBytes); s.err != nil {
			return
		}
		if i := bytes.Index(data, []byte(pageMark)); i >= 0 {
			s.at += int64(i)
			return
		}
		s.at += int64(len(data))
		if s.at < s.size {
			s.at -= int64(len(pageMark))
		}
	}
}

// readTime reads a time such as "2025-01-11 11:17:33:000", without a calendar if the date is the last one's.
func (s *scanner) readTime(text []byte) schema.Null[int64] {
	if len(text) != 23 || text[10] != ' ' || text[13] != ':' || text[16] != ':' || text[19] != ':' {
		return device.GENEActivTimeNs(string(text))
	}
	if string(text[:10]) != s.date {
		s.date = string(text[:10])
		s.midnightNs = device.GENEActivTimeNs(s.date + " 00:00:00")
	}
	hour := whole(text[11:13])
	minute := whole(text[14:16])
	second := whole(text[17:19])
	milli := whole(text[20:])
	if !s.midnightNs.Valid || hour|minute|second|milli < 0 || hour > 23 || minute > 59 || second > 59 {
		return schema.Null[int64]{}
	}
	return schema.Known(s.midnightNs.Value + (((hour*60+minute)*60+second)*1000+milli)*int64(time.Millisecond))
}

// trim drops spaces, NUL bytes and line ends from both sides.
func trim(text []byte) []byte {
	for len(text) > 0 && text[len(text)-1] <= ' ' {
		text = text[:len(text)-1]
	}
	for len(text) > 0 && text[0] <= ' ' {
		text = text[1:]
	}
	return text
}

// whole reads up to nine decimal digits. It is -1 for anything else.
func whole(text []byte) int64 {
	if len(text) == 0 || len(text) > 9 {
		return -1
	}
	var n int64
	for _, c := range text {
		if c-'0' > 9 {
			return -1
		}
		n = 10*n + int64(c-'0')
	}
	return n
}

// celsius reads a temperature, with a decimal point or comma. It is NaN for one that no device could measure.
func celsius(text []byte) float64 {
	// The quick path is for a value such as 25.5. Setting the bit of 2 turns a comma into a point.
	if len(text) == 4 && text[2]|2 == '.' && whole(text[:2])|whole(text[3:]) >= 0 {
		return float64(10*whole(text[:2])+whole(text[3:])) / 10
	}
	if c := device.Number(string(text)); c.Valid && math.Abs(c.Value) < 100 {
		return c.Value
	}
	return math.NaN()
}
