package timeuse_test

import (
	"compress/gzip"
	"encoding/csv"
	"maps"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/daily"
	"github.com/actibeam/actibeam/transforms/internal/rhythm"
	"github.com/actibeam/actibeam/transforms/internal/wearer"
)

// The expected values in this file are those of GGIR 3.3-7 with ActCR 0.3.0, on
// a simulated week and on two real recordings, given the same epochs.

// printed is half of the last decimal that GGIR prints of minutes.
const printed = 0.0005 + 1e-9

// recording is one for which there are GGIR's results.
type recording struct {
	id, zone string
	// secondDate has the first waking. GGIR works out that night's inactivity on 15 hours alone.
	secondDate string
	track      schema.Track
}

func (r recording) path(t testing.TB, name string) string {
	if r.id == "week" {
		return testkit.Reference(filepath.Join("time-use", name))
	}
	return testkit.Shared(t, "time-use", name)
}

// ggirRow is a row of GGIR's, by the names of its columns.
type ggirRow map[string]string

// number is NaN for an empty cell.
func (r ggirRow) number(column string) float64 {
	value, err := strconv.ParseFloat(r[column], 64)
	if err != nil {
		return math.NaN()
	}
	return value
}

// rows reads the recording's rows of a file, less those that rest on a fault of GGIR's.
func (r recording) rows(t *testing.T, name string) []ggirRow {
	columns := testkit.Columns(t, r.path(t, name))
	var rows []ggirRow
	for i, id := range columns["participant_id"] {
		row := ggirRow{}
		for name, cells := range columns {
			row[name] = cells[i]
		}
		if id == r.id && row["fault"] == "" && !r.neverWorn(row) {
			rows = append(rows, row)
		}
	}
	if len(rows) == 0 {
		t.Fatalf("%s has no rows for %s", name, r.id)
	}
	return rows
}

// neverWorn reports whether a row is of a day with no wear, for which GGIR imputes all values and we give none.
func (r recording) neverWorn(row ggirRow) bool {
	if row["window"] != "segment" {
		return row["nonwear_perc_day_spt"] == "100"
	}
	date, err := time.ParseInLocation(time.DateOnly, row["calendar_date"], r.track.Zone)
	day := schema.Interval{StartS: date.Unix(), EndS: date.AddDate(0, 0, 1).Unix()}
	return err == nil && r.track.Series.Seconds(schema.Worn, day) == 0
}

func (r recording) analyse(person schema.Person, change func(*daily.Params)) daily.Result {
	p := ggirParams()
	change(&p)
	return daily.Analyse(p, person, []schema.Track{r.track})
}

func TestGGIRsEpochsGiveItsTimeUse(t *testing.T) {
	for _, r := range []recording{
		{id: "week", zone: "Europe/London", secondDate: "2024-05-07"},
		{id: "ggir2013", zone: "Europe/London", secondDate: "2013-11-15"},
		{id: "hbn", zone: "America/New_York", secondDate: "2018-01-16"},
	} {
		t.Run(r.id, func(t *testing.T) {
			r.track = wearer.Recorded(t, r.path(t, r.id+"_epochs.csv.gz"), r.zone)
			result := r.analyse(schema.Person{}, func(p *daily.Params) {
				p.TimeUse.DayTypes = append(p.TimeUse.DayTypes, schema.OnsetToOnset)
				p.TimeUse.SegmentHours = []float64{9, 15}
			})
			inMinutes := r.analyse(schema.Person{}, func(p *daily.Params) { p.TimeUse.MinuteEpochs = true })
			t.Run("days", func(t *testing.T) { r.checkDays(t, result, "ggir_windows.csv") })
			t.Run("minutes", func(t *testing.T) { r.checkDays(t, inMinutes, "ggir_windows_60s.csv") })
			t.Run("fragmentation", func(t *testing.T) { r.checkFragmentation(t, result) })
			t.Run("segments", func(t *testing.T) { r.checkSegments(t, result, "ggir_segments.csv") })
			t.Run("whole segments", func(t *testing.T) { r.checkWholeSegments(t, result) })
			t.Run("means", func(t *testing.T) { r.checkMeans(t, result) })
			t.Run("rhythms", func(t *testing.T) { r.checkRhythms(t, result, inMinutes) })
			if r.id != "week" {
				t.Run("naps", r.checkNaps)
			}
			if r.id == "ggir2013" {
				t.Run("classes", func(t *testing.T) { r.checkRuns(t, result) })
				t.Run("diary", r.checkDiarySegments)
			}
		})
	}
}

