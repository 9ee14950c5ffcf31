package simulate

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"time"

	"github.com/actibeam/actibeam/internal/simulate/devicefile"
	"github.com/actibeam/actibeam/schema"
)

// DemoDominantSlope and DemoThighSlope are the demo's true ENMO at those sites,
// over the non-dominant wrist's. Each adult's own differs by a few percent.
const (
	DemoDominantSlope = 1.12
	DemoThighSlope    = 0.8
)

const (
	demoAdults   = 10
	demoChildren = 10
	demoZone     = "Europe/London"

	demoSettings = `timezone: ` + demoZone + `

# Recordings are short and slow, to keep the demo small.
days:
  min_valid_days: 2

# Segments of the day, naps, and a reviewer's table.
time_use:
  segment_hours: [9, 17]
  detect_naps: true
  nap_shortest_min: 10
corrections: ` + demoCorrectionsFile + `

# Equations and cut-points as a pilot study might have left them.
saved_equations: ` + demoEquationsFile + `
activity:
  own_cutpoints:
    - {name: pilot, site: wrist_dominant, light_mg: 50, moderate_mg: 112, vigorous_mg: 480}
    - {name: pilot, site: thigh, light_mg: 35, moderate_mg: 80, vigorous_mg: 380}

harmonisation:
  metrics: [enmo, lfenmo, mad, hpfvm, counts_vm]
  apply_own_maps: true
  imputation: {draws: 5}
  join:
    correct_clocks: true
    exclude_flagged: true
  search:
    metrics: [enmo]
`
	demoEquationsFile   = "pilot_equations.csv"
	demoCorrectionsFile = "corrections.csv"
)

// DemoPages lists the participants of the demo whose recordings are most worth drawing.
func DemoPages() []string { return []string{"A01", "A02", "A03", "A08", "B02", "C04"} }

// Demo writes a small study of all three papers into dir, to be run from its [StudyFile].
//
// Adults wear both wrists and the thigh for two days, and most drink doubly
// labelled water. Other adults wear one wrist at two visits. Children wear one
// wrist in a laboratory. Several things go wrong on purpose, but every file can be read.
//
// The adults take 10,000 to 40,000 steps a day, far more than real people do. The counts are true
// to the simulation, in which light activity is a steady walk and is never housework.
func Demo(ctx context.Context, dir string) error {
	zone, err := schema.LoadZone(demoZone)
	if err != nil {
		return err
	}
	demo := demoStudy{Study{Settings: demoSettings}, zone, newRandom(1, "demo")}
	for i := range demoAdults {
		demo.addAdult(i)
	}
	for i := range demoChildren {
		demo.addChild(i)
	}
	demo.addFaults()
	for i := range demoReturners {
		demo.addReturner(i)
	}
	if err := demo.Write(ctx, dir); err != nil {
		return err
	}
	quiet := demo.adultRoutine(0).Start.Add(12 * time.Hour)
	corrections := fmt.Appendf(nil, "participant_id,site,action,start,end,note\nA01,%s,worn,%s,%s,seen to be worn\n",
		schema.WristNondominant, quiet.Format(time.RFC3339), quiet.Add(time.Hour).Format(time.RFC3339))
	if err := os.WriteFile(filepath.Join(dir, demoCorrectionsFile), corrections, 0o666); err != nil {
		return err
	}
	equations := fmt.Appendf(nil, "metric,from_site,to_site,intercept,slope\nenmo,%s,%s,0,%g\n",
		schema.WristNondominant, schema.WristDominant, DemoDominantSlope)
	return os.WriteFile(filepath.Join(dir, demoEquationsFile), equations, 0o666)
}

type demoStudy struct {
	Study
	zone   *time.Location
	random *rand.Rand
}

// about draws a measurement near x, to one decimal.
func (d *demoStudy) about(x, relativeSD float64) float64 {
	return math.Round(10*x*scatter(d.random, relativeSD)) / 10
}

func (d *demoStudy) addPerson(id string, i int, ageYears, heightCm, bmi float64) *schema.Person {
	person := schema.Person{ID: id, AgeYears: schema.Known(ageYears), Sex: schema.Female, DominantHand: schema.Right}
	if i%2 == 1 {
		person.Sex = schema.Male
		heightCm *= 1.06
	}
	if i%4 == 2 {
		person.DominantHand = schema.Left
	}
	person.HeightCm = schema.Known(d.about(heightCm, 0.03))
	person.WeightKg = schema.Known(d.about(bmi*person.HeightCm.Value*person.HeightCm.Value/1e4, 0.1))
	d.People = append(d.People, person)
	return &d.People[len(d.People)-1]
}

