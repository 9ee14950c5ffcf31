package simulate

import (
	"cmp"
	"math"
	"time"

	"github.com/actibeam/actibeam/schema"
)

// Routine describes free living. Only Start and Length are required.
type Routine struct {
	Seed uint64
	// Start also gives the zone whose clock the wearer lives by.
	Start  time.Time
	Length time.Duration
	// Bedtime is the usual sleep onset, counted from the midnight before the
	// evening (23 hours by default), and SleepLength the usual time to waking (7.75
	// hours). Each varies by up to half an hour from night to night.
	Bedtime, SleepLength time.Duration
	// Activity scales how often the wearer is active. The default, 1, gives a mean ENMO near 30 mg.
	Activity float64
	// Vigour scales how often that activity is vigorous. The default is 1.
	Vigour float64
	// Awakenings is how often the wearer lies awake in a night, for 5 to 20 minutes.
	Awakenings int
}

// turnMg is the ENMO of turning over in bed.
const turnMg = 40

// FreeLiving simulates days and nights.
func FreeLiving(routine Routine) *Wearer {
	w := newWearer(routine.Start, routine.Seed)
	endS := routine.Start.Add(routine.Length).Unix()
	w.seconds = make([]second, 0, endS-w.Extent.StartS)
	jitterS := func() int { return w.random.IntN(3600) - 1800 }
	year, month, day := routine.Start.Date()
	for evening := day - 2; w.Extent.EndS < endS; evening++ {
		bedS := int(cmp.Or(routine.Bedtime, 23*time.Hour).Seconds()) + jitterS()
		onsetS := time.Date(year, month, evening, 0, 0, bedS, 0, routine.Start.Location()).Unix()
		wakeS := onsetS + int64(cmp.Or(routine.SleepLength, 465*time.Minute).Seconds()) + int64(jitterS())
		w.spendDay(min(onsetS, endS), onsetS, routine)
		if night := (schema.Interval{StartS: w.Extent.EndS, EndS: min(wakeS, endS)}); night.Seconds() > 0 {
			w.Sleep = append(w.Sleep, night)
			for i := range int64(routine.Awakenings) {
				w.do(Asleep, min(onsetS+(wakeS-onsetS)*(i+1)/int64(routine.Awakenings+1), endS), turnMg)
				w.do(Sedentary, min(w.Extent.EndS+300+w.random.Int64N(900), night.EndS), 12)
			}
			w.do(Asleep, night.EndS, turnMg)
		}
	}
	return w
}

// pastime is a kind of waking bout: how often it is chosen, and its usual length and intensity.
type pastime struct {
	behaviour               Behaviour
	weight, minutes, enmoMg float64
}

// pastimes are what a wearer may do in place of sitting.
var pastimes = []pastime{
	{Vigorous, 0.025, 4, 520},
	{Moderate, 0.17, 5, 160},
	{Light, 0.42, 5, 62},
}

// spendDay fills the time up to untilS with waking bouts, which quieten towards bedtime.
func (w *Wearer) spendDay(untilS, bedtimeS int64, routine Routine) {
	for w.Extent.EndS < untilS {
		hoursLeft := float64(bedtimeS-w.Extent.EndS) / 3600
		evening := min(1, 0.15+hoursLeft/5)
		wave := 1 + 0.25*math.Cos((hoursLeft-5.5)*2*math.Pi/4.5)
		energy := cmp.Or(routine.Activity, 1) * evening * wave
		chosen := pastime{behaviour: Sedentary, minutes: 14, enmoMg: 17}
		draw := w.random.Float64() * (0.4 + 0.6*energy)
		for _, pastime := range pastimes {
			if pastime.behaviour == Vigorous {
				pastime.weight *= cmp.Or(routine.Vigour, 1)
			}
			if draw -= pastime.weight * energy; draw < 0 {
				chosen = pastime
				break
			}
		}
		lengthS := int64(60 * chosen.minutes * scatter(w.random, 0.5))
		w.do(chosen.behaviour, min(untilS, w.Extent.EndS+lengthS), chosen.enmoMg*scatter(w.random, 0.22))
	}
}

// Diary returns the diary of the wearer's whole nights, with each time wrong
// by a normal error of the given SD and rounded to the minute.
func (w *Wearer) Diary(errorSD time.Duration) []schema.DiaryNight {
	random := newRandom(uint64(w.Extent.StartS+int64(len(w.Bouts))), "diary")
	var diary []schema.DiaryNight
	for _, night := range w.Sleep {
		if night.StartS == w.Extent.StartS || night.EndS == w.Extent.EndS {
			continue
		}
		evening := schema.DateOf(time.Unix(night.StartS, 0).In(w.Zone).Add(-12 * time.Hour))
		recall := func(timeS int64) schema.Null[int] {
			t := time.Unix(timeS+int64(errorSD.Seconds()*random.NormFloat64()), 0).Round(time.Minute).In(w.Zone)
			return schema.Known(int(schema.DateOf(t)-evening)*86400 + t.Hour()*3600 + t.Minute()*60)
		}
		diary = append(diary, schema.DiaryNight{Date: evening, BedS: recall(night.StartS), WakeS: recall(night.EndS)})
	}
	return diary
}
