package recording

import (
	"slices"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/dsp"
	"github.com/actibeam/actibeam/transforms/metrics"
	"github.com/actibeam/actibeam/transforms/wear"
)

// meterKinds lists every meter. A recording runs only those that give a metric which was asked for.
var meterKinds = []meterKind{
	{
		measures: []schema.Metric{schema.ENMO, schema.ENMOa, schema.LFENMO, schema.MAD, schema.BFEN, schema.HPFVM},
		start: func(job meterJob) meter {
			var filters metrics.Filters
			if slices.ContainsFunc([]schema.Metric{schema.LFENMO, schema.BFEN, schema.HPFVM}, job.params.needs) {
				filters = job.params.Filters
			}
			magnitudes := metrics.NewMagnitudes(job.epochS, filters, job.report)
			return meter{calibrated: magnitudes, close: magnitudes.Close}
		},
	},
	{measures: axisAngles, selective: true, start: startAngles},
	{
		measures: []schema.Metric{schema.CountsX, schema.CountsY, schema.CountsZ},
		start: func(job meterJob) meter {
			counts := metrics.NewCounts(job.epochS, job.report)
			return meter{raw: counts, close: counts.Close}
		},
	},
	{measures: []schema.Metric{schema.Steps, schema.Posture}, start: startMovement},
	{measures: []schema.Metric{schema.MIMS}, start: startMIMS},
}

// axisAngles lists the angles of x, y and z.
var axisAngles = []schema.Metric{schema.AngleX, schema.AngleY, schema.AngleZ}

func startAngles(job meterJob) meter {
	var axes []int
	for _, metric := range job.measures {
		axes = append(axes, slices.Index(axisAngles, metric))
	}
	angles := metrics.NewAngles(axes, job.epochS, job.report)
	return meter{calibrated: angles, close: angles.Close}
}

// meterKind describes one way of turning samples into values for each epoch.
type meterKind struct {
	// measures lists the metrics in the order in which the meter reports their values.
	measures []schema.Metric
	// selective is true if the meter reports only those of them that are needed.
	selective bool
	// start returns the meter for one recording.
	start func(meterJob) meter
}

// meterJob is what a meter may need to know of the recording that it measures.
type meterJob struct {
	params Params
	epochS int64
	site   schema.Site
	rangeG schema.Float
	// measures lists the metrics that the meter is to report.
	measures []schema.Metric
	// report takes the meter's values for each epoch, in order of time.
	report metrics.Report
}

// meter is a meter at work. It takes either raw or calibrated samples, and the other field is nil.
type meter struct {
	raw        dsp.Consumer[schema.Vector]
	calibrated dsp.Consumer[dsp.Calibrated]
	// close reports what the meter still holds, once the samples have ended.
	close func()
	// finish, which may be nil, is called after close. It reports what had to wait for
	// the wear verdict, and says in the recording's row how the meter worked.
	finish func(meterEnd) error
}

// meterEnd is what a meter is given once the whole recording has been read.
type meterEnd struct {
	verdict wear.Verdict
	row     *schema.Recording
}

// measuresFor returns the metrics that the meter reports under some settings.
// There are none unless one of them was asked for, or is a component of one that was.
func (k meterKind) measuresFor(params Params) []schema.Metric {
	needed := slices.DeleteFunc(slices.Clone(k.measures), func(m schema.Metric) bool { return !params.needs(m) })
	if k.selective || len(needed) == 0 {
		return needed
	}
	return k.measures
}