func (d *demoStudy) addFile(
	id string, site schema.Site, wearer *Wearer, format devicefile.Format, rateHz float64,
) *File {
	number := len(d.Files) + 1
	device := TypicalDevice(format, rateHz, uint32(41000+number))
	device.Site = site
	device.SubjectCode = id
	device.IdleSleep = format == devicefile.GT3X
	d.Files = append(d.Files, File{
		Path: fmt.Sprintf("raw/%s_%s.%s", id, site, format), ParticipantID: id,
		Recording: Recording{Seed: uint64(number), Wearer: wearer, Device: device},
	})
	return &d.Files[len(d.Files)-1]
}

// adultRoutine runs from 07:00 to the second midnight, which gives two valid days.
// The first adult goes on for two more.
func (d *demoStudy) adultRoutine(i int) Routine {
	routine := Routine{
		Seed: uint64(100 + i), Start: time.Date(2024, time.May, 9+i, 7, 0, 0, 0, d.zone), Length: 41 * time.Hour,
		Bedtime:     time.Duration(d.about(23.1, 0.015) * float64(time.Hour)),
		SleepLength: time.Duration(d.about(7.4, 0.05) * float64(time.Hour)),
		Vigour:      0.3 + 0.9*float64(i*2%5),
		Awakenings:  1 + i%3,
		Activity:    0.3 + 0.13*float64((i*3+4)%demoAdults),
	}
	if i == 0 {
		routine.Length += 48 * time.Hour
	}
	return routine
}

func (d *demoStudy) addAdult(i int) {
	person := d.addPerson(fmt.Sprintf("A%02d", i+1), i, float64(42+(i*7)%23), 165, 26)
	wearer := FreeLiving(d.adultRoutine(i))
	if i%5 != 4 {
		person.Diary = wearer.Diary(12 * time.Minute)
	}
	if i >= 4 {
		d.addDLW(person, wearer, i%2 == 0)
	}
	format := devicefile.CWA
	rateHz := 12.5
	if i == 3 {
		format = devicefile.GT3X
		rateHz = 30
	}
	sample := schema.CalibrationSample
	if i%3 == 0 {
		sample = schema.ValidationSample
	}
	for _, at := range []struct {
		site           schema.Site
		slope, scatter float64
	}{
		{schema.WristNondominant, 1, 0},
		{schema.WristDominant, DemoDominantSlope, 0.2},
		{schema.Thigh, DemoThighSlope, 0.55},
	} {
		file := d.addFile(person.ID, at.site, wearer, format, rateHz)
		file.Sample = sample
		file.Slope = at.slope * scatter(d.random, at.scatter/5)
		file.Scatter = at.scatter
	}
}

// addDLW gives energy that the wrist explains only in part, as a result or as enrichments.
func (d *demoStudy) addDLW(person *schema.Person, wearer *Wearer, enrichments bool) {
	weightKg := person.WeightKg.Value
	restMJDay := d.about(2.3+0.056*weightKg, 0.04)
	person.FatMassKg = schema.Known(d.about(0.3*weightKg, 0.15))
	person.MeasuredREEMJDay = []float64{d.about(restMJDay, 0.03), d.about(restMJDay, 0.03)}
	person.Diet = schema.Known(schema.Diet{
		ProteinShare: 0.17, FatShare: 0.35, CarbohydrateShare: 0.45, AlcoholShare: 0.03,
	})
	teeMJDay := d.about(wearer.TEEMJDay(weightKg, restMJDay), 0.045)
	person.DLW = schema.Known(schema.DLW{TEEMJDay: schema.Known(teeMJDay)})
	if enrichments {
		person.DLW = schema.Known(Doses(teeMJDay, weightKg))
	}
}

func (d *demoStudy) addChild(i int) {
	ageYears := float64(7 + i%5)
	person := d.addPerson(fmt.Sprintf("C%02d", i+1), i, ageYears, 80+5.5*ageYears, 17)
	restMJDay := d.about(2.6+0.075*person.WeightKg.Value, 0.05)
	var wearer *Wearer
	wearer, person.Breaths = Laboratory(Visit{
		Seed: uint64(200 + i), Start: time.Date(2024, time.June, 3+i%5, 10+4*(i/5), 0, 0, 0, d.zone),
		Tasks: Tasks(), RestMJDay: restMJDay, Scatter: 0.16,
		Unposed: person.ID == "C04", // so that the device cannot be calibrated
	})
	d.addFile(person.ID, schema.WristNondominant, wearer, devicefile.BIN, 40)
}
