package recording

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/calibrate"
	"github.com/actibeam/actibeam/transforms/metrics"
)

const (
	// shownWindows is how many still windows are kept for plots.
	shownWindows = 200
	// doubtfulErrorMg is the calibration error above which van Hees (2014) distrusts a recording.
	doubtfulErrorMg = 10
)

// NewRow starts the row of an input. The site is the user's, or else the header's.
func NewRow(input schema.Input, header schema.Header) schema.Recording {
	site, side := cmp.Or(input.Site, header.Site, schema.UnknownSite).Place(input.DominantHand)
	row := schema.Recording{
		Origin:    schema.NewOrigin(input.ParticipantID, site, input.StudyPath),
		Path:      input.Path,
		Status:    schema.StatusOK,
		Side:      side,
		Sample:    input.Sample,
		SizeBytes: schema.Known(input.SizeBytes),
		Format:    header.Format,
		Maker:     header.Maker,
		Model:     header.Model,
		Serial:    header.Serial,
		Firmware:  header.Firmware,
		RangeG:    header.RangeG,
	}
	row.Visit = input.Visit
	if header.RateHz > 0 {
		row.RateHz = schema.Known(header.RateHz)
	}
	return row
}

func warn(row *schema.Recording, sentences ...string) {
	row.Warnings = strings.TrimSpace(row.Warnings + " " + strings.Join(sentences, " "))
}

func describeSamples(row *schema.Recording, t *gridSink, quality schema.Quality) {
	row.Timezone = t.clock.Timezone
	row.ClockOffsetS = schema.Known(t.clock.OffsetS)
	row.ClockSource = string(t.clock.Source)
	row.FirstTime = time.Unix(0, t.clock.UTCNs(t.firstNs.Value)).UTC()
	row.LastTime = time.Unix(0, t.clock.UTCNs(t.lastNs.Value)).UTC()
	row.Samples = schema.Known(quality.Samples)
	row.Gaps = schema.Known(t.gaps)
	row.Units = schema.Known(quality.Units)
	row.Damaged = schema.Known(quality.Damaged)
	row.Duplicates = schema.Known(quality.Duplicates)
	row.Backdated = schema.Known(quality.Backdated)
	row.Truncated = schema.Known(quality.Truncated)
	warn(row, quality.Warnings...)
	warn(row, t.clock.Warning)
}

// MetricNames lists metrics as the recordings table does.
func MetricNames(list []schema.Metric) string {
	var names []string
	for _, metric := range slices.Compact(slices.Sorted(slices.Values(list))) {
		names = append(names, metric.String())
	}
	return strings.Join(names, ",")
}

func describeMetrics(row *schema.Recording, params Params, rateHz float64) {
	row.EpochS = schema.Known(int64(params.EpochS))
	row.Metrics = MetricNames(params.Metrics)
	cutoffs := params.Filters.At(rateHz)
	if params.wants(schema.LFENMO) {
		row.LowPassHz = schema.Known(cutoffs.LFENMOHz)
	}
	if params.wants(schema.BFEN) {
		row.BandPassHighHz = schema.Known(cutoffs.BFENHighHz)
	}
	if slices.ContainsFunc(schema.CountsVM.Components(), params.needs) {
		row.CountsRateHz = schema.Known(metrics.CountsRateHz(rateHz))
	}
	lacksBFEN := params.wants(schema.BFEN) && cutoffs.BFENLowHz >= cutoffs.BFENHighHz
	lacksHPFVM := params.wants(schema.HPFVM) && cutoffs.HPFVMHz >= rateHz/2
	if lacksBFEN || lacksHPFVM {
		warn(row, fmt.Sprintf("A high-pass cut-off is too high for %g Hz, so its metric is null.", rateHz))
	}
}

func describeCalibration(row *schema.Recording, fit calibrate.Result) {
	c := fit.Calibration
	row.CalStatus = fit.Status
	row.CalReason = fit.Reason
	row.CalErrorBeforeMg = fit.ErrorBeforeMg
	row.CalErrorAfterMg = fit.ErrorAfterMg
	row.CalGainX, row.CalGainY, row.CalGainZ = known(c.Gain)
	row.CalOffsetXG, row.CalOffsetYG, row.CalOffsetZG = known(c.OffsetG)
	if c.SlopeGPerC != [3]float64{} {
		row.CalSlopeXGPerC, row.CalSlopeYGPerC, row.CalSlopeZGPerC = known(c.SlopeGPerC)
		row.CalReferenceC = schema.Known(c.ReferenceC)
	}
	if applied := c != calibrate.Identity(); applied && fit.ErrorAfterMg.Value > doubtfulErrorMg {
		warn(row, fmt.Sprintf("The still windows are %.0f mg from 1 g even after calibration; "+
			"the sensor may be faulty.", fit.ErrorAfterMg.Value))
	}
}

func known(v [3]float64) (x, y, z schema.Float) {
	return schema.Known(v[0]), schema.Known(v[1]), schema.Known(v[2])
}

func choosePoints(windows []calibrate.Window, fitted schema.Calibration) []schema.StillPoint {
	chosen := make([]schema.StillPoint, min(len(windows), shownWindows))
	identity := calibrate.Identity()
	for i := range chosen {
		w := &windows[i*len(windows)/len(chosen)]
		chosen[i] = schema.StillPoint{
			XG:          w.MeanG[0],
			YG:          w.MeanG[1],
			ZG:          w.MeanG[2],
			NormBeforeG: w.NormG(&identity),
			NormAfterG:  w.NormG(&fitted),
		}
	}
	return chosen
}

// Tally passes epochs on and, when they end, sets the row's count of them and
// its hours in each state. Time between epochs that are absent is missing.
func Tally(row *schema.Recording, epochs iter.Seq2[*schema.Epoch, error]) iter.Seq2[*schema.Epoch, error] {
	return func(yield func(*schema.Epoch, error) bool) {
		var count, firstS, lastS int64
		var held float64
		inState := make([]int64, len(schema.AllStates()))
		for epoch, err := range epochs {
			if !yield(epoch, err) || err != nil {
				return
			}
			count++
			if count == 1 {
				firstS = epoch.TimeS
			}
			lastS = epoch.TimeS
			inState[epoch.State]++
			if !math.IsNaN(epoch.Held) {
				held += epoch.Held
			}
		}
		epochS := row.EpochS.Or(1)
		hours := func(epochs float64) schema.Float { return schema.Known(epochs * float64(epochS) / 3600) }
		absent := max((lastS-firstS)/epochS+1-count, 0)
		row.Epochs = schema.Known(count)
		row.HeldHours = hours(held)
		row.MissingHours = hours(float64(inState[schema.Missing] + absent))
		row.WornHours = hours(float64(inState[schema.Worn]))
		row.NonwearHours = hours(float64(inState[schema.Nonwear]))
		row.ClippedHours = hours(float64(inState[schema.Clipped]))
		if row.FirstTime.IsZero() {
			row.FirstTime = time.Unix(firstS, 0).UTC()
			row.LastTime = time.Unix(lastS, 0).UTC()
		}
	}
}
