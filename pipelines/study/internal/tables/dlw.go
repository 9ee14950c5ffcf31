package tables

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/schema"
)

var (
	totalEnergy    = perDay("tee")
	activityEnergy = quantity{
		{column("aee_kj_day_kg", "kJ/day/kg", "aee_kj_kg_day", "paee_kj_day_kg", "paee_kj_kg_day"), 1},
	}
	sinceDose = quantity{
		{column("hours_after_dose", "h"), 1},
		{column("minutes_after_dose", "min"), 1.0 / 60},
		{column("days_after_dose", "days"), 24},
	}

	dlwColumns = slices.Concat([]table.Column{
		table.ParticipantColumn, table.TimeColumn.Optional(), column("dose_time", ""), column("mixed_dose", ""),
		column("deuterium_permille", "‰", "deuterium", "deuterium_permil", "delta_2h", "d2h"),
		column("oxygen18_permille", "‰", "oxygen18", "oxygen18_permil", "delta_18o", "d18o"),
		column("deuterium_dose_g", "g"),
		column("deuterium_dose_ppm", "ppm"),
		column("oxygen18_dose_g", "g"),
		column("oxygen18_dose_ppm", "ppm"),
		column("start_weight_kg", "kg"), column("end_weight_kg", "kg"),
	}, totalEnergy.columns(), activityEnergy.columns(), sinceDose.columns(), dlwDateColumns)
)

// dlwRows gathers one person's rows. What concerns the whole person may stand on any of them.
type dlwRows struct {
	schema.DLW
	deuteriumG, deuteriumPPM, oxygenG, oxygenPPM schema.Float
	mixed                                        schema.Null[bool]
	dosed                                        schema.Null[schema.Stamp]
	// impliedDose is a sample's time less its hours after the dose.
	impliedDose schema.Null[schema.Stamp]
	// timed holds the samples that have a time instead of hours after the dose.
	timed []timedSample
}

type timedSample struct {
	schema.Enrichment
	time schema.Stamp
}

// ReadDLW reads a row for each person or each sample, and returns the identifiers.
// It does not judge the values: the validation leaves out a person whose values are wrong.
func (s *Study) ReadDLW(ctx context.Context, path string) ([]string, error) {
	return s.read(ctx, path, table.Spec{Name: dlwTable, Columns: dlwColumns}, func(t sheet) error {
		if err := t.checkDLWColumns(); err != nil {
			return err
		}
		var people []*schema.Person
		rows := map[*schema.Person]*dlwRows{}
		for t.Next() {
			person, firstRow := t.person()
			if rows[person] == nil {
				people = append(people, person)
				rows[person] = &dlwRows{}
			} else if t.Index("deuterium_permille") < 0 {
				t.repeatsPerson(firstRow)
				continue
			}
			t.readMeasurement(rows[person])
			t.readDates(rows[person])
			t.readSample(rows[person])
		}
		var errs []error
		for _, person := range people {
			if err := rows[person].checkTimes(); err != nil {
				errs = append(errs, fmt.Errorf("participant %s %w", person.ID, err))
			}
			person.DLW = schema.Known(rows[person].finish())
		}
		return errors.Join(errs[:min(len(errs), 100)]...)
	})
}

func (t sheet) checkDLWColumns() error {
	if t.Index("deuterium_permille") < 0 && t.Index("oxygen18_permille") < 0 {
		if t.checkHas(totalEnergy) != nil {
			return errors.New("no column is called tee_mj_day, " +
				"and there are no enrichments (deuterium_permille and oxygen18_permille) to work it out from")
		}
		return nil
	}
	var errs []error
	for _, name := range []string{
		"deuterium_permille", "oxygen18_permille", "deuterium_dose_g",
		"deuterium_dose_ppm", "oxygen18_dose_g", "oxygen18_dose_ppm",
	} {
		errs = append(errs, t.checkHas(quantity{{Column: column(name, "")}}))
	}
	if t.Index("time") < 0 || t.Index("dose_time") < 0 {
		errs = append(errs, t.checkHas(sinceDose))
	}
	return errors.Join(errs...)
}

// agree keeps a value that concerns the whole person, which their other rows must not contradict.
func agree[T comparable](t sheet, column int, given schema.Null[T], kept *schema.Null[T]) {
	switch {
	case !kept.Valid:
		*kept = given
	case given.Valid && given != *kept:
		t.Problem(column, "differs from the value in an earlier row of this participant: give each dose its own visit")
	}
}

