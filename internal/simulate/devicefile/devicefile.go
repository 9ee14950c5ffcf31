// Package devicefile writes samples as the files of Axivity, ActiGraph and
// GENEActiv devices would hold them: rounded to about 1/256 g and saturating at ±8 g.
// It shares no code with the decoders, so that each can test the other.
package devicefile

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"time"

	"github.com/actibeam/actibeam/schema"
)

// Format is a kind of file, named by its extension.
type Format string

// The formats.
const (
	// CWA is Axivity's, at 100 Hz times a power of two from 6.25 to 3200 Hz.
	CWA Format = "cwa"
	// GT3X is ActiGraph's, at a whole rate from 30 to 256 Hz. It holds no temperature.
	GT3X Format = "gt3x"
	// BIN is GENEActiv's, at a rate that puts 300 samples in a multiple of half a second, such as 100 or 600/7 Hz.
	BIN Format = "bin"
)

// Layout is a way of storing samples.
type Layout int

// The layouts. A format uses its usual one in place of one that it lacks.
const (
	// Usual is packed samples in CWA, and records of type 0 in GT3X.
	Usual Layout = iota
	// Wide is 16 bits an axis: unpacked in CWA, and type 26 in GT3X.
	Wide
	// Gyroscope is CWA from an AX6.
	Gyroscope
	// Insight is GT3X records of type 27.
	Insight
)

// Setup describes a device and how it was set up.
type Setup struct {
	Format Format
	Layout Layout
	// Start is the time of the first sample, in the zone where the device was set up.
	// GT3X starts on the whole second.
	Start time.Time
	// RateHz is the nominal rate.
	RateHz float64
	// TrueRateHz is the rate at which samples are really given, if that is not RateHz. Only CWA can tell.
	TrueRateHz float64
	Serial     uint32
	// SubjectCode is not stored in GT3X, which has a field only for a name.
	SubjectCode string
	Site        schema.Site
	// IdleSleep makes GT3X drop samples after ten seconds within 40 mg, until the next movement.
	IdleSleep bool
	// Deflate compresses the entries of GT3X.
	Deflate bool
	// WholeSeconds leaves the fractions out of the times in CWA, as old firmware does.
	WholeSeconds bool
}

// encoder writes one format. Its write errors stay in the buffered writer.
type encoder interface {
	// unit writes a block, record or page that starts some seconds into the recording.
	unit(samples []schema.Vector, startS, temperatureC float64)
	// pause marks the start of time without samples.
	pause(startS float64)
	finish(endS float64) error
}

// newEncoders holds the function that writes each format's header. It also returns the samples in a unit.
var newEncoders = map[Format]func(*bufio.Writer, Setup) (encoder, int, error){CWA: newCWA, GT3X: newGT3X, BIN: newBIN}

// Writer streams one file.
type Writer struct {
	out          *bufio.Writer
	encoder      encoder
	rateHz       float64
	unit         []schema.Vector
	temperatureC float64
	written      int64
	pausedS      float64
}

// New starts a file.
func New(w io.Writer, setup Setup) (*Writer, error) {
	if setup.TrueRateHz == 0 {
		setup.TrueRateHz = setup.RateHz
	}
	start, ok := newEncoders[setup.Format]
	if !ok {
		return nil, fmt.Errorf("no writer for the format %q", setup.Format)
	}
	if setup.Format != CWA && setup.TrueRateHz != setup.RateHz {
		return nil, fmt.Errorf("a .%s file cannot hold a true rate that differs from the nominal one", setup.Format)
	}
	out := bufio.NewWriterSize(w, 128<<10)
	e, unitSamples, err := start(out, setup)
	if err != nil {
		return nil, err
	}
	return &Writer{out: out, encoder: e, rateHz: setup.TrueRateHz, unit: make([]schema.Vector, 0, unitSamples)}, nil
}

// Write adds any number of samples, in g, which follow on from the last.
func (w *Writer) Write(samples []schema.Vector, temperatureC float64) error {
	for len(samples) > 0 {
		if len(w.unit) == 0 {
			w.temperatureC = temperatureC
		}
		n := min(len(samples), cap(w.unit)-len(w.unit))
		w.unit = append(w.unit, samples[:n]...)
		samples = samples[n:]
		if len(w.unit) == cap(w.unit) {
			w.flush()
		}
	}
	_, err := w.out.Write(nil)
	return err
}

// Pause stops logging for a time, as plugging the device into a computer does.
// GT3X and BIN should pause only after a whole second's or page's samples.
func (w *Writer) Pause(length time.Duration) {
	w.flush()
	w.encoder.pause(w.nowS())
	w.pausedS += length.Seconds()
}

// Close ends the file. It does not close the underlying writer.
func (w *Writer) Close() error {
	w.flush()
	if err := w.encoder.finish(w.nowS()); err != nil {
		return err
	}
	return w.out.Flush()
}

func (w *Writer) nowS() float64 { return w.pausedS + float64(w.written)/w.rateHz }

func (w *Writer) flush() {
	if len(w.unit) > 0 {
		w.encoder.unit(w.unit, w.nowS(), w.temperatureC)
		w.written += int64(len(w.unit))
		w.unit = w.unit[:0]
	}
}

// clock is the device's clock at the start: the local time, as though it were UTC.
func (s Setup) clock() time.Time {
	_, offsetS := s.Start.Zone()
	return s.Start.UTC().Add(time.Duration(offsetS) * time.Second)
}

// configured is when the device was set up, on its clock.
func (s Setup) configured() time.Time { return s.clock().Add(-time.Minute) }

func (s Setup) place() string {
	return map[schema.Site]string{
		schema.WristDominant: "dominant wrist", schema.WristNondominant: "non-dominant wrist",
		schema.WristLeft: "left wrist", schema.WristRight: "right wrist",
		schema.Hip: "waist", schema.Thigh: "thigh", schema.OtherSite: "ankle",
	}[s.Site]
}

// units rounds a value to a signed 12-bit number of 1/256 g.
func units(g float64) int32 {
	// Adding 1.5 × 2^52 leaves the nearest integer in the low bits.
	return min(max(int32(math.Float64bits(float64(g*256)+3<<51)), -2048), 2047)
}
