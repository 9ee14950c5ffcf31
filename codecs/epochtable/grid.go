package epochtable

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/actibeam/actibeam/codecs/internal/limits"
	"github.com/actibeam/actibeam/schema"
)

// earlyNs is how much a time may fall short of a second, through rounding, and still be that second.
const earlyNs = 50e6

// entry is the time of one of a recording's rows.
type entry struct {
	timeNs int64
	row    int
}

func sortEntries(entries []entry) {
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Or(cmp.Compare(a.timeNs, b.timeNs), a.row-b.row) })
}

func (e entry) seconds() int64 { return (e.timeNs + earlyNs) / 1e9 }

// stepS returns the time from entry i to the next, to the nearest second.
func stepS(entries []entry, i int) int64 {
	return (entries[i+1].timeNs - entries[i].timeNs + 5e8) / 1e9
}

// grid is the rows that make a recording's epochs, in order of time.
type grid struct {
	entries []entry
	// lengthsS has the length of each entry if several must be combined into one epoch. Otherwise it is nil.
	lengthsS []int64
}

// findGrid finds the epoch length, and the entries that make the epochs.
func (t *contents) findGrid(r *Recording, entries []entry) (grid, error) {
	if len(entries) == 0 {
		return grid{}, errors.New("all of its epochs lie in the hour that a clock change repeats: " +
			"write the times in UTC or with their offset")
	}
	if err := limits.Span(entries[0].timeNs, entries[len(entries)-1].timeNs); err != nil {
		return grid{}, err
	}
	if err := t.refuseDuplicates(entries); err != nil {
		return grid{}, err
	}
	if r.EpochS != 0 {
		noticeSparseStretch(r, entries)
		return oneForEachEpoch(r, entries)
	}
	var err error
	if r.EpochS, err = usualLength(entries); err != nil {
		return grid{}, err
	}
	g, err := reconcileLengths(r, entries)
	if err != nil || g.lengthsS != nil {
		return g, err
	}
	return oneForEachEpoch(r, g.entries)
}

// oneForEachEpoch drops the entries that start within the epoch of an earlier one.
func oneForEachEpoch(r *Recording, entries []entry) (grid, error) {
	offGrid := slices.ContainsFunc(entries, func(e entry) bool {
		return e.timeNs-schema.Floor(e.seconds(), r.EpochS)*1e9 > earlyNs
	})
	all := len(entries)
	entries = slices.CompactFunc(entries, func(a, b entry) bool { return a.seconds()/r.EpochS == b.seconds()/r.EpochS })
	overlapping := all - len(entries)
	if overlapping > all/100 {
		return grid{}, fmt.Errorf("%d of its %d epochs start within an earlier epoch of %d s: "+
			"give each epoch once and all of one length, and check epoch_s %s", overlapping, all, r.EpochS, inStudyFile)
	}
	if overlapping > 0 {
		r.warn(fmt.Sprintf("Epochs that start within an earlier one were left out (%d).", overlapping))
	}
	if offGrid {
		r.warn(fmt.Sprintf("Epochs that do not start on a multiple of %d s were moved back to the one before.",
			r.EpochS))
	}
	return grid{entries: entries}, nil
}

func (t *contents) refuseDuplicates(entries []entry) error {
	var count int
	var firstNs int64
	wholeMinutes := true
	for i := len(entries) - 1; i > 0; i-- {
		wholeMinutes = wholeMinutes && entries[i].seconds()%60 == 0
		if entries[i].timeNs == entries[i-1].timeNs {
			count++
			firstNs = entries[i].timeNs
		}
	}
	if count == 0 {
		return nil
	}
	advice := "give each epoch once, and tell two recordings of one person and site apart with a recording_id column"
	if wholeMinutes && count > len(entries)/2 {
		advice = "the times have no seconds, as when a spreadsheet has saved them; use the original file"
	}
	first := time.Unix(0, firstNs).In(t.zone).Format(time.RFC3339)
	return fmt.Errorf("it has duplicated epochs (%d, the first at %s): %s", count, first, advice)
}

// usualLength returns the commonest step between epochs, or a shorter one that
// divides it and is nearly as common, as where many epochs are absent.
func usualLength(entries []entry) (int64, error) {
	var counts [maxEpochS + 2]int // The last counts all longer steps.
	for i := range len(entries) - 1 {
		counts[min(stepS(entries, i), maxEpochS+1)]++
	}
	most := slices.Max(counts[:maxEpochS+1])
	usual := slices.Index(counts[:], most)
	switch {
	case len(entries) == 1:
		return 0, errors.New("it has one epoch, whose length is unknown: set epoch_s " + inStudyFile)
	case most == 0 || most < counts[maxEpochS+1]/20:
		return 0, fmt.Errorf("its rows are more than %d s apart, and that is the longest epoch that is read", maxEpochS)
	case usual == 0:
		return 0, errors.New("its rows are under a second apart: " +
			"give epochs of 1 s or more, or raw x, y and z in a file for each recording")
	}
	for length := 1; length < usual; length++ {
		if usual%length == 0 && counts[length] > most/5 {
			return int64(length), nil
		}
	}
	return int64(usual), nil
}
