package validate_test

import (
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/simulate"
	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/energy"
	"github.com/actibeam/actibeam/validate"
)

var (
	january = time.Date(2024, 1, 8, 0, 0, 0, 0, time.UTC)
	july    = time.Date(2024, 7, 8, 0, 0, 0, 0, time.UTC)
)

func wrist(id string, start time.Time, mg float64) schema.Track {
	return steadyFrom(start, id, schema.WristNondominant, threeDays, mg, schema.ENMO)
}

// teeAt is the total energy of an adult whose activity energy is the linear model's, and who sleeps for 8 hours.
func teeAt(mg float64) float64 { return (1.44*(5.01+mg)*0.08 + 7.2568*(1-0.05/3)) / 0.9 }

func stamp(t time.Time) schema.Null[schema.Stamp] {
	return schema.Known(schema.Stamp{Ns: t.UnixNano()})
}

// linear is the agreement of the first linear model's activity energy.
func linear(r validate.Result) schema.DLWAgreement {
	at := slices.IndexFunc(r.Agreement, func(a schema.DLWAgreement) bool { return a.Model == schema.LinearModel })
	if at < 0 {
		return schema.DLWAgreement{}
	}
	return r.Agreement[at]
}

func wantAgreement(t *testing.T, r validate.Result, n int, bias float64) {
	t.Helper()
	same(t, n, linear(r).N)
	testkit.Near(t, "bias", linear(r).Bias.Or(math.NaN()), bias, 1e-3)
}

func TestDLWInJanuaryIsNotComparedWithJuly(t *testing.T) {
	s := newStudy()
	for i := range 8 {
		id, mg := fmt.Sprint("P", i+1), float64(20+3*i)
		person := adult(id, 0)
		person.DLW.Value = simulate.Doses(teeAt(mg), 80)
		person.DLW.Value.Start = stamp(january)
		tracks := []schema.Track{wrist(id, july, 1.5*mg), wrist(id, january.Add(-12*time.Hour), mg)}
		if i >= 6 {
			tracks = tracks[:1]
		}
		if first := s.add(person, tracks...).Overlaps[0]; i < 6 {
			same(t, [3]float64{60, 60.0 / 72, 0.25}, [3]float64{
				first.OverlapHours.Value, first.ShareOfWear.Value, first.ShareOfDLW.Value,
			})
		}
	}
	wantAgreement(t, s.analyse(), 6, 0)
	same(t, []string{"P7 dlw", "P8 dlw"}, s.exclusions)
	s.wantNotices(t, "dlw_pairing",
		"P7: the worn time (within 2024-07-08 to 2024-07-10) does not overlap the doubly labelled water (2024-01-08 "+
			"to 2024-01-17)",
		"P8: ")
}

func TestAWearBesideTheDLWIsPairedOnlyIfAllowed(t *testing.T) {
	person := adult("a", teeAt(30))
	person.DLW.Value.Start = stamp(january)
	for gapDays, n := range map[float64]int{0: 0, 1: 0, 3: 1} {
		s := newStudy()
		s.params.DLW.LongestGapDays = gapDays
		s.add(person, wrist("a", january.AddDate(0, 0, 16), 30))
		if same(t, n, linear(s.analyse()).N); n == 1 {
			s.wantNotices(t, "dlw_pairing", "taken to last 14 days", "only 0% of the worn time")
		}
	}
}

func TestUndatedDLWIsNotAveragedOverTwoOccasions(t *testing.T) {
	s := newStudy()
	s.add(adult("one", teeAt(30)), wrist("one", january, 30))
	s.add(adult("two", teeAt(30)), wrist("two", january, 30), wrist("two", july, 45))
	s.add(adult("swapped", teeAt(30)), wrist("swapped", january, 25), wrist("swapped", january.Add(threeDays), 35))
	s.add(adult("redone", teeAt(30)), steadyFrom(january, "redone", schema.Thigh, 30*time.Hour, 9, schema.ENMO),
		wrist("redone", july, 30))
	wantAgreement(t, s.analyse(), 3, 0)
	s.wantNotices(t, "dlw_pairing", "two: the doubly labelled water has no dates, and could belong to",
		"swapped: 2 recordings", "redone: ")
}

