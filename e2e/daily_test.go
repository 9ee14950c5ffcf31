package e2e

import (
	"fmt"
	"math"
	"path/filepath"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/simulate"
	"github.com/actibeam/actibeam/internal/simulate/devicefile"
	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
)

// The expected values are those of GGIR 3.3-7 on the same file.
func TestDailyWeekAgreesWithGGIR(t *testing.T) {
	t.Parallel()
	ggir := func(name string) string { return "read_csv(" + quoted(testkit.Reference(name)) + ") g" }
	days := " FROM days FULL JOIN " + ggir("week_ggir_days.csv") + " ON date = calendar_date"
	nights := " FROM nights FULL JOIN " + ggir("week_ggir_nights.csv") + " ON date = calendar_date"
	db := openOutput(t, weekOutput(t))

	db.want(`SELECT count(*), count_if(valid = ("mean_ENMO_mg_0-24hr" IS NOT NULL)), count_if(valid)`+days, "8|8|6")
	enmoMg := db.number(`SELECT max(abs(enmo_mg - "mean_ENMO_mg_0-24hr"))` + days)
	testkit.Near(t, "the largest difference in a day's ENMO", enmoMg, 0, 0.3)

	db.want("SELECT count(*), count_if(valid AND source = 'hdcza' AND guider = 'HDCZA')"+nights, "7|7")
	const printedS = 0.0005 * 3600 // GGIR prints hours to three decimals
	sleepS := db.number(
		`SELECT max(greatest(abs(epoch(onset) - epoch(date) - 3600 * sleeponset),
			abs(epoch(wake) - epoch(date) - 3600 * wakeup)))` + nights)
	testkit.Near(t, "the largest difference in onset or wake", sleepS, 0, printedS)
	t.Logf("ENMO is within %.2f mg, and sleep within %.0f s", enmoMg, sleepS)

	db.want("SELECT included, site_assumed, analysed_as, ree_mj_day FROM summaries", "true|true|wrist_nondominant|NULL")
	db.want("SELECT metric, model, aee_kj_day_kg > 0, tee_mj_day FROM energy ORDER BY ALL",
		"enmo|linear|true|NULL", "enmo|quadratic|true|NULL", "hpfvm|quadratic|true|NULL")

	// All but three hours of the week were worn, so the diurnal adjustment changes little.
	plain := db.number(
		`SELECT 1.44 * avg(-10.58 + 1.1176 * enmo_mg + 2.9418 * sqrt(enmo_mg) - 0.00059277 * enmo_mg ^ 2)
			FROM epochs WHERE state = 'worn'`)
	testkit.NearRelative(t, "activity energy",
		db.number("SELECT aee_kj_day_kg FROM energy WHERE metric = 'enmo' AND model = 'quadratic'"), plain, 0.02)
}

// dailyStudy simulates the awkward recordings, all worn in London.
func dailyStudy(t *testing.T) (studyFile string, wearers map[string]*simulate.Wearer) {
	t.Helper()
	london, err := schema.LoadZone("Europe/London")
	if err != nil {
		t.Fatal(err)
	}
	study := simulate.Study{Settings: `timezone: Europe/London
days: {min_valid_days: 1}
energy:
  harmonisations: [{site: hip, metric: enmo, intercept: 0, slope: 2}]
`}
	wearers = map[string]*simulate.Wearer{}
	add := func(id string, month time.Month, day, hour, hours int, recordings ...simulate.Recording) {
		seed := uint64(len(wearers) + 1)
		w := simulate.FreeLiving(simulate.Routine{
			Seed:   seed,
			Start:  time.Date(2024, month, day, hour, 0, 0, 0, london),
			Length: time.Duration(hours) * time.Hour,
		})
		wearers[id] = w
		for _, r := range recordings {
			r.Seed = seed
			r.Wearer = w
			r.Format = devicefile.GT3X
			r.RateHz = 30
			r.NoiseMg = 3
			study.Files = append(study.Files,
				simulate.File{Path: fmt.Sprint(id, "_", r.Site, ".gt3x"), ParticipantID: id, Recording: r})
		}
	}
	at := func(site schema.Site, slope float64, nonwear ...schema.Interval) simulate.Recording {
		return simulate.Recording{
			Device:  simulate.Device{Setup: devicefile.Setup{Site: site}},
			Slope:   slope,
			Nonwear: nonwear,
		}
	}
	wrist := at(schema.WristNondominant, 1)
	add("spring", time.March, 30, 12, 36, wrist, at(schema.Hip, 0.5))
	add("autumn", time.October, 26, 12, 38, wrist)
	add("midnight", time.May, 6, 0, 34, wrist)
	add("short", time.May, 6, 14, 1, wrist)
	add("unworn", time.May, 6, 20, 8, at(schema.WristNondominant, 1, schema.Interval{EndS: math.MaxInt32}))

	// The diary's first night, in which the recording starts, has no bed time.
	diary := wearers["midnight"].Diary(0)
	diary = append([]schema.DiaryNight{{Date: diary[0].Date - 1, WakeS: schema.Known(31 * 3600)}}, diary...)
	study.People = []schema.Person{
		{
			ID:       "spring",
			AgeYears: schema.Known(50.0),
			Sex:      schema.Male,
			HeightCm: schema.Known(178.0),
			WeightKg: schema.Known(80.0),
		},
		{ID: "midnight", Diary: diary},
	}
	return writeSimulated(t, study), wearers
}