// ggirClasses gives GGIR's name for each class.
var ggirClasses = map[string]string{
	"sleep":                  "spt_sleep",
	"nap":                    "day_nap",
	"night_unworn":           "spt_wake_IN",
	"night_waking_sedentary": "spt_wake_IN",
	"night_waking_light":     "spt_wake_LIG",
	"night_waking_moderate":  "spt_wake_MOD",
	"night_waking_vigorous":  "spt_wake_VIG",
	"sedentary_unbouted":     "day_IN_unbt",
	"light_unbouted":         "day_LIG_unbt",
	"moderate_unbouted":      "day_MOD_unbt",
	"vigorous_unbouted":      "day_VIG_unbt",
	"mvpa_bouts_10":          "day_MVPA_bts_10",
	"mvpa_bouts_5_10":        "day_MVPA_bts_5_10",
	"mvpa_bouts_1_5":         "day_MVPA_bts_1_5",
	"sedentary_bouts_30":     "day_IN_bts_30",
	"sedentary_bouts_20_30":  "day_IN_bts_20_30",
	"sedentary_bouts_10_20":  "day_IN_bts_10_20",
	"light_bouts_10":         "day_LIG_bts_10",
	"light_bouts_5_10":       "day_LIG_bts_5_10",
	"light_bouts_1_5":        "day_LIG_bts_1_5",
}

// dayColumns gives GGIR's name for each column of a day.
var dayColumns = func() map[string]string {
	names := map[string]string{
		"length_min":                         "dur_day_spt_min",
		"awake_min":                          "dur_day_min",
		"sleep_period_min":                   "dur_spt_min",
		"sleep_min":                          "dur_spt_sleep_min",
		"sedentary_min":                      "dur_day_total_IN_min",
		"light_min":                          "dur_day_total_LIG_min",
		"moderate_min":                       "dur_day_total_MOD_min",
		"vigorous_min":                       "dur_day_total_VIG_min",
		"unworn_percent":                     "nonwear_perc_day_spt",
		"unworn_awake_percent":               "nonwear_perc_day",
		"unworn_sleep_period_percent":        "nonwear_perc_spt",
		"enmo_mg":                            "ACC_day_spt_mg",
		"enmo_awake_mg":                      "ACC_day_mg",
		"enmo_asleep_mg":                     "ACC_spt_mg",
		"mx_60min_mg":                        "quantile_mostactive60min_mg",
		"mx_30min_mg":                        "quantile_mostactive30min_mg",
		"intensity_gradient":                 "ig_day_spt_gradient",
		"intensity_gradient_intercept":       "ig_day_spt_intercept",
		"intensity_gradient_awake":           "ig_day_gradient",
		"intensity_gradient_awake_intercept": "ig_day_intercept",
	}
	for class, theirs := range ggirClasses {
		if strings.HasPrefix(theirs, "day_") && class != "nap" {
			names[class+"_min"] = "dur_" + theirs + "_min"
		}
		if strings.Contains(class, "_bouts_") {
			names[class+"_count"] = "Nblocks_" + theirs // Nbouts also counts a bout that another has swallowed.
		}
	}
	return names
}()

// compare holds each of our columns to GGIR's, if its file has that column.
func compare(
	t *testing.T, what string, got map[string]float64, want ggirRow, columns map[string]string, tolerance float64,
) {
	t.Helper()
	for ours, theirs := range columns {
		value, have := got[ours]
		if !have {
			t.Fatalf("there is no column %s", ours)
		}
		if _, given := want[theirs]; given && !(math.IsNaN(value) && math.IsNaN(want.number(theirs))) {
			testkit.Near(t, what+" "+ours, value, want.number(theirs), tolerance)
		}
	}
}

