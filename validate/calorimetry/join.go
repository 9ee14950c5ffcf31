package calorimetry

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/agreement"
)

// Joined is the windows that one recording shares with the calorimetry.
type Joined struct {
	Site    schema.Site
	EpochS  int64
	Windows []Window
	Sets    []Classified
}

// Window is the criterion and the acceleration in one window.
type Window struct {
	Activity string
	// Actual is the intensity in measured and in predicted METs.
	Actual [bases]schema.Null[Intensity]
	// Mg holds ENMO, ENMOa, LFENMO, MAD, BFEN and HPFVM.
	Mg [len(windowMetrics)]schema.Float
}

// Classified is the intensity that a set of cut-points gives to each window.
// Predicted is empty if the recording lacks the set's metric.
type Classified struct {
	Cutpoints string
	Metric    schema.Metric
	Predicted []schema.Null[Intensity]
	// ForChildren is true if the set was made on children only.
	ForChildren bool
}

// metricCells returns a row's cells in the order of windowMetrics.
func metricCells(row *schema.CalorimetryWindow) [len(windowMetrics)]*schema.Float {
	return [...]*schema.Float{&row.ENMO, &row.ENMOa, &row.LFENMO, &row.MAD, &row.BFEN, &row.HPFVM}
}

// joinWindows keeps the windows in which every epoch was worn.
func joinWindows(gases []gasWindow, track schema.Track, windowS int64) []schema.CalorimetryWindow {
	var rows []schema.CalorimetryWindow
	for _, w := range gases {
		over := schema.Interval{StartS: w.startS, EndS: w.startS + windowS}
		if track.Series.Seconds(schema.Worn, over) < windowS {
			continue
		}
		row := schema.CalorimetryWindow{
			Origin:       track.Origin,
			Time:         time.Unix(w.startS, 0).UTC(),
			Session:      w.visit,
			Activity:     w.activity,
			Breaths:      w.breaths,
			VO2LMin:      w.vo2,
			VCO2LMin:     w.vco2,
			KcalMin:      w.kcalMin(),
			MeasuredMET:  w.met[measuredBasis],
			PredictedMET: w.met[predictedBasis],
		}
		row.Visit = cmp.Or(track.Visit, w.visit)
		for i, cell := range metricCells(&row) {
			*cell = windowMean(track.Series, windowMetrics[i], w.startS, windowS)
		}
		rows = append(rows, row)
	}
	return rows
}

// windowMean is unknown if any epoch of the window lacks the metric.
func windowMean(series *schema.Series, metric schema.Metric, startS, windowS int64) schema.Float {
	epochs := series.Worn(nil, metric, schema.Interval{StartS: startS, EndS: startS + windowS})
	return schema.Finite(floats.Sum(epochs) / float64(len(epochs)))
}

func classify(params Params, recording Recording, rows []schema.CalorimetryWindow) Joined {
	joined := Joined{Site: recording.Site, EpochS: recording.Series.EpochS()}
	for _, row := range rows {
		w := Window{Activity: row.Activity}
		for basis, met := range [bases]schema.Float{row.MeasuredMET, row.PredictedMET} {
			w.Actual[basis] = params.intensity(basis, met)
		}
		for i, cell := range metricCells(&row) {
			w.Mg[i] = *cell
		}
		joined.Windows = append(joined.Windows, w)
	}
	for _, set := range recording.Cutpoints {
		classified := Classified{Cutpoints: set.Name, Metric: set.Metric, ForChildren: set.ForChildren}
		if recording.Series.Has(set.Metric) {
			for _, row := range rows {
				value := windowMean(recording.Series, set.Metric, row.Time.Unix(), params.WindowS)
				classified.Predicted = append(classified.Predicted, schema.Null[Intensity]{
					Value: set.Classify(value.Value),
					Valid: value.Valid,
				})
			}
		}
		joined.Sets = append(joined.Sets, classified)
	}
	return joined
}

func noOverlap(session Session, track schema.Track) error {
	extent := track.Series.Extent()
	for _, t := range session.trials {
		if extent.Intersect(schema.Interval{StartS: t.start().Unix(), EndS: t.end().Unix()}).Seconds() > 0 {
			return errors.New("no window of the calorimetry overlaps worn time in the recording: " +
				"check the time zone and the two clocks, and that the device was worn")
		}
	}
	period := func(from, to time.Time) string {
		return from.In(track.Zone).Format(time.DateTime) + " to " + to.In(track.Zone).Format(time.DateTime)
	}
	return fmt.Errorf(
		"the calorimetry (%s) does not overlap the recording (%s; both in %s): check the time zone and the two clocks",
		period(session.trials[0].start(), session.trials[len(session.trials)-1].end()),
		period(time.Unix(extent.StartS, 0), time.Unix(extent.EndS, 0)), track.Zone)
}

// doubts looks for signs that a recording which overlaps the calorimetry is still out of step with it.
func doubts(gases []gasWindow, rows []schema.CalorimetryWindow, series *schema.Series) []string {
	var found []string
	metric := movementMetric(series)
	var energyAndMovement agreement.Moments
	visits := map[string]bool{}
	for _, row := range rows {
		visits[row.Session] = true
		if mg := metricCells(&row)[metric]; mg.Valid {
			energyAndMovement.Add(row.KcalMin, mg.Value)
		}
	}
	expected := 0
	for _, w := range gases {
		if visits[w.visit] {
			expected++
		}
	}
	if 10*len(rows) < 9*expected {
		found = append(found, fmt.Sprintf("the recording was worn in only %d of the %d windows of the visits that "+
			"it overlaps: check the time zone and the two clocks",
			len(rows), expected))
	}
	// A protocol that keeps to one intensity gives no correlation however good the clocks are.
	energy := energyAndMovement.X()
	if r := energyAndMovement.Pearson().R; energy.SD().Or(0) > 0.3*energy.Centre && r.Or(0) < 0.3 {
		found = append(found, fmt.Sprintf("%s does not follow energy expenditure (r is under 0.3): "+
			"the windows were used, but check the time zone, the two clocks and whose file it is",
			windowMetrics[metric].Label()))
	}
	return found
}
