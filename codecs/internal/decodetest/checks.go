package decodetest

import (
	"errors"
	"flag"
	"io"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/actibeam/actibeam/codecs/internal/limits"
	"github.com/actibeam/actibeam/codecs/internal/refusal"
	"github.com/actibeam/actibeam/schema"
)

// Check tests a property from a fixed seed, unless -rapid.seed gives another.
func Check(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		if err := seed.Set("1"); err != nil {
			t.Fatal(err)
		}
	}
	rapid.Check(t, property)
}

// Same fails the test unless two recordings agree in everything.
func Same(t Failer, got, want *Recording) {
	t.Helper()
	brief := cmpopts.IgnoreFields(Recording{}, "Samples", "TimesNs")
	if diff := cmp.Diff(want, got, cmpopts.IgnoreUnexported(Recording{}), brief); diff != "" {
		t.Fatalf("recordings differ (-want +got):\n%s", diff)
	}
	SameSamples(t, got, want.Samples)
	for i, ns := range got.TimesNs {
		if ns != want.TimesNs[i] {
			t.Fatalf("sample %d is at %d, want %d", i, ns, want.TimesNs[i])
		}
	}
}

// SameSamples fails the test unless a recording has exactly these samples.
func SameSamples(t Failer, got *Recording, want []schema.Vector) {
	t.Helper()
	if len(got.Samples) != len(want) {
		t.Fatalf("%d samples, want %d; %+v", len(got.Samples), len(want), got.Quality)
	}
	for i, v := range got.Samples {
		if v != want[i] {
			t.Fatalf("sample %d is %v, want %v", i, v, want[i])
		}
	}
}

// InAnyChunks requires the same recording from a file whatever size of read setChunk gives its decoder.
func (open Opener) InAnyChunks(t Failer, data []byte, setChunk func(d schema.Decoder, chunkBytes int)) {
	t.Helper()
	want := open.Must(t, data)
	for _, chunkBytes := range []int{1, 511, 513, 4099, 1 << 22} {
		Same(t, Opener(func(r io.ReaderAt, size int64) (schema.Decoder, error) {
			d, err := open(r, size)
			if err == nil {
				setChunk(d, chunkBytes)
			}
			return d, err
		}).Must(t, data), want)
	}
}

// Survives requires any bytes to give either a named refusal or a sound recording within the limits.
func (open Opener) Survives(t Failer, data []byte) {
	t.Helper()
	r, err := open.Try(data)
	if err == nil {
		if spanNs := r.nextNs - r.TimesNs[0]; spanNs > limits.MaxSpanNs+limits.MaxTrailingNs+3600e9 {
			t.Fatalf("the recording spans %d ns", spanNs)
		}
		return
	}
	for _, named := range []error{
		refusal.ErrEmpty, refusal.ErrCut, refusal.ErrForeign, refusal.ErrNotRaw,
		refusal.ErrNoSamples, refusal.ErrDamaged, refusal.ErrLimit,
	} {
		if errors.Is(err, named) {
			return
		}
	}
	t.Fatalf("not a named refusal: %v", err)
}

// Refuses fails the test unless a file is refused for the given reason.
func (open Opener) Refuses(t *testing.T, what string, data []byte, want error) {
	t.Helper()
	if _, err := open.Try(data); !errors.Is(err, want) {
		t.Errorf("%s: got %v, want %v", what, err, want)
	}
}

// Want fails the test unless a value is as wanted.
func Want[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s = %+v, want %+v", what, got, want)
	}
}