// eachDay finds our day for each of GGIR's, by its type and start. GGIR's dates for OO days skip and repeat.
func (r recording) eachDay(
	t *testing.T, result daily.Result, file string, check func(string, schema.TimeUseDay, ggirRow),
) {
	types := map[string]schema.DayType{
		"WW": schema.WakeToWake,
		"MM": schema.MidnightToMidnight,
		"OO": schema.OnsetToOnset,
	}
	days := rowsOf(t, result, schema.TimeUse)
	for _, want := range r.rows(t, file) {
		what := want["window"] + " " + want["calendar_date"]
		check(what, find(t, what, days, func(day schema.TimeUseDay) bool {
			if day.DayType != types[want["window"]] {
				return false
			}
			if day.DayType == schema.WakeToWake && strings.HasSuffix(file, "_60s.csv") { // It also repeats a date here.
				start := day.Start.Add(29 * time.Second).Truncate(time.Minute)
				return want["start_end_window"][:len(time.TimeOnly)] == r.clock(start) &&
					day.Date.String() >= want["calendar_date"]
			}
			if day.DayType == schema.OnsetToOnset {
				last := day.End.Add(-5 * time.Second)
				return want["start_end_window"] == r.clock(day.Start)+"-"+r.clock(last)
			}
			return day.Date.String() == want["calendar_date"]
		}), want)
	}
}

func (r recording) clock(moment time.Time) string {
	return moment.In(r.track.Zone).Format(time.TimeOnly)
}

// hasFirstNight reports whether a day that starts at a time holds some of the first night.
func (r recording) hasFirstNight(dayType schema.DayType, date schema.Date) bool {
	return dayType == schema.MidnightToMidnight && date.String() <= r.secondDate ||
		dayType == schema.OnsetToOnset && date.String() < r.secondDate
}

func without(columns map[string]string, names ...string) map[string]string {
	columns = maps.Clone(columns)
	for _, name := range names {
		delete(columns, name)
	}
	return columns
}

func (r recording) checkDays(t *testing.T, result daily.Result, file string) {
	classes := rowsOf(t, result, schema.TimeUseClasses)
	r.eachDay(t, result, file, func(what string, day schema.TimeUseDay, want ggirRow) {
		if strconv.FormatBool(day.Valid) != want["valid"] {
			t.Errorf("%s is valid: %v (%s), want %s", what, day.Valid, day.Reason, want["valid"])
		}
		firstNight := r.hasFirstNight(day.DayType, day.Date)
		compared := dayColumns
		if firstNight {
			compared = without(dayColumns, "sleep_min")
		}
		compare(t, what, numbers(schema.TimeUse, day), want, compared, printed)
		for _, class := range classes {
			theirs := ggirClasses[class.Class]
			atNight := strings.HasPrefix(theirs, "spt_")
			// GGIR takes unworn time in the night for waking.
			if class.DayType != day.DayType || class.Date != day.Date || theirs == "" ||
				class.Class == "night_unworn" ||
				atNight && (firstNight || day.NightUnwornMin.Value > 0) {
				continue
			}
			compare(t, what+" "+class.Class, numbers(schema.TimeUseClasses, class), want, map[string]string{
				"minutes": "dur_" + theirs + "_min",
				"runs":    "Nblocks_" + theirs,
				"enmo_mg": "ACC_" + theirs + "_mg",
			}, printed)
		}
	})
}

