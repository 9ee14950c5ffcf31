package harmonize

import (
	"math"
	"strings"
	"testing"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/activity"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// wristAndHip gives people whose hip is a curve of their wrist, which no line can follow.
func wristAndHip(people int) []participant {
	all := twoWrists(people)
	for i := range all {
		wrist := func(timeS int64) float64 { return movementOf(i)(timeS - timeS%5) }
		hip := func(timeS int64) float64 { return 0.05 * math.Pow(wrist(timeS), 1.4) }
		all[i].devices = []device{{site: nondominant, signal: wrist}, {site: schema.Hip, signal: hip}}
	}
	return all
}

func mapperOf(saved []Map) Mapper {
	return Mapper{Days: timeline.DefaultParams(), Activity: activity.DefaultParams(), Saved: saved}
}

func TestAMapCarriesTheDistributionToSomeoneNew(t *testing.T) {
	people := wristAndHip(5)
	got := run(t, fine(), people[:4])
	maps := MapsOf(got.Maps)
	both := people[4].timelines()
	row := mapperOf(maps).ApplySaved(people[4].Person, both[1:]).Mapped[0]

	var want schema.MappedSummary
	choice := activity.DefaultParams().Choose(both[0].Track, schema.Float{})
	measureDays(&want, activity.NewMeter(activity.DefaultParams(), both[0], choice.Set), both[0].ValidDays())
	for name, pair := range map[string][2]schema.Float{
		"mean":     {row.Mean, meansOf(both[0], schema.ENMO).Periods[wholeDay]},
		"light":    {row.LightMin, want.LightMin},
		"MVPA":     {row.MVPAMin, want.MVPAMin},
		"vigorous": {row.VigorousMin, want.VigorousMin},
		"MX 60":    {row.MX60Mg, want.MX60Mg},
		"MX 5":     {row.MX5Mg, want.MX5Mg},
		"gradient": {row.Gradient, want.Gradient},
	} {
		testkit.NearRelative(t, name, pair[0].Or(math.NaN()), pair[1].Value, 0.02)
	}
	if row.Cutpoints != choice.Set.Value.Name || row.ValidDays != 2 || row.Reason != "" {
		t.Errorf("got %+v", row)
	}

	judged := func(method string) schema.MethodAgreement {
		return only(t, got.Methods, func(m schema.MethodAgreement) bool {
			return m.Variable == "moderate_min" && m.Method == method
		})
	}
	measured := judged("map").MeasuredMean.Value
	if judged("map").RMSE.Value > 0.005*measured || judged("search").RMSE.Value > 0.02*measured ||
		judged("equation").RMSE.Value < 0.1*measured || judged("search").Participants != 4 {
		t.Errorf("got %+v, %+v and %+v", judged("map"), judged("search"), judged("equation"))
	}
	testkit.NearRelative(t, "the search's measured minutes", judged("search").MeasuredMean.Value, measured, 1e-9)

	own := mapperOf(nil)
	if len(own.ApplyOwn(maps, people[4].Person, both).Mapped) > 0 ||
		len(own.ApplyOwn(maps, people[4].Person, both[1:]).Mapped) != 1 ||
		len(mapperOf(maps).ApplyOwn(maps, people[4].Person, both[1:]).Mapped) > 0 {
		t.Error("the cohort's own maps must serve only the sites that were not worn, and that no saved map gives")
	}
}

func TestAMapIsJudgedOnPeopleThatItDidNotSee(t *testing.T) {
	people := morning(3)
	for i := range people {
		gain := []float64{1, 1, 2}[i]
		people[i].devices = []device{
			{site: nondominant, signal: line(movementOf(0), 0, gain, 0)}, {site: dominant, signal: movementOf(0)},
		}
	}
	// The third is predicted by the other two alone, at half of their true mean.
	row := only(t, run(t, quick(), people).Methods, func(m schema.MethodAgreement) bool {
		return m.ToSite == nondominant && m.Variable == "mean" && m.Method == "map"
	})
	level := meanMg(movementOf(0), 0, 24)
	testkit.NearRelative(t, "RMSE", row.RMSE.Value, level*math.Sqrt((0.25+0.25+1)/3), 0.01)
}

func TestAMapNeedsItsOwnLengthOfEpoch(t *testing.T) {
	people := morning(4)
	people[3].devices[0].epochS = 60
	got := run(t, quick(), people)
	if got.Maps[0].Participants != 3 || len(got.notices(topicUnlikeEpochs)) != 1 {
		t.Errorf("got %+v and %+v", got.Maps[0], got.Notices)
	}
	rows := mapperOf(MapsOf(got.Maps)).ApplySaved(people[3].Person, people[3].timelines()).Mapped
	if !strings.Contains(rows[0].Reason, "no day is valid") || !rows[0].Mean.Valid ||
		!strings.Contains(rows[1].Reason, "these are 60 s") || rows[1].Mean.Valid {
		t.Errorf("got %+v", rows)
	}
}

func TestSavedMapsAreChecked(t *testing.T) {
	for message, change := range map[string]func(*Map){
		"must not fall": func(m *Map) { m.To[1] = 99 },
		"percentile 0":  func(m *Map) { m.Percentile[0] = 1 },
		"epoch_s is 0":  func(m *Map) { m.EpochS = 0 },
		"two points":    func(m *Map) { m.To = nil },
	} {
		params := DefaultParams()
		params.SavedMaps = []Map{
			{EpochS: 5, Percentile: []float64{0, 50, 99}, From: []float64{0, 1, 2}, To: []float64{0, 3, 4}},
		}
		change(&params.SavedMaps[0])
		if err := params.Validate(); err == nil || !strings.Contains(err.Error(), message) {
			t.Errorf("got %v, want %q", err, message)
		}
	}
}
