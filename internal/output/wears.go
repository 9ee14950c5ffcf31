package output

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/codecs/columnar"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/internal/wears"
	"github.com/actibeam/actibeam/schema"
)

// WearMark is a reviewer's word on whether some time was worn. Of two that overlap, the later in a list wins.
type WearMark struct {
	schema.Interval
	Worn bool
}

// applyMarks changes the state of an epoch that starts within a mark. An epoch with no samples stays missing.
func applyMarks(marks []WearMark, epoch *schema.Epoch) {
	for _, mark := range marks {
		switch {
		case epoch.State == schema.Missing || epoch.TimeS < mark.StartS || epoch.TimeS >= mark.EndS:
		case mark.Worn:
			epoch.State = schema.Worn
		default:
			epoch.State = schema.Nonwear
		}
	}
}

// Measured is all the epochs of a recording, whether or not its file marks them as left out.
type Measured struct {
	Series *schema.Series
	// Unmarked is the time of the epochs that the file does not mark. It is zero if there are none.
	Unmarked schema.Interval
}

// Measured reads a recording's epochs, with all the metrics that it has. Any marks overrule their states.
func (f Folder) Measured(ctx context.Context, recording schema.Recording, marks ...WearMark) (Measured, error) {
	var metrics []schema.Metric
	for name := range strings.SplitSeq(recording.Metrics, ",") {
		var metric schema.Metric
		if metric.UnmarshalText([]byte(name)) == nil {
			metrics = append(metrics, metric)
		}
	}
	epochS := recording.EpochS.Or(1)
	measured := Measured{Series: schema.NewSeries(epochS, metrics)}
	measured.Series.Grow(int(recording.WornHours.Or(0)*3600)/int(epochS) + 1)
	add := func(epoch *schema.Epoch) error {
		if !epoch.LeftOut {
			if measured.Unmarked.Seconds() == 0 {
				measured.Unmarked.StartS = epoch.TimeS
			}
			measured.Unmarked.EndS = epoch.TimeS + epochS
		}
		applyMarks(marks, epoch)
		return measured.Series.Append(epoch)
	}
	err := readFile(ctx, f.epochsOf(recording), func(file *storage.File) error {
		return columnar.ScanEpochs(file, file.Size(), metrics, add)
	})
	return measured, err
}

// Wear reads the epochs that were analysed of a wear, whose files are given in any order.
func (f Folder) Wear(ctx context.Context, files []schema.Recording, marks ...WearMark) (schema.Track, error) {
	var cut []wears.File
	for _, file := range slices.SortedFunc(slices.Values(files), wears.CompareStarts) {
		measured, err := f.Measured(ctx, file, marks...)
		if err != nil {
			return schema.Track{}, err
		}
		cut = append(cut, wears.File{Recording: &file, Series: measured.Series.Cut(wears.Used(file))})
	}
	return wears.Track(cut)
}

// errNoMoreWanted stops a scan whose reader has had enough.
var errNoMoreWanted = errors.New("no more epochs are wanted")

// MarkLeftOut writes a recording's epochs again, with those that start outside used marked as left
// out and no others. It changes no measured value, so new wear dates need no decoding. The old
// file stays until the new one is whole, and the row then says where that is.
func (f Folder) MarkLeftOut(ctx context.Context, row *schema.Recording, used schema.Interval) error {
	return f.saveMarked(ctx, row, func(yield func(*schema.Epoch, error) bool) {
		mark := func(epoch *schema.Epoch) error {
			epoch.LeftOut = epoch.TimeS < used.StartS || epoch.TimeS >= used.EndS
			if !yield(epoch, nil) {
				return errNoMoreWanted
			}
			return nil
		}
		err := readFile(ctx, f.epochsOf(*row), func(file *storage.File) error {
			return columnar.ScanWholeEpochs(file, file.Size(), mark)
		})
		if err != nil && !errors.Is(err, errNoMoreWanted) {
			yield(nil, err)
		}
	})
}