func TestTwoMakesOnOneWristAreNotAveraged(t *testing.T) {
	for maker, want := range map[schema.Maker]struct {
		bias   float64
		notice string
	}{
		"":             {0, "dlw.maker chooses the make"},
		schema.Axivity: {1.44 * 6, "dlw.maker chooses the make"},
		"axivty":       {0, `dlw.maker was not followed, since it is "axivty" and the other device's make is axivity`},
	} {
		s := newStudy()
		s.params.DLW.Maker = maker
		axivity := wrist("a", january, 36)
		actiGraph := wrist("a", january.Add(time.Hour), 30)
		axivity.Maker = schema.Axivity
		actiGraph.Maker = schema.ActiGraph
		s.add(adult("a", teeAt(30)), axivity, actiGraph)
		wantAgreement(t, s.analyse(), 1, want.bias)
		same(t, []string{"a dlw"}, s.exclusions)
		s.wantNotices(t, "dlw_pairing", "two devices were worn at once")
		s.wantNotices(t, "dlw_pairing", want.notice)
	}
}

// daytime is nine days of 42 mg from 07:00 to 23:00 and 3 mg in the night, worn only between two hours.
func daytime(id string, from, to int) schema.Track {
	series := schema.NewSeries(5, []schema.Metric{schema.ENMO})
	for i := range int64(9 * 17280) {
		epoch := schema.MissingEpoch(january.Unix() + 5*i)
		hour := int(i / 720 % 24)
		epoch.State = schema.Nonwear
		if hour >= from && hour < to {
			epoch.State = schema.Worn
		}
		if epoch.Values[schema.ENMO] = 3; hour >= 7 && hour < 23 {
			epoch.Values[schema.ENMO] = 42
		}
		if err := series.Append(&epoch); err != nil {
			panic(err)
		}
	}
	return schema.Track{Origin: schema.NewOrigin(id, schema.WristNondominant, ""), Series: series}
}

func TestDaytimeWearStaysOutOfTheDLWTables(t *testing.T) {
	tracks := []schema.Track{daytime("always", 0, 24), daytime("07to23", 7, 23), daytime("08to20", 8, 20)}
	for _, zero := range []bool{false, true} {
		s := newStudy()
		s.daily.Days.ZeroNeverWorn = zero
		for _, track := range tracks {
			s.add(adult(track.ParticipantID, teeAt(29)), track)
		}
		r := s.analyse()
		if zero {
			wantAgreement(t, r, 2, -1.44/2)
			same(t, []string{"08to20 dlw_agreement"}, s.exclusions)
		} else {
			wantAgreement(t, r, 1, 0)
			same(t, []string{"07to23 dlw_agreement", "08to20 dlw_agreement"}, s.exclusions)
		}
		same(t, linear(r).N, r.Regressions[0].N)
	}
}

func TestASecondDoseIsNotASecondPerson(t *testing.T) {
	for visit, bias := range map[string]float64{"": 0, "follow-up": 1.44 * 5} {
		s := newStudy()
		s.params.DLW.Visit = visit
		for i, id := range []string{"a", "b", "c"} {
			mg := float64(25 + 5*i)
			later := adult(id, teeAt(mg+5))
			first := adult(id, teeAt(mg))
			later.Visit = "follow-up"
			first.Visit = "start"
			s.add(later, wrist(id, july, mg+10))
			s.add(first, wrist(id, january, mg))
		}
		r := s.analyse()
		wantAgreement(t, r, 3, bias)
		same(t, [3]int{3, 3, 3}, [3]int{r.Analyses[0].Participants, r.Regressions[0].N, r.Characteristics[0].N})
		same(t, []string{"a dlw_repeat", "b dlw_repeat", "c dlw_repeat"}, s.exclusions)
		s.wantNotices(t, "dlw_pairing")
	}
}

func TestOneUndatedDLWForTwoVisitsIsNamed(t *testing.T) {
	s := newStudy()
	for visit, start := range map[string]time.Time{"1": january, "2": july} {
		person := adult("a", teeAt(30))
		person.Visit = visit
		s.add(person, wrist("a", start, 29+float64(start.Month())))
	}
	wantAgreement(t, s.analyse(), 1, 0)
	s.wantNotices(t, "dlw_pairing", "serves several visits")
}

func TestSavedEquationsFittedOnDLWPeopleAreNotValidated(t *testing.T) {
	for mg, without := range map[float64][]energy.Harmonisation{45: {{Site: schema.Hip, Slope: 3}}, 30: nil} {
		s := newStudy()
		s.daily.Energy.SavedHarmonisations = []energy.Harmonisation{{Site: schema.Hip, Slope: 9}}
		s.daily.Energy.SavedFittedOnDLW = true
		s.daily.Energy.SavedWithoutDLW = without
		s.fitted = []schema.Harmonisation{
			{FromSite: schema.Hip, ToSite: schema.WristNondominant, Intercept: known(0), Slope: known(2)},
		}
		s.add(adult("a", teeAt(mg)), steady("a", schema.Hip, threeDays, 15, schema.ENMO))
		wantAgreement(t, s.analyse(), 1, 0)
	}
}
