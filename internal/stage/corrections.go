package stage

import (
	"context"

	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/wears"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// correctWear returns a wear's track with the time that corrections mark as worn or as not worn.
// A series keeps no values of unworn time, so the stored epochs are read again. No raw file is.
func correctWear(
	ctx context.Context, folder output.Folder, wear wears.Wear, corrections []schema.Correction,
) (schema.Track, error) {
	clock := timeline.New(timeline.Params{}, schema.Track{Zone: wear.Zone})
	var marks []output.WearMark
	for _, c := range corrections {
		if c.Action.MarksWear() && c.Covers(wear.Origin) {
			mark := output.WearMark{Interval: clock.Span(c.Start, c.End), Worn: c.Action == schema.MarkWorn}
			marks = append(marks, mark)
		}
	}
	track := wear.Track
	if len(marks) == 0 {
		return track, nil
	}
	var parts []*schema.Series
	for _, file := range wear.Files {
		measured, err := folder.Measured(ctx, *file.Recording, marks...)
		if err != nil {
			return track, err
		}
		parts = append(parts, measured.Series.Cut(wears.Dates(*file.Recording)))
	}
	track.Series = wears.Join(parts)
	return track, nil
}
