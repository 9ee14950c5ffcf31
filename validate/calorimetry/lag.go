package calorimetry

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/agreement"
)

// ClockCorrection says how far the analyser's clock was from the devices'.
type ClockCorrection struct {
	ParticipantID string  `yaml:"participant_id,omitempty" json:"participant_id,omitempty" doc:"The participant (everyone if left out)"`
	Visit         string  `yaml:"visit,omitempty" json:"visit,omitempty" doc:"The visit or, if it has no name, its date (every visit if left out)"`
	FastS         float64 `yaml:"fast_s" json:"fast_s" doc:"Seconds to take from each breath's time; negative if the analyser's clock was slow"`
}

// fits reports whether the correction is for a laboratory session in a participant's visit.
func (c ClockCorrection) fits(participantID, visit, session string) bool {
	return (c.ParticipantID == "" || c.ParticipantID == participantID) &&
		(c.Visit == "" || c.Visit == visit || c.Visit == session)
}

// fastS is the sum of the corrections that fit a session.
func (p Params) fastS(person schema.Person, session string) (seconds float64) {
	for _, c := range p.ClockCorrections {
		if c.fits(person.ID, person.Visit, session) {
			seconds += c.FastS
		}
	}
	return seconds
}

// readCorrected is [Read], with the breaths' times moved by the user's corrections.
func readCorrected(params Params, person schema.Person, zone *time.Location) (Session, error) {
	s, err := Read(params, person.Breaths, zone)
	for _, t := range s.trials {
		by := time.Duration(-params.fastS(person, t.visit) * float64(time.Second))
		for i := range t.breaths {
			t.breaths[i].at = t.breaths[i].at.Add(by)
		}
	}
	return s, err
}

// The lags that are tried, and those that need no fault of the clocks. Oxygen
// uptake that rises with a delay of 15 s and a time constant of 45 s, which is
// slow, gets half way in 46 s. It cannot come before the movement.
const (
	furthestLagS   = 600
	leastUsualLagS = -15
	mostUsualLagS  = 50
)

// What a lag needs before it is believed.
const (
	leastLagCorrelation = 0.5
	// leastLagGain is how much better an unusual lag must fit than every usual one.
	leastLagGain = 0.005
	// lagPenaltyPerS is taken from the correlation. Without it, a shift by a
	// whole activity can win by chance in a protocol that keeps rising or repeats.
	lagPenaltyPerS = 1e-4
	// A lag beyond farLagS pairs each activity's energy mostly with another's movement. Its fit then
	// rests on a handful of activities, and is often better by chance, so it must gain leastFarLagGain.
	farLagS         = 180
	leastFarLagGain = 0.15
)

// lagSums holds the sums of movement (x) and energy (y) over the breaths that have both at one lag.
type lagSums struct{ n, x, y, xx, yy, xy float64 }

func (s *lagSums) add(x, y float64) {
	s.n++
	s.x += x
	s.y += y
	s.xx += x * x
	s.yy += y * y
	s.xy += x * y
}

// lag finds the delay, to the second, at which a session's energy best follows
// the movement in a series. The row has only the lag, its correlation and the verdict.
func (s Session) lag(session string, series *schema.Series) schema.CalorimetryLag {
	metric := windowMetrics[movementMetric(series)]
	sums := make([]lagSums, 2*furthestLagS+1)
	var energy agreement.Sample
	for _, t := range s.trials {
		if t.visit != session {
			continue
		}
		fromS := t.start().Unix() - furthestLagS
		toS := t.end().Unix() + furthestLagS + 1
		movement := movementBySecond(series, metric, schema.Interval{StartS: fromS, EndS: toS})
		for _, b := range t.breaths {
			energy.Add(b.kcalMin())
			latest := int(b.at.Unix()-fromS) + furthestLagS
			for i := range sums {
				if x := movement[latest-i]; !math.IsNaN(x) {
					sums[i].add(x, b.kcalMin())
				}
			}
		}
	}
	if energy.SD().Or(0) < 0.2*energy.Centre {
		return schema.CalorimetryLag{Reason: "energy varies too little in this visit to show a lag"}
	}
	return bestLag(sums, energy.N)
}

