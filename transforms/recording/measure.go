package recording

import (
	"context"
	"errors"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/calibrate"
	"github.com/actibeam/actibeam/transforms/dsp"
	"github.com/actibeam/actibeam/transforms/wear"
)

// tapes holds what the meters reported.
type tapes struct {
	coverage tape
	metrics  []*metricTape
}

// metricTape is the tape of one meter, with the metric of each of its values.
type metricTape struct {
	tape
	measures []schema.Metric
}

func (t *tapes) err() error {
	err := t.coverage.records.Err()
	for _, one := range t.metrics {
		err = errors.Join(err, one.records.Err())
	}
	return err
}

func (t *tapes) close() error {
	err := t.coverage.records.Close()
	for _, one := range t.metrics {
		err = errors.Join(err, one.records.Close())
	}
	return err
}

// startMeters starts the meters that the settings need, each with a tape of its own.
func (r *Result) startMeters() []meter {
	epochS := int64(r.params.EpochS)
	r.tapes.coverage.width = coverageValues
	coverage := newCoverageMeter(epochS, r.tapes.coverage.record)
	meters := []meter{{raw: coverage, close: coverage.close}}
	for _, kind := range meterKinds {
		measures := kind.measuresFor(r.params)
		if len(measures) == 0 {
			continue
		}
		recorded := &metricTape{tape: tape{width: len(measures)}, measures: measures}
		r.tapes.metrics = append(r.tapes.metrics, recorded)
		meters = append(meters, kind.start(meterJob{
			params:   r.params,
			epochS:   epochS,
			site:     r.Row.Site,
			rangeG:   r.Row.RangeG,
			measures: measures,
			report:   recorded.record,
		}))
	}
	return meters
}

// measure is the second pass. It fills the tapes and judges wear.
func (r *Result) measure(
	ctx context.Context, decoder schema.Decoder, sink *gridSink, calibration schema.Calibration,
) (schema.Quality, error) {
	meters := r.startMeters()
	detector := wear.NewDetector(r.params.Wear, sink.header.RangeG)
	calibrated := dsp.Consumers[dsp.Calibrated]{detector}
	var raw dsp.Consumers[schema.Vector]
	for _, one := range meters {
		if one.raw != nil {
			raw = append(raw, one.raw)
		} else {
			calibrated = append(calibrated, one.calibrated)
		}
	}
	// The calibrated samples come last, so that the raw ones are still in the cache for all that need them.
	raw = append(raw, calibrate.Applied(calibration, calibrated))
	sink.grid = dsp.NewGrid(int64(r.params.EpochS), raw)
	quality, err := decoder.Decode(ctx, sink)
	sink.grid.End()
	for _, one := range meters {
		one.close()
	}
	r.verdict = detector.Verdict()
	for _, one := range meters {
		if one.finish != nil {
			err = errors.Join(err, one.finish(meterEnd{verdict: r.verdict, row: &r.Row}))
		}
	}
	return quality, errors.Join(err, r.tapes.err())
}
