package recording

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

type tapeRecord struct {
	TimeS  int64
	Values [3]float64
}

// unevenRecords start before 1970, and have gaps, shared times, repeated values and unknown ones.
func unevenRecords(n int) []tapeRecord {
	random := rand.New(rand.NewPCG(1, 2))
	records := make([]tapeRecord, n)
	next := tapeRecord{TimeS: -1000}
	for i := range records {
		records[i] = next
		next.TimeS += []int64{0, 5, 5, 5, 86400 * 400}[random.IntN(5)]
		if random.IntN(3) > 0 {
			next.Values[random.IntN(3)] = []float64{float64(random.Float32()), 0, math.NaN()}[random.IntN(3)]
		}
	}
	return records
}

func TestATapeOfAnyLengthPlaysWhatWasRecorded(t *testing.T) {
	for _, n := range []int{0, 1, 100, 50_000} {
		want := unevenRecords(n)
		recorded := tape{width: 3}
		for _, record := range want {
			recorded.record(record.TimeS, record.Values[:])
		}
		got := []tapeRecord{}
		err := recorded.play().each(func(timeS int64, values []float64) {
			got = append(got, tapeRecord{TimeS: timeS, Values: [3]float64(values)})
		})
		if err != nil || !cmp.Equal(want, got, cmpopts.EquateNaNs()) {
			t.Errorf("%d records: %d came back, with the error %v", n, len(got), err)
		}
		if err := recorded.records.Close(); err != nil {
			t.Error(err)
		}
	}
}

func TestATapeHasNoValuesBetweenItsRecords(t *testing.T) {
	recorded := tape{width: 1}
	recorded.record(5, []float64{0})
	recorded.record(15, []float64{2})
	played := recorded.play()
	for i, want := range [][]float64{nil, {0}, nil, {2}, nil} {
		if got, err := played.at(int64(5 * i)); err != nil || !cmp.Equal(want, got) {
			t.Errorf("at %d s: got %v, %v; want %v", 5*i, got, err, want)
		}
	}
}
