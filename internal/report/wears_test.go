package report_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/report"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/pipelines/study"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/timeline"
)

func omits(t *testing.T, page string, unwanted ...string) {
	t.Helper()
	for _, text := range unwanted {
		if strings.Contains(page, text) {
			t.Errorf("the page says %q", text)
		}
	}
}

func soundVisit(id, visit string) (schema.Recording, schema.Summary) {
	r, s := soundRecording(id)
	r.Path = id + visit + ".cwa"
	r.Origin = schema.NewOrigin(id, r.Site, r.Path)
	r.Visit = visit
	r.WearID = r.RecordingID
	s.Origin = r.Origin
	return r, s
}

// A's three visits have a mean of 20, so that the people are 20, 40 and 90. NumPy gives
// the quartiles 30, 40 and 65. The median of the five visits would be 30.
func TestDistributionsCountPeople(t *testing.T) {
	var recordings []schema.Recording
	var summaries []schema.Summary
	var energy []schema.EnergyEstimate
	var timeUse []schema.TimeUseMean
	var segments []schema.SegmentMean
	var rhythms []schema.Rhythm
	for i, id := range []string{"A", "B", "A", "C", "A"} {
		r, s := soundVisit(id, fmt.Sprint(i))
		x := schema.Known([]float64{10, 40, 20, 90, 30}[i])
		s.ENMOMg = x
		s.SleepHours = x
		s.Steps = x
		recordings = append(recordings, r)
		summaries = append(summaries, s)

		estimate := schema.EnergyEstimate{Origin: r.Origin, Included: true}
		estimate.Metric = schema.ENMO
		estimate.Model = schema.QuadraticModel
		estimate.AEEKJDayKg = x
		energy = append(energy, estimate)
		day := schema.TimeUseMean{Origin: r.Origin}
		day.Included = true
		day.Mean = schema.PlainMean
		day.DayType = study.DefaultSettings().Daily.TimeUse.DayTypes[0]
		day.MVPABouts10Min = x
		timeUse = append(timeUse, day)
		segment := schema.SegmentMean{Origin: r.Origin, Segment: "work"}
		segment.Included = true
		segment.Mean = schema.PlainMean
		segment.WholeDays = 1
		segment.WholeSedentaryMin = x
		segments = append(segments, segment)
		rhythm := schema.Rhythm{Origin: r.Origin, Included: true}
		rhythm.SleepRegularity = x
		if id == "A" {
			rhythm.PeakHour = schema.Known(map[int]float64{0: 22, 2: 22.5, 4: 0.5}[i])
		}
		rhythms = append(rhythms, rhythm)
	}
	page := reportOf(t, folderOf(t, study.DefaultSettings(),
		schema.Recordings.Frame(recordings), schema.Summaries.Frame(summaries), schema.Energy.Frame(energy),
		schema.TimeUseMeans.Frame(timeUse), schema.SegmentMeans.Frame(segments), schema.Rhythms.Frame(rhythms)))
	const whole = `</td><td class="n">40 <small>(30 to 65), n = 3`
	const decimal = `</td><td class="n">40.0 <small>(30.0 to 65.0), n = 3`
	mentions(t, page,
		"Mean ENMO <small>(mg)</small>"+decimal, "(h/night)</small>"+decimal, "(kJ/day/kg)</small>"+decimal,
		"(steps/day)</small>"+whole, "10 minutes <small>(min/day)</small>"+whole, "work"+whole, "(index)</small>"+whole,
		`Cosinor peak <small>(local time)</small></td><td class="n">23:00 <small>(n = 1)<`,
		"160.0 <small>(160.0 to 160.0), n = 5", // Time worn describes wears.
		"Each person counts once", "1 participant had more than one", "A <small>visit 4</small>")
}

func TestAWearOfSeveralFilesIsOneWear(t *testing.T) {
	first, summary := soundVisit("A", "<year1>")
	first.WearStart = start
	recordings := []schema.Recording{first}
	for i := range 70 {
		later := first
		later.Path = fmt.Sprintf("later%d.cwa", i)
		later.RecordingID = fmt.Sprint("later", i)
		later.WornHours = schema.Known(0.0) // It lay in a drawer while another was worn.
		recordings = append(recordings, later)
	}
	recordings[1].Warnings = "3 damaged blocks were skipped"
	slices.Reverse(recordings)
	other, lost := soundVisit("B", "base")
	lost.ValidHours = 20
	lost.Included = false
	lost.Reason = "no valid day"
	folder := folderOf(t, study.DefaultSettings(),
		schema.Recordings.Frame(append(recordings, other)), schema.Summaries.Frame([]schema.Summary{summary, lost}))
	must(t, storage.WriteFile(t.Context(), folder.Path(output.PagesDir, first.RecordingID+".html"), nil))
	page := reportOf(t, folder)
	who := `<a href="pages/` + first.RecordingID +
		`.html">A</a> <small>visit &lt;year1&gt;</small></td><td>Dominant wrist</td>`
	mentions(t, page, "<b>72</b> recordings read", "<b>1</b> of 2 wears included", "2 wears once files are joined",
		"1 wear left out:</b> no valid day <small>B (visit base)</small>", "1</span> Little wear", "Every wear",
		who+"<td>later0.cwa", ".cwa and 70 later files",
		"if they belonged to one visit, which gave 2 wears", "known for 1 wear,", "1 of 2 met this")
	omits(t, page, "later1.cwa", "had more than one")

	flagged, err := report.Flagged(t.Context(), folder.Dir)
	if err != nil || !slices.Equal(flagged, []string{"A", "B"}) {
		t.Errorf("flagged %q, with the error %v", flagged, err)
	}
}

