package recording

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/internal/coarse"
	"github.com/actibeam/actibeam/transforms/internal/posture"
	"github.com/actibeam/actibeam/transforms/internal/steps"
)

// thighMeter finds postures, and counts the steps of the seconds that were spent on foot.
// Postures need the whole recording and its wear, so it reports nothing before it is finished.
type thighMeter struct {
	job      meterJob
	postures *posture.Meter
	// rhythm holds the steps that each second has if the wearer was on foot.
	rhythm tape
}

func startThigh(job meterJob) meter {
	thigh := &thighMeter{job: job, postures: posture.NewMeter(), rhythm: tape{width: 1}}
	listeners := []coarse.Listener{thigh.postures}
	if job.params.wants(schema.Steps) {
		var values [1]float64
		listeners = append(listeners, steps.NewThigh(func(timeS int64, steps float64) {
			values[0] = steps
			thigh.rhythm.record(timeS, values[:])
		}))
	}
	return meter{calibrated: coarse.NewReducer(listeners...), close: func() {}, finish: thigh.finish}
}

func (t *thighMeter) finish(ended meterEnd) error {
	result, err := t.postures.Result(func(timeS int64) bool { return ended.verdict.State(timeS) == schema.Worn })
	if err = errors.Join(err, t.rhythm.records.Err()); err == nil {
		err = t.report(&result)
	}
	if t.job.params.wants(schema.Steps) {
		describeSteps(ended.row, schema.StepsAtThigh)
	}
	describePlacements(ended.row, result.Placements, t.job.params.wants(schema.Posture))
	return errors.Join(err, t.postures.Close(), t.rhythm.records.Close())
}

func (t *thighMeter) report(result *posture.Result) error {
	epochs := movementEpochs{epochS: t.job.epochS, report: t.job.report}
	defer epochs.close()
	if !t.job.params.wants(schema.Steps) {
		for _, bout := range result.Bouts {
			for timeS := bout.StartS; timeS < bout.EndS; timeS++ {
				epochs.addPosture(timeS, bout.Posture)
			}
		}
		return nil
	}
	bouts := result.Bouts
	lastS := int64(math.MinInt64)
	return t.rhythm.play().each(func(timeS int64, values []float64) {
		for len(bouts) > 0 && bouts[0].EndS <= timeS {
			bouts = bouts[1:]
		}
		known := len(bouts) > 0 && bouts[0].StartS <= timeS
		if known && timeS != lastS { // Two runs may share a second.
			epochs.addPosture(timeS, bouts[0].Posture)
		}
		lastS = timeS
		switch {
		case math.IsNaN(values[0]):
		case known && bouts[0].Posture.OnFoot():
			epochs.addSteps(timeS, values[0])
		default:
			epochs.addSteps(timeS, 0)
		}
	})
}

// describePlacements says in a recording's row how the sensor lay, or why that is not known.
func describePlacements(row *schema.Recording, placements []posture.Placement, wantsPosture bool) {
	if len(placements) == 0 {
		reason := tooSlowForMovement(row)
		if reason == "" {
			reason = "there is no walking, which is too little evidence of the sensor's orientation on the thigh"
		}
		if wantsPosture {
			row.PostureReason = reason
			warn(row, "Postures are null, because "+reason+".")
		}
		return
	}
	longest := slices.MaxFunc(placements, func(a, b posture.Placement) int { return int(a.Seconds() - b.Seconds()) })
	row.ThighUpAxis = longest.Up.String()
	row.ThighFrontAxis = longest.Front.String()

	var descriptions []string
	var walkingS int64
	thin := false
	for i, placement := range placements {
		walkingS += placement.WalkingS
		thin = thin || placement.Thin()
		description := placement.Describe()
		if i == 0 {
			descriptions = append(descriptions, description)
		} else if before := placements[i-1]; before.Up != placement.Up || before.Front != placement.Front {
			from := time.Unix(placement.StartS, 0).UTC().Format("2006-01-02 15:04 MST")
			descriptions = append(descriptions, fmt.Sprintf("from %s, %s", from, description))
		}
	}
	row.ThighOrientation = strings.Join(descriptions, "; ")
	row.ThighChanges = schema.Known(len(descriptions) - 1)
	row.ThighWalkingMin = schema.Known(float64(walkingS) / 60)
	row.ThighDoubtful = schema.Known(thin)
	if thin {
		warn(row, "The evidence of the sensor's orientation on the thigh is too thin: "+
			"for some or all of the recording there is under 30 seconds of walking, "+
			"or nothing shows the thigh's front. Postures and steps may be wrong.")
	}
}
