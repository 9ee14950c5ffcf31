package report_test

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/actibeam/actibeam/codecs/columnar"
	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/report"
	"github.com/actibeam/actibeam/pipelines/study"
	"github.com/actibeam/actibeam/schema"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// folderOf makes an output folder that holds the frames.
func folderOf(t testing.TB, settings study.Settings, frames ...schema.Frame) output.Folder {
	t.Helper()
	folder := output.Folder{Dir: t.TempDir(), Format: columnar.Parquet}
	encoded, err := json.Marshal(settings)
	must(t, err)
	must(t, folder.WriteRun(t.Context(),
		output.Run{Version: "1.2.3", Format: folder.Format, Finished: true, Settings: encoded}))
	part := folder.NewPart("all")
	defer part.Abort()
	must(t, part.Add(t.Context(), frames...))
	must(t, part.Commit())
	return folder
}

func reportOf(t testing.TB, folder output.Folder) string {
	t.Helper()
	must(t, report.Write(t.Context(), folder.Dir))
	page, err := os.ReadFile(folder.Path(output.ReportFile))
	must(t, err)
	return string(page)
}

func mentions(t *testing.T, page string, wanted ...string) {
	t.Helper()
	for _, text := range wanted {
		if !strings.Contains(page, text) {
			t.Errorf("the page does not say %q", text)
		}
	}
}

var start = time.Date(2024, 5, 6, 0, 0, 0, 0, time.UTC)

func soundRecording(id string) (schema.Recording, schema.Summary) {
	origin := schema.NewOrigin(id, schema.WristDominant, id+".cwa")
	return schema.Recording{
		Origin:           origin,
		Path:             "/data/" + id + ".cwa",
		Status:           schema.StatusOK,
		Maker:            schema.Axivity,
		Model:            "AX3",
		RateHz:           schema.Known(100.0),
		FirstTime:        start,
		LastTime:         start.AddDate(0, 0, 7),
		EpochS:           schema.Known[int64](5),
		WornHours:        schema.Known(160.0),
		NonwearHours:     schema.Known(8.0),
		CalStatus:        schema.CalibrationOK,
		CalErrorBeforeMg: schema.Known(15.0),
		CalErrorAfterMg:  schema.Known(2.0),
	}, schema.Summary{Origin: origin, Included: true, ValidDays: 6, Hours: 168, ValidHours: 160}
}

// cohortOf gives the tables of n people, with a fault of some kind in
// four of every hundred, in an order set by shuffle.
func cohortOf(n int, shuffle uint64) []schema.Frame {
	var recordings []schema.Recording
	var summaries []schema.Summary
	var exclusions []schema.Exclusion
	var notices []schema.Notice
	var pairs []schema.DLWPair
	comparison := schema.DLWComparison{
		Site:      "wrist_dominant",
		Model:     schema.QuadraticModel,
		Equations: schema.PublishedEquations,
		Outcome:   "aee",
		Unit:      "kJ/day/kg",
	}
	for _, i := range rand.New(rand.NewPCG(shuffle, 0)).Perm(n) {
		random := rand.New(rand.NewPCG(uint64(i), 1))
		normal := func(mean, sd float64) schema.Float { return schema.Known(mean + sd*random.NormFloat64()) }
		r, s := soundRecording(fmt.Sprintf("%07d", i))
		r.WornHours = normal(155, 4)
		r.CalErrorBeforeMg = normal(18, 4)
		r.CalErrorAfterMg = normal(2.5, 0.4)
		s.ValidDays = 4 + random.IntN(4)
		s.ENMOMg = normal(28, 7)
		s.MVPAMin = normal(100, 25)
		s.SleepHours = normal(7, 0.8)
		s.OnsetHour = normal(23.5, 1)
		switch i % 100 {
		case 0:
			recordings = append(recordings, schema.Recording{
				Origin: r.Origin,
				Path:   r.Path,
				Status: schema.StatusFailed,
				Reason: "the file is empty",
			})
			continue
		case 1:
			r.CalStatus = schema.CalibrationPoorCover
			r.CalReason = "the still windows cover too little of the sphere"
		case 2:
			r.WornHours = normal(40, 8)
			r.NonwearHours = schema.Known(120.0)
			s.Included = false
			s.Reason = fmt.Sprintf("only %d of the 4 valid days needed", i/100%4)
			exclusions = append(exclusions, schema.Exclusion{Origin: r.Origin, Analysis: "dlw", Reason: "no valid day"})
		case 3:
			r.Warnings = "3 damaged blocks were skipped"
		}
		s.ValidHours = r.WornHours.Value
		recordings = append(recordings, r)
		summaries = append(summaries, s)
		notices = append(notices, schema.Notice{
			Origin:  r.Origin,
			Topic:   "cutpoints",
			Message: "no age was given for " + r.ParticipantID,
		})
		pairs = append(pairs, schema.DLWPair{
			ParticipantID: r.ParticipantID,
			DLWComparison: comparison,
			Criterion:     normal(50, 12).Value,
			Error:         normal(0, 9).Value,
		})
	}
	return []schema.Frame{
		schema.Recordings.Frame(recordings),
		schema.Summaries.Frame(summaries),
		schema.Exclusions.Frame(exclusions),
		schema.Notices.Frame(notices),
		schema.DLWPairs.Frame(pairs),
		schema.DLWAgreements.Frame([]schema.DLWAgreement{
			{DLWComparison: comparison, N: len(pairs), Bias: schema.Known(0.0)},
		}),
	}
}

