package epochtable

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/actibeam/actibeam/schema"
)

var monday = time.Date(2024, 5, 6, 10, 0, 0, 0, time.UTC)

// result is a recording with its epochs collected.
type result struct {
	Recording
	epochs []schema.Epoch
}

func (r result) warned(words string) bool {
	return strings.Contains(strings.Join(r.Warnings, "\n"), words)
}

// readAll reads a table, and holds each recording to what [schema.Series] needs.
func readAll(data []byte, in schema.Input, opts Options) ([]result, error) {
	var results []result
	for recording, err := range Read(context.Background(), bytes.NewReader(data), int64(len(data)), in, opts) {
		if err != nil {
			return nil, err
		}
		one := result{Recording: *recording}
		series := schema.NewSeries(recording.EpochS, recording.Metrics)
		for epoch, err := range recording.Epochs {
			if err := errors.Join(err, series.Append(epoch)); err != nil {
				panic(err)
			}
			one.epochs = append(one.epochs, *epoch)
		}
		one.Epochs = nil
		results = append(results, one)
	}
	return results, nil
}

func mustRead(t *testing.T, text string, in schema.Input, opts Options) []result {
	t.Helper()
	results, err := readAll([]byte(text), in, opts)
	if err != nil {
		t.Fatal(err)
	}
	return results
}

// lines writes n rows, stepS apart. The format takes the time and the value.
func lines(format string, start time.Time, stepS, n int, value func(int) float64) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format+"\n", start.Add(time.Duration(i*stepS)*time.Second).Format(time.DateTime), value(i))
	}
	return text.String()
}

func ramp(i int) float64 { return float64(i%100) + 0.25 }

func wantError(t *testing.T, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		t.Errorf("error = %v, want one with %q", err, words)
	}
}