func TestDailyAwkwardRecordings(t *testing.T) {
	t.Parallel()
	studyFile, wearers := dailyStudy(t)
	out := filepath.Join(t.TempDir(), "out")
	cmd := command(t, "run", "--study", studyFile, "--out", out)
	cmd.Env = append(cmd.Env, "TZ=Pacific/Auckland") // the computer's zone must change nothing
	finish(t, 0, cmd)
	db := openOutput(t, out)

	db.want(
		`SELECT participant_id, date, round(hours, 2), round(valid_hours, 2), valid, enmo_mg IS NOT NULL
			FROM days WHERE site != 'hip' ORDER BY ALL`,
		"autumn|2024-10-26|12.0|12.0|false|true", "autumn|2024-10-27|25.0|25.0|true|true",
		"autumn|2024-10-28|1.0|1.0|false|true",
		"midnight|2024-05-06|24.0|24.0|true|true", "midnight|2024-05-07|10.0|10.0|false|true",
		"short|2024-05-06|1.0|1.0|false|true",
		"spring|2024-03-30|12.0|12.0|false|true", "spring|2024-03-31|23.0|23.0|true|true",
		"spring|2024-04-01|1.0|1.0|false|true",
		"unworn|2024-05-06|4.0|0.0|false|false", "unworn|2024-05-07|4.0|0.0|false|false")
	db.want("SELECT bool_and(abs(sedentary_min + light_min + moderate_min + vigorous_min - 60 * hours) < 0.1) "+
		"FROM days WHERE valid_hours > 0", "true")
	db.want("SELECT participant_id, included, reason IS NULL, enmo_mg IS NULL, round(ree_mj_day, 4) FROM summaries "+
		"WHERE site != 'hip' ORDER BY ALL",
		"autumn|true|true|false|NULL", "midnight|true|true|false|NULL", "short|false|false|false|NULL",
		"spring|true|true|false|7.2568", "unworn|false|false|true|NULL")

	db.want("SELECT participant_id, site, date, source, from_site FROM nights WHERE valid ORDER BY ALL",
		"autumn|wrist_nondominant|2024-10-26|hdcza|wrist_nondominant",
		"midnight|wrist_nondominant|2024-05-06|diary|wrist_nondominant",
		"spring|hip|2024-03-30|hdcza|wrist_nondominant", "spring|wrist_nondominant|2024-03-30|hdcza|wrist_nondominant")
	db.want("SELECT participant_id, source, valid FROM nights "+
		"WHERE date = '2024-05-05' OR participant_id IN ('short', 'unworn')", "midnight|hdcza|false")
	for id, night := range map[string]int{"spring": 0, "autumn": 0, "midnight": 1} {
		truth := wearers[id].Sleep[night]
		got := db.numbers("SELECT DISTINCT epoch(onset), epoch(wake), 3600 * sleep_period_hours FROM nights " +
			"WHERE valid AND participant_id = " + quoted(id))
		for i, want := range []int64{truth.StartS, truth.EndS, truth.Seconds()} {
			testkit.Near(t, id+"'s onset, wake or period", got[i], float64(want), 300)
		}
	}
	db.want("SELECT event, participants, abs(mean_difference_min) < 5, ci_lower_min FROM diary_agreement ORDER BY ALL",
		"onset|1|true|NULL", "wake|1|true|NULL")

	db.want(`SELECT site, equations, abs(tee_mj_day - (aee_kj_day_kg * 0.08 + 7.2568) / 0.9) < 1e-9
		FROM energy WHERE participant_id = 'spring' AND metric = 'enmo' AND model = 'linear' ORDER BY ALL`,
		"hip|supplied|true", "wrist_nondominant|published|true")
}