func TestAHundredThousandParticipantsFitInFiveMegabytes(t *testing.T) {
	page := reportOf(t, folderOf(t, study.DefaultSettings(), cohortOf(100_000, 1)...))
	small := reportOf(t, folderOf(t, study.DefaultSettings(), cohortOf(3000, 1)...))
	t.Logf("%d bytes, against %d for 3,000 participants", len(page), len(small))
	if len(page) > 5_000_000 || len(page) > len(small)*11/10 {
		t.Errorf("the report has %d bytes, against %d for 3,000 participants", len(page), len(small))
	}
	mentions(t, page, "<b>99,000</b> participants", "<b>98,000</b> with enough wear",
		"1,000</span> Files that failed", "And 980 more.",
		"1,000</span> Little wear", "1,000 recordings left out:</b> for example, only 0 of the 4 valid days",
		"250 of 99,000 drawn")
}

func TestTheOrderOfRowsChangesNothing(t *testing.T) {
	first := folderOf(t, study.DefaultSettings(), cohortOf(2500, 1)...)
	second := folderOf(t, study.DefaultSettings(), cohortOf(2500, 2)...)
	page := reportOf(t, first)
	if page != reportOf(t, second) {
		t.Error("the same rows in another order gave another report")
	}
	figures, _ := filepath.Glob(first.Path(output.FiguresDir, "*.svg"))
	if drawn := strings.Count(page, "<svg"); drawn == 0 || drawn != len(figures) {
		t.Errorf("%d figures are in the page and %d in files", drawn, len(figures))
	}
	for _, path := range figures {
		svg, err := os.ReadFile(path)
		must(t, err)
		must(t, xml.Unmarshal(svg, new(struct{})))
		if !strings.Contains(page, string(svg)) || bytes.Contains(svg, []byte("NaN")) {
			t.Errorf("%s is not the page's figure, or holds NaN", path)
		}
	}
}

// NumPy: percentile([10, 20, 30, 40, 70, 100], [25, 50, 75]) gives 22.5, 35 and 62.5.
func TestDistributionsAreOfTheIncluded(t *testing.T) {
	var recordings []schema.Recording
	var summaries []schema.Summary
	for i, enmoMg := range []float64{40, 10, 100, 30, 20, 70, 999} {
		r, s := soundRecording(fmt.Sprint(i))
		s.ENMOMg = schema.Known(enmoMg)
		s.Included = enmoMg < 999
		recordings = append(recordings, r)
		summaries = append(summaries, s)
	}
	page := reportOf(t,
		folderOf(t, study.DefaultSettings(), schema.Recordings.Frame(recordings), schema.Summaries.Frame(summaries)))
	mentions(t, page, "35.0 <small>(22.5 to 62.5), n = 6</small>", "1</span> Too little wear to be included")
}

func TestMethodsFollowTheSettings(t *testing.T) {
	r, s := soundRecording("007")
	frames := []schema.Frame{
		schema.Recordings.Frame([]schema.Recording{r}), schema.Summaries.Frame([]schema.Summary{s}),
		schema.Analyses.Frame([]schema.Analysis{
			{Name: "harmonisation", Done: true, Participants: 1}, {Name: "dlw", Reason: "it needs a table of DLW"},
		}),
	}
	settings := study.White2019.Settings()
	settings.Recording.Filters.HPFVMHz = 0.25
	page := reportOf(t, folderOf(t, settings, frames...))
	mentions(t, page, "actibeam 1.2.3 under its white2019 protocol", "Axivity AX3 devices at 100 Hz",
		"0.25 Hz high-pass", "72 hours of wear",
		"standard deviation over 10 mg", "5-minute windows", "J Appl Physiol 2014", "It needs a table of DLW",
		"Nothing. Every file was read")
	for _, unused := range []string{"temperature term", "Schoeller", "Neishabouri", "valid days to be included"} {
		if strings.Contains(page, unused) {
			t.Errorf("the methods speak of %q, which was not used", unused)
		}
	}
}

func TestThePapersGridIsATable(t *testing.T) {
	set := schema.Cutpoint{
		Site:       schema.WristDominant,
		LightMg:    schema.Known(50.0),
		ModerateMg: schema.Known(110.0),
		VigorousMg: schema.Known(440.0),
	}
	var grid []schema.TriedBand
	for _, lower := range []float64{45, 50} {
		grid = append(grid, schema.TriedBand{Selected: lower == 50, BandAgreement: schema.BandAgreement{
			Site:          set.Site,
			Band:          "light",
			Unit:          "mg",
			Lower:         schema.Known(lower),
			Upper:         set.ModerateMg,
			DifferenceMin: schema.Known(46 - lower),
		}})
	}
	page := reportOf(t, folderOf(t, study.DefaultSettings(), schema.Cutpoints.Frame([]schema.Cutpoint{set}),
		schema.CutpointGrid.Frame(grid)))
	mentions(t, page, "<td>Light <small>45 to 110 mg", `<td class="strong">Light <small>50 to 110 mg`,
		">1.0<", ">−4.0<")
}