func (t sheet) readMeasurement(rows *dlwRows) {
	tee, at := totalEnergy.value(t)
	agree(t, at, tee, &rows.TEEMJDay)
	for _, number := range []struct {
		name string
		kept *schema.Float
	}{
		{"aee_kj_day_kg", &rows.AEEKJDayKg},
		{"start_weight_kg", &rows.StartWeightKg},
		{"end_weight_kg", &rows.EndWeightKg},
		{"deuterium_dose_g", &rows.deuteriumG}, {"deuterium_dose_ppm", &rows.deuteriumPPM},
		{"oxygen18_dose_g", &rows.oxygenG}, {"oxygen18_dose_ppm", &rows.oxygenPPM},
	} {
		at := t.Index(number.name)
		agree(t, at, t.Float(at), number.kept)
	}
	agree(t, t.Index("mixed_dose"), t.Bool(t.Index("mixed_dose")), &rows.mixed)
	agree(t, t.Index("dose_time"), t.Stamp(t.Index("dose_time")), &rows.dosed)
}

func (t sheet) readSample(rows *dlwRows) {
	sample := schema.Enrichment{
		DeuteriumPerMille: t.optional("deuterium_permille"),
		Oxygen18PerMille:  t.optional("oxygen18_permille"),
	}
	if !sample.DeuteriumPerMille.Valid && !sample.Oxygen18PerMille.Valid {
		return
	}
	at, _ := sinceDose.inRow(t)
	if t.Missing(at) && t.Index("time") >= 0 {
		at = t.Index("time")
	}
	switch word := cell.Key(t.Text(at)); {
	case word == "baseline" || word == "predose":
		rows.add(sample)
	case !t.Require(at):
	case at == t.Index("time"):
		if taken := t.Stamp(at); taken.Valid {
			rows.timed = append(rows.timed, timedSample{sample, taken.Value})
		}
	default:
		hours, _ := sinceDose.value(t)
		sample.HoursAfterDose = hours.Value
		rows.add(sample)
		if taken := t.SpareStamp(t.Index("time")); taken.Valid && hours.Value > 0 {
			taken.Value.Ns -= int64(hours.Value * hourS * 1e9)
			rows.impliedDose = taken
		}
	}
}

func (r *dlwRows) add(sample schema.Enrichment) {
	if sample.HoursAfterDose <= 0 {
		r.Baselines = append(r.Baselines, sample)
	} else {
		r.Samples = append(r.Samples, sample)
	}
}

// checkTimes refuses samples whose hours after the dose cannot be worked out. Its error follows the participant.
func (r *dlwRows) checkTimes() error {
	for _, sample := range r.timed {
		switch {
		case !r.dosed.Valid:
			return errors.New("has samples with a time, but no dose_time")
		case sample.time.Absolute != r.dosed.Value.Absolute:
			return errors.New("has a sample whose time is not written like the dose_time: " +
				"give both a UTC offset, or neither")
		}
	}
	return nil
}

// finish returns the measurement, with its samples in order of time.
func (r *dlwRows) finish() schema.DLW {
	for _, sample := range r.timed {
		sample.HoursAfterDose = float64(sample.time.Ns-r.dosed.Value.Ns) / (hourS * 1e9)
		r.add(sample.Enrichment)
	}
	r.Start = r.start()
	r.TimesRestart = timesRestart(r.Samples)
	for _, samples := range [][]schema.Enrichment{r.Baselines, r.Samples} {
		slices.SortStableFunc(samples, func(a, b schema.Enrichment) int {
			return cmp.Compare(a.HoursAfterDose, b.HoursAfterDose)
		})
	}
	r.Deuterium = dose(r.deuteriumG, r.deuteriumPPM)
	r.Oxygen18 = dose(r.oxygenG, r.oxygenPPM)
	r.MixedDose = r.mixed.Value
	return r.DLW
}

func dose(massG, ppm schema.Float) schema.Null[schema.Dose] {
	if !massG.Valid || !ppm.Valid {
		return schema.Null[schema.Dose]{}
	}
	return schema.Known(schema.Dose{MassG: massG.Value, EnrichmentPPM: ppm.Value})
}
