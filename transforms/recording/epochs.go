package recording

import (
	"iter"
	"math"

	"github.com/actibeam/actibeam/schema"
)

// minCoverage is the share of an epoch that must have samples for it to have values.
const minCoverage = 0.5

// Epochs streams every epoch from the recording's start to its end, missing ones too.
// The epoch is reused from one to the next.
func (r *Result) Epochs() iter.Seq2[*schema.Epoch, error] {
	return func(yield func(*schema.Epoch, error) bool) {
		reader := r.newEpochReader()
		epochS := int64(r.params.EpochS)
		missing := schema.MissingEpoch(0)
		var epoch schema.Epoch
		for timeS := r.extent.StartS; timeS < r.extent.EndS; timeS += epochS {
			epoch = missing
			epoch.TimeS = timeS
			err := reader.readCoverage(&epoch)
			if err == nil && epoch.Coverage >= minCoverage {
				epoch.State = r.verdict.State(timeS + epochS/2)
				err = reader.readMetrics(&epoch)
			}
			if !yield(&epoch, err) || err != nil {
				return
			}
		}
	}
}

// epochReader plays a recording's tapes side by side. The epochs must be read in order of time.
type epochReader struct {
	coverage *player
	metrics  []metricPlayer
	// magnitudes lists the wanted metrics that are made from components.
	magnitudes []schema.Metric
	// wornOnly lists the metrics that an epoch has only if it was worn.
	wornOnly []schema.Metric
	// unwanted lists those that a meter gives although they were not asked for.
	unwanted []schema.Metric
}

// metricPlayer plays the tape of one meter.
type metricPlayer struct {
	*player
	measures []schema.Metric
}

func (r *Result) newEpochReader() *epochReader {
	reader := &epochReader{coverage: r.tapes.coverage.play()}
	for _, recorded := range r.tapes.metrics {
		reader.metrics = append(reader.metrics, metricPlayer{player: recorded.play(), measures: recorded.measures})
		for _, metric := range recorded.measures {
			if metric.WornOnly() {
				reader.wornOnly = append(reader.wornOnly, metric)
			}
			if !r.params.wants(metric) {
				reader.unwanted = append(reader.unwanted, metric)
			}
		}
	}
	for _, metric := range r.params.Metrics {
		if len(metric.Components()) > 0 {
			reader.magnitudes = append(reader.magnitudes, metric)
		}
	}
	return reader
}

func (r *epochReader) readCoverage(epoch *schema.Epoch) error {
	shares, err := r.coverage.at(epoch.TimeS)
	epoch.Coverage = 0
	epoch.Held = 0
	if shares != nil {
		epoch.Coverage = shares[coveredShare]
		epoch.Held = shares[heldShare]
	}
	return err
}

// readMetrics sets the wanted metrics of an epoch whose values are all NaN.
// One that its meter did not report for this epoch stays so.
func (r *epochReader) readMetrics(epoch *schema.Epoch) error {
	for i := range r.metrics {
		played := &r.metrics[i]
		values, err := played.at(epoch.TimeS)
		if err != nil {
			return err
		}
		for j, value := range values {
			epoch.Values[played.measures[j]] = value
		}
	}
	if epoch.State != schema.Worn {
		forget(epoch, r.wornOnly)
	}
	for _, metric := range r.magnitudes {
		epoch.SetMagnitude(metric)
	}
	forget(epoch, r.unwanted)
	return nil
}

func forget(epoch *schema.Epoch, metrics []schema.Metric) {
	for _, metric := range metrics {
		epoch.Values[metric] = math.NaN()
	}
}
