package tables

import (
	"math"
	"slices"
	"time"

	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/schema"
)

var dlwDateColumns = []table.Column{
	column("start_date", "", "dlw_start_date", "dlw_start", "dose_date", "start"),
	column("end_date", "", "dlw_end_date", "dlw_end", "end"),
}

// readDates reads the two ends of a measurement. An end with no time of day includes that whole day.
func (t sheet) readDates(rows *dlwRows) {
	const dayNs = int64(24 * time.Hour)
	startAt := t.Index("start_date")
	endAt := t.Index("end_date")
	end := t.Stamp(endAt)
	if end.Valid && end.Value.Ns%dayNs == 0 {
		end.Value.Ns += dayNs
	}
	agree(t, startAt, t.Stamp(startAt), &rows.Start)
	agree(t, endAt, end, &rows.End)
	if start := rows.start(); start.Valid && end.Valid && end.Value.Ns <= start.Value.Ns {
		t.Problem(endAt, "is before the start of the measurement")
	}
}

// start is the time of the dose, or else the start_date, or else what a sample's time and hours imply.
func (r *dlwRows) start() schema.Null[schema.Stamp] {
	switch {
	case r.dosed.Valid:
		return r.dosed
	case r.Start.Valid:
		return r.Start
	}
	return r.impliedDose
}

// timesRestart reports whether samples, in the order of their rows, run through
// the measurement more than once, as those of two doses do. Rows in no order do
// not, nor does a second analysis of the same samples.
func timesRestart(samples []schema.Enrichment) bool {
	var runs [][]schema.Enrichment
	var longestH float64
	for _, sample := range samples {
		if !sample.DeuteriumPerMille.Valid {
			continue
		}
		if n := len(runs); n == 0 || sample.HoursAfterDose < runs[n-1][len(runs[n-1])-1].HoursAfterDose {
			runs = append(runs, nil)
		}
		runs[len(runs)-1] = append(runs[len(runs)-1], sample)
		longestH = max(longestH, sample.HoursAfterDose)
	}
	isPart := func(run []schema.Enrichment) bool {
		return len(run) < 3 || run[len(run)-1].HoursAfterDose-run[0].HoursAfterDose < longestH/4
	}
	isNew := func(run []schema.Enrichment) bool { return !slices.EqualFunc(run, runs[0], sameSample) }
	return !slices.ContainsFunc(runs, isPart) && slices.ContainsFunc(runs, isNew)
}

// sameSample allows two analyses of one sample to differ by 1%.
func sameSample(a, b schema.Enrichment) bool {
	near := func(x, y schema.Float) bool { return math.Abs(x.Value-y.Value) <= 0.01*math.Abs(x.Value) }
	return a.HoursAfterDose == b.HoursAfterDose &&
		near(a.DeuteriumPerMille, b.DeuteriumPerMille) && near(a.Oxygen18PerMille, b.Oxygen18PerMille)
}