// checkFragmentation compares with GGIR on minutes, which is where its measures are sound.
func (r recording) checkFragmentation(t *testing.T, result daily.Result) {
	columns := map[string]string{
		"sedentary_to_active_probability": "TP_IN2PA",
		"sedentary_to_light_probability":  "TP_IN2LIPA",
		"sedentary_to_mvpa_probability":   "TP_IN2MVPA",
		"active_to_sedentary_probability": "TP_PA2IN",
	}
	for ours, theirs := range map[string]string{"sedentary": "IN", "active": "PA", "light": "LIPA", "mvpa": "MVPA"} {
		columns[ours+"_fragments"] = "Nfrag_" + theirs
		columns[ours+"_fragment_mean_min"] = "mean_dur_" + theirs
	}
	for ours, theirs := range map[string]string{"sedentary": "IN", "active": "PA"} {
		columns[ours+"_fragment_sd_min"] = "SD_dur_" + theirs
		columns[ours+"_fragment_cov"] = "CoV_dur_" + theirs
		columns[ours+"_fragment_gini"] = "Gini_dur_" + theirs
		columns[ours+"_fragment_alpha"] = "alpha_dur_" + theirs
		columns[ours+"_fragment_median_min"] = "x0.5_dur_" + theirs
		columns[ours+"_above_median_fraction"] = "W0.5_dur_" + theirs
	}
	for ours, theirs := range columns {
		columns[ours] = "FRAG_" + theirs + "_day"
	}
	r.eachDay(t, result, "ggir_windows_60s.csv", func(what string, day schema.TimeUseDay, want ggirRow) {
		if day.Valid {
			compare(t, what, numbers(schema.TimeUse, day), want, columns, 2e-6)
		}
	})
}

func (r recording) checkSegments(t *testing.T, result daily.Result, file string) {
	segments := rowsOf(t, result, schema.Segments)
	for _, want := range r.rows(t, file) {
		what := want["calendar_date"] + " " + want["start_end_window"]
		segment := find(t, what, segments, func(s schema.Segment) bool {
			return s.Date.String() == want["calendar_date"] &&
				r.clock(s.Start) == want["start_end_window"][:len(time.TimeOnly)]
		})
		if strconv.FormatBool(segment.Valid) != want["valid"] {
			t.Errorf("%s is valid: %v (%s), want %s", what, segment.Valid, segment.Reason, want["valid"])
		}
		columns := dayColumns
		if r.hasFirstNight(schema.MidnightToMidnight, segment.Date) {
			columns = without(columns, "sleep_min")
		}
		if segment.LengthMin.Value <= 60 { // GGIR gives a most active hour of any segment.
			columns = without(columns, "mx_60min_mg", "mx_30min_mg")
		}
		compare(t, what, numbers(schema.Segments, segment), want, columns, printed)
	}
}

func (r recording) checkDiarySegments(t *testing.T) {
	friday := schema.DateOf(time.Date(2013, 11, 15, 0, 0, 0, 0, time.UTC))
	var person schema.Person
	for date, borders := range map[schema.Date][]int{
		friday:     {0, 29400, 32402, 63000, 86400},
		friday + 3: {0, 27900, 58800, 86400},
	} {
		for i := range borders[1:] {
			segment := schema.DiarySegment{Date: date, Name: strconv.Itoa(i), StartS: borders[i], EndS: borders[i+1]}
			person.Activities = append(person.Activities, segment)
		}
	}
	r.checkSegments(t, r.analyse(person, func(*daily.Params) {}), "ggir_segments_diary.csv")
}

func (r recording) checkWholeSegments(t *testing.T, result daily.Result) {
	segments := rowsOf(t, result, schema.Segments)
	for _, want := range r.rows(t, "ggir_days.csv") {
		if want["mean_ENMO_mg_0-24hr"] == "" || want["N hours"] != "24" {
			continue
		}
		for name, suffix := range map[string]string{
			"00:00-09:00": "_0-9hr",
			"09:00-15:00": "_9-15hr",
			"15:00-24:00": "_15-24hr",
		} {
			what := want["calendar_date"] + " " + name
			segment := find(t, what, segments, func(s schema.Segment) bool {
				return s.Date.String() == want["calendar_date"] && s.Segment == name && s.DayValid
			})
			compare(t, what, numbers(schema.Segments, segment), want, map[string]string{
				"enmo_mg":               "mean_ENMO_mg" + suffix,
				"intensity_gradient":    "ig_gradient_ENMO" + suffix,
				"whole_sedentary_min":   "[0,40)_ENMO_mg" + suffix,
				"whole_light_min":       "[40,100)_ENMO_mg" + suffix,
				"whole_moderate_min":    "[100,400)_ENMO_mg" + suffix,
				"whole_vigorous_min":    "[400,8e+03)_ENMO_mg" + suffix,
				"whole_mvpa_min":        "MVPA_E5S_T100_ENMO" + suffix,
				"whole_mvpa_bout1_min":  "MVPA_E5S_B1M80%_T100_ENMO" + suffix,
				"whole_mvpa_bout5_min":  "MVPA_E5S_B5M80%_T100_ENMO" + suffix,
				"whole_mvpa_bout10_min": "MVPA_E5S_B10M80%_T100_ENMO" + suffix,
			}, printed)
		}
	}
}

