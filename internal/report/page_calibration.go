package report

import (
	"cmp"
	"slices"

	"github.com/actibeam/actibeam/internal/report/chart"
	"github.com/actibeam/actibeam/internal/wears"
	"github.com/actibeam/actibeam/schema"
)

func (r *subject) calibrationSection() section {
	out := section{ID: "calibration", Title: "Calibration", Lead: calibrationInWords(r.Recording)}
	b := block{
		Source: "still_windows, recordings",
		Reading: "A still sensor should read 1 g whichever way up it is. " +
			"After a good calibration the points lie flat along zero, from −1 to 1 g on every axis.",
	}
	t := b.table("", "Axis", "Gain", "Offset (mg)", "Temperature slope (mg/°C)")
	gains := [3]schema.Float{r.CalGainX, r.CalGainY, r.CalGainZ}
	offsets := [3]schema.Float{r.CalOffsetXG, r.CalOffsetYG, r.CalOffsetZG}
	slopes := [3]schema.Float{r.CalSlopeXGPerC, r.CalSlopeYGPerC, r.CalSlopeZGPerC}
	calibrated := r.CalStatus == schema.CalibrationOK || r.CalStatus == schema.CalibrationSupplied
	for i, axis := range []string{"x", "y", "z"} {
		if calibrated {
			t.row(
				label(axis),
				number(gains[i], 4),
				number(schema.Finite(1000*value(offsets[i])), 1),
				number(schema.Finite(1000*value(slopes[i])), 2),
			)
		}
		if len(r.windows) == 0 {
			continue
		}
		c := chart.New("Along "+axis, inUnit("Mean of "+axis, "g"), "Distance from 1 g (mg)")
		c.X.Include(-1, 1)
		c.Horizontal(chart.Style{Colour: chart.Grey, Thin: true}, 0)
		along := func(w schema.StillWindow) float64 { return [3]float64{w.XG, w.YG, w.ZG}[i] }
		before := func(w schema.StillWindow) (x, y float64) { return along(w), 1000 * (w.NormBeforeG - 1) }
		after := func(w schema.StillWindow) (x, y float64) { return along(w), 1000 * (w.NormAfterG - 1) }
		c.Points(chart.Style{Name: "Before", Colour: chart.Vermilion, Pattern: 1, Thin: true},
			plotted(r.windows, before)...)
		if calibrated {
			c.Points(chart.Style{Name: "After", Colour: chart.Blue, Thin: true},
				plotted(r.windows, after)...)
		}
		b.draw(c)
	}
	out.add(b)
	if len(r.files) > 1 {
		out.Lead = "Each file is calibrated alone, and this is the first. " + out.Lead
		out.add(r.filesBlock())
	}
	return out
}

// calibrationInWords says how a file was calibrated and how well, or why it was not.
func calibrationInWords(r schema.Recording) string {
	gain := " The error went from " + decimal(value(r.CalErrorBeforeMg), 1) + " to " +
		decimal(value(r.CalErrorAfterMg), 1) + " mg."
	switch r.CalStatus {
	case schema.CalibrationOK:
		return "Fitted to " + counted(r.CalWindows.Value, "still window") + "." + gain
	case schema.CalibrationSupplied:
		return "Supplied for this device." + gain
	case "":
		return "Not calibrated: " + cmp.Or(clip(r.CalReason), "the input was a table of epochs") + "."
	default:
		return "Not calibrated: " + cmp.Or(clip(r.CalReason), "calibration was off") + "."
	}
}

// filesBlock lists the files of a wear that has several.
func (r *subject) filesBlock() block {
	b := block{Title: "The files of this wear", Source: "recordings", Reading: "In the order in which they start."}
	t := b.table("", "File", "Device", "Calibration", "Error before (mg)", "Error after (mg)")
	for _, file := range slices.SortedFunc(slices.Values(r.files), wears.CompareStarts) {
		t.row(
			fileCell(file),
			label(cmp.Or(file.Serial, unknown)),
			label(cmp.Or(words(file.CalStatus), unknown)),
			number(file.CalErrorBeforeMg, 1),
			number(file.CalErrorAfterMg, 1),
		)
	}
	return b
}