// bestLag takes the sums at each lag from −furthestLagS up.
func bestLag(sums []lagSums, breaths float64) schema.CalorimetryLag {
	var row schema.CalorimetryLag
	best := math.Inf(-1)
	bestUsual := math.Inf(-1)
	for i, s := range sums {
		m := agreement.FromSums(s.n, s.x, s.y, s.xx, s.yy, s.xy)
		if 2*s.n < breaths || m.XX == 0 || m.YY == 0 {
			continue
		}
		lagS := float64(i - furthestLagS)
		r := m.XY / math.Sqrt(m.XX*m.YY)
		score := r - lagPenaltyPerS*math.Abs(lagS)
		if lagS >= leastUsualLagS && lagS <= mostUsualLagS {
			bestUsual = max(bestUsual, score)
		}
		if score > best {
			best = score
			row.LagS = schema.Known(lagS)
			row.Correlation = schema.Known(r)
		}
	}
	if row.Correlation.Or(0) < leastLagCorrelation {
		return schema.CalorimetryLag{
			Correlation: row.Correlation,
			Reason:      "at no lag within 10 minutes does movement follow energy, over at least half of the breaths",
		}
	}
	if math.Abs(row.LagS.Value) > farLagS && best-bestUsual < leastFarLagGain {
		return schema.CalorimetryLag{Reason: fmt.Sprintf(
			"the lag is in doubt: a usual one fits, but so does one of %.0f s, "+
				"which pairs the breaths with other activities", row.LagS.Value)}
	}
	row.Usual = schema.Known(best-bestUsual < leastLagGain)
	return row
}

// movementBySecond gives, for each second, the square root of the metric's mean
// over the 11 seconds around it, or NaN if any of those was not worn. The root
// keeps a few violent seconds from deciding the correlation.
func movementBySecond(series *schema.Series, metric schema.Metric, over schema.Interval) []float64 {
	const reachS = 5
	epochS := series.EpochS()
	firstS := schema.Floor(over.StartS-reachS, epochS)
	epochs := series.Worn(nil, metric, schema.Interval{StartS: firstS, EndS: over.EndS + reachS})
	movement := make([]float64, over.Seconds())
	for i := range movement {
		var sum float64
		for timeS := over.StartS + int64(i) - reachS; timeS <= over.StartS+int64(i)+reachS; timeS++ {
			sum += epochs[(timeS-firstS)/epochS]
		}
		movement[i] = math.Sqrt(sum / (2*reachS + 1))
	}
	return movement
}

// addLags adds a row for each session that a recording has windows of, and names those whose lag is unusual.
func (r *Reduced) addLags(
	params Params, person schema.Person, s Session, track schema.Track, windows []schema.CalorimetryWindow,
) {
	for _, session := range s.visits() {
		if !slices.ContainsFunc(windows, func(w schema.CalorimetryWindow) bool { return w.Session == session }) {
			continue
		}
		row := s.lag(session, track.Series)
		row.Origin = track.Origin
		row.Session = session
		row.CorrectionS = params.fastS(person, session)
		r.Lags = append(r.Lags, row)
		if row.Usual.Or(true) {
			continue
		}
		direction := "after"
		if row.LagS.Value < 0 {
			direction = "before"
		}
		r.notice(track.Origin, "calorimetry_lag", fmt.Sprintf(
			"in visit %s oxygen uptake changes %.0f s %s movement, and the body's own delay is 0 to %d s. "+
				"The windows were used as they are: check the two clocks, "+
				"and give the error in validation.calorimetry.clock_corrections",
			session, math.Abs(row.LagS.Value), direction, mostUsualLagS))
	}
}