// personValues returns GGIR's values for the whole recording from one of its parts.
func (r recording) personValues(t *testing.T, source string) ggirRow {
	values := ggirRow{}
	for _, row := range r.rows(t, "ggir_persons.csv") {
		if row["source"] == source {
			values[row["variable"]] = row["value"]
		}
	}
	return values
}

func (r recording) checkMeans(t *testing.T, result daily.Result) {
	means := rowsOf(t, result, schema.TimeUseMeans)
	for source, dayType := range map[string]schema.DayType{"WW": schema.WakeToWake, "MM": schema.MidnightToMidnight} {
		want := r.personValues(t, source)
		for suffix, weighting := range map[string]schema.Weighting{
			"_pla": schema.PlainMean,
			"_wei": schema.WeightedMean,
		} {
			mean := find(t, source+suffix, means, func(m schema.TimeUseMean) bool {
				return m.DayType == dayType && m.Mean == weighting
			})
			columns := map[string]string{}
			for ours, theirs := range dayColumns {
				if ours != "sleep_min" || source == "WW" {
					columns[ours] = theirs + suffix
				}
			}
			// GGIR rounds each day, and then their mean.
			compare(t, source+suffix, numbers(schema.TimeUseMeans, mean), want, columns, 2*printed)
			testkit.Near(t, source+" valid days", float64(mean.ValidDays), want.number("Nvaliddays"), 0)
			testkit.Near(t, source+" weekend days", float64(mean.ValidWeekendDays), want.number("Nvaliddays_WE"), 0)
		}
	}
}

func (r recording) checkRhythms(t *testing.T, result, inMinutes daily.Result) {
	row := rowsOf(t, result, schema.Rhythms)[0]
	got := numbers(schema.Rhythms, row)
	part2 := r.personValues(t, "part2")
	compare(t, "", got, part2, map[string]string{
		"cosinor_mesor":         "cosinor_mes",
		"cosinor_amplitude":     "cosinor_amp",
		"cosinor_peak_hour":     "cosinor_acrotime",
		"cosinor_acrophase_rad": "cosinor_acrophase",
		"cosinor_r2":            "cosinor_R2",
	}, 2e-6)
	compare(t, "", got, part2, map[string]string{
		"extended_minimum":   "cosinorExt_minimum",
		"extended_amplitude": "cosinorExt_amp",
		"extended_mesor":     "cosinorExt_MESOR",
		"extended_alpha":     "cosinorExt_alpha",
		"extended_peak_hour": "cosinorExt_acrotime",
		"extended_r2":        "cosinorExt_R2",
		"extended_up_hour":   "cosinorExt_UpMesor",
		"extended_down_hour": "cosinorExt_DownMesor",
	}, 0.005)
	testkit.NearRelative(t, "beta", row.ExtendedBeta.Value, part2.number("cosinorExt_beta"), 0.01)
	testkit.NearRelative(t, "pseudo F", row.ExtendedPseudoF.Value, part2.number("cosinorExt_F_pseudo"), 0.001)

	part6 := r.personValues(t, "part6")
	near(t, "SRI2", row.SleepRegularity, part6.number("SleepRegularityIndex2"), 0.01)
	testkit.Near(t, "pairs", float64(row.SleepRegularityPairs.Value),
		part6.number("SleepRegularityIndex2_Ndaypairs"), 0)
	near(t, "SRI1", row.RestRegularity,
		r.personValues(t, "part4").number("SleepRegularityIndex1_AD_T5A5_mn"), 2*printed)

	part6 = r.personValues(t, "part6_60s")
	near(t, "SRI2 on minutes", rowsOf(t, inMinutes, schema.Rhythms)[0].SleepRegularity,
		part6.number("SleepRegularityIndex2"), 0.01)
	r.checkFluctuation(t, row, part6)
}

