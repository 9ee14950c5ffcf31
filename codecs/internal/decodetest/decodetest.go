// Package decodetest collects a decoder's output for tests, and holds it to the promises of [schema.Sink].
package decodetest

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
)

// Opener is the Open function of a decoder.
type Opener func(r io.ReaderAt, size int64) (schema.Decoder, error)

// ErrBroken marks output that breaks a promise of [schema.Sink].
var ErrBroken = errors.New("the decoder broke a promise")

// Recording is everything that a decoder gave.
type Recording struct {
	Header  schema.Header
	Quality schema.Quality
	TimesNs []int64
	Samples []schema.Vector
	// TemperaturesC has a value for each block that has one.
	TemperaturesC []float64
	Runs          int
	Gaps          []schema.Gap

	nextNs   int64
	afterGap bool
	rateHz   float64
}

// Block implements [schema.Sink].
func (r *Recording) Block(b *schema.Block) error {
	started := r.Runs > 0 || r.afterGap
	switch {
	case len(b.Samples) == 0 || !(b.PeriodNs >= 1) || !(b.RateHz > 0):
		return fmt.Errorf("%w: %d samples %g ns apart at %g Hz", ErrBroken, len(b.Samples), b.PeriodNs, b.RateHz)
	case started && b.StartNs < r.nextNs:
		return fmt.Errorf("%w: a block starts %d ns too early", ErrBroken, r.nextNs-b.StartNs)
	case !b.StartsRun && (!started || r.afterGap || b.RateHz != r.rateHz):
		return fmt.Errorf("%w: a block does not start a run", ErrBroken)
	}
	for i, v := range b.Samples {
		if sum := v[0] + v[1] + v[2]; math.IsNaN(sum-sum) || v[3] != 0 {
			return fmt.Errorf("%w: sample %v", ErrBroken, v)
		}
		r.TimesNs = append(r.TimesNs, b.TimeNs(i))
	}
	r.Samples = append(r.Samples, b.Samples...)
	if !math.IsNaN(b.TemperatureC) {
		r.TemperaturesC = append(r.TemperaturesC, b.TemperatureC)
	}
	if b.StartsRun {
		r.Runs++
	}
	r.nextNs = b.TimeNs(len(b.Samples)-1) + 1
	r.afterGap = false
	r.rateHz = b.RateHz
	return nil
}

// Gap implements [schema.Sink].
func (r *Recording) Gap(gap schema.Gap) error {
	if gap.EndNs <= gap.StartNs || (r.Runs > 0 || r.afterGap) && gap.StartNs < r.nextNs {
		return fmt.Errorf("%w: gap %+v after %d", ErrBroken, gap, r.nextNs)
	}
	r.Gaps = append(r.Gaps, gap)
	r.nextNs = gap.EndNs
	r.afterGap = true
	return nil
}

// GapsSince lists the gaps as "cause from-to", in seconds since a time.
func (r *Recording) GapsSince(start time.Time) string {
	var parts []string
	for _, gap := range r.Gaps {
		parts = append(parts, fmt.Sprintf("%s %.1f-%.1f", gap.Cause,
			float64(gap.StartNs-start.UnixNano())/1e9, float64(gap.EndNs-start.UnixNano())/1e9))
	}
	return strings.Join(parts, ", ")
}

// Warned reports whether some warning holds the words.
func (r *Recording) Warned(words string) bool {
	return strings.Contains(strings.Join(r.Quality.Warnings, "\n"), words)
}

// Try opens and decodes a file.
func (open Opener) Try(data []byte) (*Recording, error) {
	d, err := open(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	defer d.Close()
	r := &Recording{Header: d.Header()}
	r.Quality, err = d.Decode(context.Background(), r)
	if err == nil && (len(r.Samples) == 0 || r.Quality.Samples < int64(len(r.Samples))) {
		err = fmt.Errorf("%w: %d samples counted and %d given", ErrBroken, r.Quality.Samples, len(r.Samples))
	}
	return r, err
}

// Failer is what the testing and rapid packages' T have in common.
type Failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

// Must is Try for a file that must be read.
func (open Opener) Must(t Failer, data []byte) *Recording {
	t.Helper()
	r, err := open.Try(data)
	if err != nil {
		t.Fatalf("decoding: %v", err)
	}
	return r
}

// Real returns the bytes of one of the real recordings.
func Real(t testing.TB, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(testkit.Shared(t, "recordings", name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}