func TestMethodsSayWhichPartOfAWearWasKept(t *testing.T) {
	r, s := soundRecording("007")
	frames := []schema.Frame{
		schema.Recordings.Frame([]schema.Recording{r}), schema.Summaries.Frame([]schema.Summary{s}),
	}
	settings := study.DefaultSettings()
	omits(t, reportOf(t, folderOf(t, settings, frames...)), "visit", "joined", "wear date", "kept only",
		"analysis of each")

	settings.Daily.WearPeriod = timeline.PeriodParams{
		Keep: timeline.KeepMostActiveDays, ActiveDays: 3, TrimStartHours: 1.5, TrimEndHours: 2,
		LongestDays: 7, LongestCalendarDays: 8, Parcels: timeline.LeaveOutParcels,
	}
	mentions(t, reportOf(t, folderOf(t, settings, frames...)), "time in the post", "the most active 72 hours in a row",
		"the first 1.5 h, the last 2 h, any time over 168 h from the start and any time after 8 calendar days")
}

// The children's thresholds are those of Hildebrand 2014 and 2017 for an ActiGraph at the wrist.
func TestMethodsGiveTheReferenceThatWasSearched(t *testing.T) {
	r, s := soundRecording("007")
	set := schema.Cutpoint{
		Site: schema.WristDominant, AgeGroup: schema.Child,
		ReferenceLight: 35.6, ReferenceModerate: 201.4, ReferenceVigorous: 707,
	}
	page := reportOf(t, folderOf(t, study.DefaultSettings(),
		schema.Recordings.Frame([]schema.Recording{r}), schema.Summaries.Frame([]schema.Summary{s}),
		schema.Analyses.Frame([]schema.Analysis{{Name: "cutpoints", Done: true}}),
		schema.Cutpoints.Frame([]schema.Cutpoint{set, set})))
	mentions(t, page, "at the non-dominant wrist (35.6, 201.4 and 707 mg in children) were translated")
	omits(t, page, "100 and 430")
}

func TestEveryDayOfALongWearIsCharted(t *testing.T) {
	r, s := soundRecording("007")
	var days []schema.Day
	var nights []schema.Night
	for i := range 30 {
		date := schema.DateOf(start.Add(time.Duration(i) * 24 * time.Hour))
		day := schema.Day{Origin: r.Origin, Date: date, Valid: true, ValidHours: 24}
		day.ModerateMin = schema.Known(60.0)
		days = append(days, day)
		night := schema.Night{Origin: r.Origin, Date: date, Valid: true}
		night.OnsetHour = schema.Known(23.0)
		night.WakeHour = schema.Known(31.0)
		nights = append(nights, night)
	}
	page := reportOf(t, folderOf(t, study.DefaultSettings(),
		schema.Recordings.Frame([]schema.Recording{r}), schema.Summaries.Frame([]schema.Summary{s}),
		schema.Days.Frame(days), schema.Nights.Frame(nights)))
	for _, day := range days {
		label := ">" + day.Date.UTC().Format("Mon\u00a02\u00a0Jan") + "</text>"
		if n := strings.Count(page, label); n != 2 {
			t.Errorf("%s is in %d charts, want one of days and one of nights", day.Date, n)
		}
	}
	mentions(t, page, "figures/days-"+r.RecordingID+"-3.svg", "figures/nights-"+r.RecordingID+"-3.svg")
}

func TestEveryoneWhoSharesANoticeOfAParcelIsFlagged(t *testing.T) {
	ids := []string{"E", "B", "A", "D", "C"}
	var recordings []schema.Recording
	var notices []schema.Notice
	for _, id := range ids {
		r, _ := soundRecording(id)
		recordings = append(recordings, r)
		notices = append(notices, schema.Notice{Origin: r.Origin, Topic: "parcel", Message: "it was never worn"})
	}
	folder := folderOf(t, study.DefaultSettings(), schema.Recordings.Frame(recordings), schema.Notices.Frame(notices))
	flagged, err := report.Flagged(t.Context(), folder.Dir)
	must(t, err)
	if !slices.Equal(flagged, slices.Sorted(slices.Values(ids))) {
		t.Errorf("%q are flagged, want all of %q", flagged, ids)
	}
	mentions(t, reportOf(t, folder),
		`<td>A</td><td>Dominant wrist</td><td class="wrap">it was never worn <small>(The same is said of 4 more.)`)
}

func TestAnAnalysisIsListedAfterThoseThatItRestsOn(t *testing.T) {
	page := reportOf(t, folderOf(t, study.DefaultSettings(), schema.Analyses.Frame([]schema.Analysis{
		{Name: "mapped", Done: true, Participants: 3},
		{Name: "harmonisation_maps", Done: true, Participants: 2},
	})))
	_, after, _ := strings.Cut(page, "<b>Equipercentile maps</b>")
	mentions(t, after, "<b>Maps applied</b>")
}