// checkFluctuation gives our fluctuations GGIR's fault, which is to count the tail that fills no box.
func (r recording) checkFluctuation(t *testing.T, row schema.Rhythm, want ggirRow) {
	// The fault multiplies each fluctuation by a factor that depends only on the length of the series.
	minutes := 0
	for _, day := range r.rows(t, "ggir_windows_60s.csv") {
		if day["window"] == "WW" && max(day.number("nonwear_perc_day"), day.number("nonwear_perc_spt")) <= 100.0/3 {
			minutes += int(day.number("dur_day_spt_min"))
		}
	}
	factors := rhythm.Detrend(make([]float64, minutes))
	for i, f := range factors {
		factors[i].RMS = math.Sqrt(float64(minutes/f.Size*f.Size) / float64(minutes))
	}
	near(t, "exponent", row.DFAExponent, want.number("SSP")-factors.Exponent(0, minutes), 2e-6)
	near(t, "short exponent", row.DFAShort, want.number("SSP_short")-factors.Exponent(0, 90), 2e-6)
	near(t, "long exponent", row.DFALong, want.number("SSP_long")-factors.Exponent(120, 600), 2e-6)
	near(t, "size of the departure", row.DFAExponent, want.number("SSP")+0.0075, 0.0025)
	testkit.Near(t, "balance", rhythm.Balance(want.number("SSP")), want.number("ABI"), 1e-9)
}

func (r recording) checkNaps(t *testing.T) {
	result := r.analyse(schema.Person{}, func(p *daily.Params) {
		p.TimeUse.DetectNaps = true
		p.TimeUse.NapShortestMin = 15
		p.TimeUse.NapFromHour = 9
	})
	// GGIR leaves naps in its totals for each intensity, so only their sum with the naps can agree.
	columns := without(dayColumns, "sedentary_min", "light_min", "moderate_min", "vigorous_min")
	columns["nap_min"] = "dur_day_nap_min"
	columns["naps"] = "Nblocks_day_nap"
	r.eachDay(t, result, "ggir_naps.csv", func(what string, day schema.TimeUseDay, want ggirRow) {
		compare(t, what, numbers(schema.TimeUse, day), want, columns, printed)
		sum := day.SedentaryMin.Value + day.LightMin.Value + day.MVPAMin.Value + day.NapMin.Value
		testkit.Near(t, what+" waking parts", sum, want.number("dur_day_min"), printed)
	})
}

// checkRuns compares the class of every epoch.
func (r recording) checkRuns(t *testing.T, result daily.Result) {
	ours := map[int64]string{}
	for _, run := range rowsOf(t, result, schema.ClassRuns) {
		for timeS := run.Start.Unix(); timeS < run.End.Unix(); timeS += 5 {
			ours[timeS] = run.Class
		}
	}
	file, err := os.Open(r.path(t, "ggir2013_classes.csv.gz"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	inflated, err := gzip.NewReader(file)
	if err != nil {
		t.Fatal(err)
	}
	runs, err := csv.NewReader(inflated).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	firstWaking := dayOf(t, result, schema.WakeToWake, r.secondDate).Start.Unix()
	for _, run := range runs[1:] {
		start, _ := time.Parse(time.RFC3339, run[0])
		epochs, _ := strconv.ParseInt(run[1], 10, 64)
		for timeS := max(start.Unix(), firstWaking); timeS < start.Unix()+5*epochs; timeS += 5 {
			unworn := ours[timeS] == "night_unworn" && strings.HasPrefix(run[2], "spt_wake")
			if ggirClasses[ours[timeS]] != run[2] && !unworn {
				t.Fatalf("the epoch at %s is %s, want %s", time.Unix(timeS, 0).UTC(), ours[timeS], run[2])
			}
		}
	}
}
