// Package limits holds the bounds that every reader of recordings keeps to.
// They lie well above real use. Its errors match [refusal.ErrLimit].
package limits

import (
	"fmt"
	"time"

	"github.com/actibeam/actibeam/codecs/internal/refusal"
	"github.com/actibeam/actibeam/internal/spool"
)

const (
	// MinRateHz is the lowest nominal sample rate.
	MinRateHz = 5
	// MaxRateHz is the highest.
	MaxRateHz = 3200
	// MaxSpanDays bounds the time from a recording's first sample to its last.
	MaxSpanDays = 366
	// MaxSpanNs is MaxSpanDays in nanoseconds.
	MaxSpanNs = int64(MaxSpanDays * 24 * time.Hour)
	// MaxLeadInNs bounds the missing time that a header's start date may put before the first sample.
	MaxLeadInNs = int64(24 * time.Hour)
	// MaxTrailingNs bounds the gap that a header's end date may put after the last sample.
	MaxTrailingNs = int64(60 * 24 * time.Hour)
	// LastTimeNs is in 2200. It keeps sums and differences of times within an int64.
	LastTimeNs = 7.3e18
	// MaxLineBytes bounds a line of text.
	MaxLineBytes = 64 << 10
)

// ErrLine refuses a line longer than MaxLineBytes.
var ErrLine = fmt.Errorf("%w: a line is longer than %d KiB, so it is damaged or is not a file of samples",
	refusal.ErrLimit, MaxLineBytes>>10)

// Rate refuses a sample rate that is out of bounds or not a number.
func Rate(rateHz float64) error {
	if rateHz >= MinRateHz && rateHz <= MaxRateHz {
		return nil
	}
	return fmt.Errorf("%w: its sample rate is %.6g Hz, and raw acceleration is read at %d to %d Hz",
		refusal.ErrLimit, rateHz, MinRateHz, MaxRateHz)
}

// Span refuses a recording that lasts longer than MaxSpanDays.
func Span(firstNs, lastNs int64) error {
	if lastNs <= firstNs || uint64(lastNs)-uint64(firstNs) <= uint64(MaxSpanNs) {
		return nil
	}
	date := func(ns int64) string { return time.Unix(0, ns).UTC().Format(time.DateOnly) }
	return fmt.Errorf("%w: its samples run from %s to at least %s, and a recording may span %d days; "+
		"check the device's clock", refusal.ErrLimit, date(firstNs), date(lastNs), MaxSpanDays)
}

// Inflation refuses a compressed file that expands to too much.
func Inflation(compressedBytes int64, inflatedBytes uint64) error {
	most := spool.MostInflatedBytes(compressedBytes)
	if inflatedBytes <= uint64(most) {
		return nil
	}
	return fmt.Errorf("%w: %d compressed bytes expand to more than %d MiB; if it really is a recording, "+
		"decompress it first", refusal.ErrLimit, compressedBytes, most>>20)
}