func TestEveryTableMayBeEmpty(t *testing.T) {
	mentions(t, reportOf(t, folderOf(t, study.DefaultSettings())), "No recording could be read.")
}

func TestADamagedTableIsAnError(t *testing.T) {
	folder := folderOf(t, study.DefaultSettings(), cohortOf(5, 1)...)
	must(t, os.WriteFile(folder.Path("summaries", "all.parquet"), []byte("cut"), 0o666))
	if err := report.Write(t.Context(), folder.Dir); err == nil || !strings.Contains(err.Error(), "summaries") {
		t.Errorf("error %v, want one that names the table", err)
	}
}

func TestPagesShowEachDayAndAreLinked(t *testing.T) {
	const id = "../<b>Zoë"
	r, s := soundRecording(id)
	r.Timezone = "Europe/London"
	r.Metrics = "enmo,angle_z"
	first := time.Date(2024, 10, 26, 12, 0, 0, 0, time.UTC) // the clocks go back on the 27th
	night := schema.Night{
		Origin: r.Origin,
		Date:   schema.DateOf(first),
		Onset:  first.Add(10 * time.Hour),
		Wake:   first.Add(19 * time.Hour),
	}
	folder := folderOf(t, study.DefaultSettings(), schema.Recordings.Frame([]schema.Recording{r}),
		schema.Summaries.Frame([]schema.Summary{s}),
		schema.Nights.Frame([]schema.Night{night}), schema.StillWindows.Frame([]schema.StillWindow{
			{Origin: r.Origin, StillPoint: schema.StillPoint{XG: 1.02, NormBeforeG: 1.02, NormAfterG: 1}},
		}))
	must(t, folder.SaveEpochs(t.Context(), "key", &output.Entry{Recording: r},
		func(yield func(*schema.Epoch, error) bool) {
			for elapsedS := int64(0); elapsedS < 50*3600; elapsedS += 5 {
				epoch := schema.Epoch{TimeS: first.Unix() + elapsedS, State: schema.Worn}
				if epoch.Values[schema.ENMO] = 30; slices.Contains([]int64{2, 3}, elapsedS/3600) {
					epoch.State = schema.Nonwear
				}
				if !yield(&epoch, nil) {
					return
				}
			}
		}))
	err := report.WritePages(t.Context(), folder.Dir, []string{id, "nobody"})
	if !errors.Is(err, report.ErrNoRecording) {
		t.Errorf("an unknown participant gave the error %v", err)
	}
	link := `href="pages/` + r.RecordingID + `.html"`
	if strings.Contains(reportOf(t, folder), link) {
		t.Error("the report links to a page that has not been drawn")
	}
	must(t, report.WritePages(t.Context(), folder.Dir, []string{id}))
	mentions(t, reportOf(t, folder), link+">../&lt;b&gt;Zoë</a>")
	page, err := os.ReadFile(folder.Path(output.PagesDir, r.RecordingID+".html"))
	must(t, err)
	mentions(t, string(page), "Saturday 26 October 2024 · 9.0 h worn · not valid",
		"Sunday 27 October 2024 · 25.0 h worn · valid",
		">Sleep period<", ">Not worn<", ">Imputed<", ">z angle<", ">Before<", ">After<", "<h1>../&lt;b&gt;Zoë")
}

func BenchmarkOneRecording(b *testing.B) {
	r, s := soundRecording("007")
	var days []schema.Day
	var nights []schema.Night
	var profile []schema.ProfilePoint
	for date := schema.DateOf(start); len(days) < 7; date++ {
		day := schema.Day{Origin: r.Origin, Date: date, Valid: true, ValidHours: 24}
		night := schema.Night{Origin: r.Origin, Date: date, Valid: true}
		day.ModerateMin = schema.Known(60.0)
		night.OnsetHour = schema.Known(23.0)
		night.WakeHour = schema.Known(31.0)
		days = append(days, day)
		nights = append(nights, night)
	}
	for _, metric := range schema.IntensityMetrics() {
		for half := range 48 {
			profile = append(profile, schema.ProfilePoint{
				Site:      r.Site,
				Metric:    metric,
				StartHour: float64(half) / 2,
				Mean:      schema.Known(float64(half)),
			})
		}
	}
	folder := folderOf(b, study.DefaultSettings(), schema.Recordings.Frame([]schema.Recording{r}),
		schema.Summaries.Frame([]schema.Summary{s}),
		schema.Days.Frame(days), schema.Nights.Frame(nights), schema.Profiles.Frame(profile))
	b.ReportAllocs()
	for b.Loop() {
		must(b, report.Write(b.Context(), folder.Dir))
	}
}
