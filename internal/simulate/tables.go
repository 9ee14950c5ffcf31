package simulate

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/actibeam/actibeam/schema"
)

// personTables are the input tables that are made of what is known of each person.
var personTables = []struct {
	name, columns string
	rows          func(schema.Person) [][]string
}{
	{"participants", "visit age sex height_cm weight_kg handedness fat_mass_kg ree_mj_day ree_2_mj_day ree_3_mj_day " +
		"protein_energy_pct fat_energy_pct carbohydrate_energy_pct alcohol_energy_pct " +
		"energy_intake_mj_day", participantRows},
	{"diary", "date bed_time wake_time", diaryRows},
	{"calorimetry", "time vo2_l_min vco2_l_min activity visit", breathRows},
	{"dlw", "tee_mj_day aee_kj_day_kg hours_after_dose deuterium_permille oxygen18_permille " +
		"deuterium_dose_g deuterium_dose_ppm oxygen18_dose_g oxygen18_dose_ppm", dlwRows},
}

func (s Study) writeTables(dir string) error {
	settings := "# A simulated study: nobody wore these devices.\n"
	write := func(name string, rows [][]string) error {
		if len(rows) == 1 {
			return nil
		}
		settings += fmt.Sprintf("%s: %[1]s.csv\n", name)
		var text bytes.Buffer
		if err := csv.NewWriter(&text).WriteAll(rows); err != nil {
			return err
		}
		return os.WriteFile(filepath.Join(dir, name+".csv"), text.Bytes(), 0o666)
	}
	if err := write("manifest", manifestRows(s.Files)); err != nil {
		return err
	}
	for _, table := range personTables {
		rows := [][]string{strings.Fields("participant_id " + table.columns)}
		for _, person := range s.People {
			for _, cells := range table.rows(person) {
				row := make([]string, len(rows[0]))
				row[0] = person.ID
				copy(row[1:], cells)
				rows = append(rows, row)
			}
		}
		if err := write(table.name, withoutIfEmpty(rows, "visit")); err != nil {
			return err
		}
	}
	return os.WriteFile(filepath.Join(dir, StudyFile), []byte(settings+s.Settings), 0o666)
}

func manifestRows(files []File) [][]string {
	local := func(t time.Time) string {
		if t.IsZero() {
			return ""
		}
		return t.Format("2006-01-02 15:04")
	}
	rows := [][]string{{"path", "participant_id", "site", "timezone", "sample", "visit", "wear_start", "wear_end"}}
	for _, file := range files {
		rows = append(rows, []string{
			file.Path, file.ParticipantID, string(file.Site), file.Wearer.Zone.String(), string(file.Sample),
			file.Visit, local(file.WearStart), local(file.WearEnd),
		})
	}
	return withoutIfEmpty(rows, "sample", "visit", "wear_start", "wear_end")
}

// withoutIfEmpty drops those of the named columns that have nothing under their heading.
func withoutIfEmpty(rows [][]string, names ...string) [][]string {
	for _, name := range names {
		column := slices.Index(rows[0], name)
		if column < 0 || slices.ContainsFunc(rows[1:], func(row []string) bool { return row[column] != "" }) {
			continue
		}
		for i, row := range rows {
			rows[i] = slices.Delete(row, column, column+1)
		}
	}
	return rows
}

func digits(x float64) string { return strconv.FormatFloat(x, 'g', 7, 64) }

func optional(x schema.Float) string {
	if !x.Valid {
		return ""
	}
	return digits(x.Value)
}

func participantRows(p schema.Person) [][]string {
	var visits [3]string
	for i, mjDay := range p.MeasuredREEMJDay {
		visits[i] = digits(mjDay)
	}
	row := append([]string{p.Visit, optional(p.AgeYears), string(p.Sex), optional(p.HeightCm), optional(p.WeightKg),
		string(p.DominantHand), optional(p.FatMassKg)}, visits[:]...)
	if diet := p.Diet.Value; p.Diet.Valid {
		row = append(row, digits(100*diet.ProteinShare), digits(100*diet.FatShare), digits(100*diet.CarbohydrateShare),
			digits(100*diet.AlcoholShare), optional(diet.IntakeMJDay))
	}
	return [][]string{row}
}

func diaryRows(p schema.Person) (rows [][]string) {
	clock := func(seconds schema.Null[int]) string {
		if !seconds.Valid {
			return ""
		}
		return time.Unix(int64(seconds.Value), 0).UTC().Format("15:04")
	}
	for _, night := range p.Diary {
		rows = append(rows, []string{night.Date.String(), clock(night.BedS), clock(night.WakeS)})
	}
	return rows
}

func breathRows(p schema.Person) (rows [][]string) {
	for _, breath := range p.Breaths {
		layout := "2006-01-02T15:04:05.000"
		if breath.Time.Absolute {
			layout += "Z07:00"
		}
		rows = append(rows, []string{
			breath.Time.In(time.UTC).Format(layout),
			digits(breath.VO2LMin), digits(breath.VCO2LMin), breath.Activity, breath.Visit,
		})
	}
	return rows
}

func dlwRows(p schema.Person) (rows [][]string) {
	dlw := p.DLW.Value
	if dlw.TEEMJDay.Valid || dlw.AEEKJDayKg.Valid {
		return [][]string{{optional(dlw.TEEMJDay), optional(dlw.AEEKJDayKg)}}
	}
	for _, samples := range [][]schema.Enrichment{dlw.Baselines, dlw.Samples} {
		for _, sample := range samples {
			rows = append(rows, []string{"", "", digits(sample.HoursAfterDose),
				optional(sample.DeuteriumPerMille), optional(sample.Oxygen18PerMille),
				digits(dlw.Deuterium.Value.MassG), digits(dlw.Deuterium.Value.EnrichmentPPM),
				digits(dlw.Oxygen18.Value.MassG), digits(dlw.Oxygen18.Value.EnrichmentPPM)})
		}
	}
	return rows
}
