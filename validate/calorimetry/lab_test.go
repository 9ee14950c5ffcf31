package calorimetry_test

import (
	"math"
	"time"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/calorimetry"
)

// A child of 30 kg rests at this oxygen uptake, and VCO2 is always 0.8 of VO2.
const (
	restLMin    = 0.25
	restKcalMin = restLMin * (3.94 + 0.8*1.106)
)

var (
	known   = schema.Known[float64]
	morning = time.Date(2024, 7, 1, 9, 0, 0, 0, time.UTC)
)

// bout is some minutes of an activity at a steady cost and acceleration.
type bout struct {
	activity    string
	minutes     int
	met, enmoMg float64
}

// protocol has one activity in each of five cells of the contingency table.
var protocol = []bout{
	{"Lying down", 10, 1, 5}, {"getting ready", 5, 2.5, 250}, {"tidy up", 5, 3.5, 100}, {"walk", 5, 4, 300},
	{"run", 5, 7, 900},
}

// breathe gives a breath every 2.5 s, stamped on a wall clock that shows start.
func breathe(start time.Time, visit string, bouts []bout) []schema.Breath {
	var breaths []schema.Breath
	for _, b := range bouts {
		for range b.minutes * 24 {
			breaths = append(breaths, schema.Breath{
				Time:     schema.Stamp{Ns: start.UnixNano()},
				VO2LMin:  b.met * restLMin,
				VCO2LMin: 0.8 * b.met * restLMin,
				Activity: b.activity,
				Visit:    visit,
			})
			start = start.Add(2500 * time.Millisecond)
		}
	}
	return breaths
}

// wear gives a recording whose epochs alternate about each bout's ENMO, so that only whole windows average to it.
func wear(id string, start time.Time, epochS int64, bouts []bout) calorimetry.Recording {
	series := schema.NewSeries(epochS, []schema.Metric{schema.ENMO})
	timeS := start.Unix()
	for _, b := range bouts {
		for i := range int64(b.minutes) * 60 / epochS {
			epoch := schema.MissingEpoch(timeS)
			epoch.State = schema.Worn
			epoch.Values[schema.ENMO] = b.enmoMg * (0.5 + float64(i%2))
			if math.IsNaN(b.enmoMg) {
				epoch.State = schema.Nonwear
			}
			if err := series.Append(&epoch); err != nil {
				panic(err)
			}
			timeS += epochS
		}
	}
	classify := func(mg float64) calorimetry.Intensity {
		switch {
		case mg >= 696:
			return calorimetry.Vigorous
		case mg >= 192:
			return calorimetry.Moderate
		}
		return calorimetry.NonMVPA
	}
	return calorimetry.Recording{
		Track: schema.Track{
			Origin: schema.NewOrigin(id, schema.WristNondominant, start.String()), Zone: time.UTC, Series: series,
		},
		Cutpoints: []calorimetry.Cutpoints{{Name: "enmo192", Metric: schema.ENMO, Classify: classify}},
	}
}

func child(id string, bouts []bout) calorimetry.Participant {
	return calorimetry.Participant{
		Person: schema.Person{
			ID:       id,
			AgeYears: known(9),
			Sex:      schema.Male,
			HeightCm: known(135),
			WeightKg: known(30),
			Breaths:  breathe(morning, "", bouts),
		},
		Recordings: []calorimetry.Recording{wear(id, morning, 1, bouts)},
	}
}
