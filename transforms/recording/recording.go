// Package recording takes one recording from samples to epochs:
//
//	first pass    decode ─ still windows ─ fit
//	second pass   decode ─ resample ─ calibrate ─ metrics and wear
package recording

import (
	"context"
	"errors"
	"time"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/calibrate"
	"github.com/actibeam/actibeam/transforms/wear"
)

// Result is a processed recording. Close it to free its temporary files.
type Result struct {
	// Row is its row of the recordings table, less what [Tally] adds from the epochs.
	Row         schema.Recording
	StillPoints []schema.StillPoint

	params  Params
	extent  schema.Interval
	verdict wear.Verdict
	tapes   tapes
}

// Process decodes a recording twice, and works out its calibration, metrics and wear.
// It uses one core: handing the samples to a second one would take a sixth more CPU.
func Process(ctx context.Context, params Params, input schema.Input, decoder schema.Decoder) (*Result, error) {
	header := decoder.Header()
	result := &Result{Row: NewRow(input, header)}
	params = params.at(result.Row.Site)
	result.params = params
	calibration, err := result.calibrate(ctx, decoder)
	if err != nil {
		return nil, err
	}
	sink := gridSink{header: header, input: input}
	quality, err := result.measure(ctx, decoder, &sink, calibration)
	if err != nil {
		return nil, errors.Join(err, result.Close())
	}
	epochNs := int64(params.EpochS) * int64(time.Second)
	result.extent = schema.Interval{
		StartS: schema.Floor(sink.clock.UTCNs(sink.startNs.Value), epochNs) / int64(time.Second),
		EndS:   schema.Ceil(sink.clock.UTCNs(sink.endNs.Value), epochNs) / int64(time.Second),
	}
	describeSamples(&result.Row, &sink, quality)
	describeMetrics(&result.Row, params, header.RateHz)
	return result, nil
}

func (r *Result) calibrate(ctx context.Context, decoder schema.Decoder) (schema.Calibration, error) {
	params := r.params.Calibration
	if !params.Enabled {
		describeCalibration(&r.Row, calibrate.Result{Status: schema.CalibrationOff, Calibration: calibrate.Identity()})
		return calibrate.Identity(), nil
	}
	finder := calibrate.NewFinder(params)
	if _, err := decoder.Decode(ctx, finder); err != nil {
		return schema.Calibration{}, err
	}
	windows := finder.Windows()
	fit := calibrate.Fit(params, windows, r.Row.Serial)
	describeCalibration(&r.Row, fit)
	r.Row.CalWindows = schema.Known(len(windows))
	r.StillPoints = choosePoints(windows, fit.Calibration)
	return fit.Calibration, nil
}

// Close frees the temporary files.
func (r *Result) Close() error { return r.tapes.close() }
