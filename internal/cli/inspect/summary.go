package inspect

import (
	"context"
	"time"

	"github.com/actibeam/actibeam/schema"
)

// clockTime is a time on the device's clock, in nanoseconds. It is shown to the millisecond, with no zone.
type clockTime int64

func (t clockTime) String() string {
	return time.Unix(0, int64(t)).UTC().Round(time.Millisecond).Format("2006-01-02T15:04:05.000")
}

func (t clockTime) MarshalText() ([]byte, error) { return []byte(t.String()), nil }

// summary is what is in a file, as --json prints it.
type summary struct {
	Format        string                 `json:"format"`
	Maker         schema.Maker           `json:"device_maker"`
	Model         string                 `json:"device_model"`
	Serial        string                 `json:"device_serial"`
	Firmware      string                 `json:"device_firmware"`
	SubjectCode   string                 `json:"subject_code"`
	Site          schema.Site            `json:"site"`
	RateHz        float64                `json:"rate_hz"`
	RangeG        schema.Float           `json:"range_g"`
	ClockOffsetS  schema.Null[int]       `json:"clock_offset_s"`
	WearerOffsetS schema.Null[int]       `json:"wearer_offset_s"`
	Configured    schema.Null[clockTime] `json:"configured_time"`

	Samples          int64        `json:"samples"`
	First            clockTime    `json:"first_time"`
	Last             clockTime    `json:"last_time"`
	MeasuredRateHz   float64      `json:"measured_rate_hz"`
	FirstSampleG     [3]float64   `json:"first_sample_g"`
	MeanG            [3]float64   `json:"mean_g"`
	MeanTemperatureC schema.Float `json:"mean_temperature_c"`
	// GapsOver1S counts the places where two samples in a row are more than a second apart.
	GapsOver1S int `json:"gaps_over_1s"`

	// Notices name the columns of a table of samples that are not read.
	Notices []string `json:"notices,omitempty"`

	Quality quality `json:"quality"`
	Runs    []run   `json:"runs"`
	Gaps    []gap   `json:"gaps"`

	given, withTemperature int64
	sumG                   [3]float64
	sumC, sampledS         float64
}

type quality struct {
	Units      int64    `json:"blocks"`
	Damaged    int64    `json:"blocks_damaged"`
	Duplicates int64    `json:"blocks_duplicated"`
	Backdated  int64    `json:"blocks_backdated"`
	Truncated  bool     `json:"truncated"`
	Warnings   []string `json:"warnings"`
}

type run struct {
	First   clockTime `json:"first_time"`
	Last    clockTime `json:"last_time"`
	Samples int64     `json:"samples"`
}

type gap struct {
	Start   clockTime       `json:"start_time"`
	End     clockTime       `json:"end_time"`
	Seconds float64         `json:"duration_s"`
	Cause   schema.GapCause `json:"cause"`
}

func summarise(ctx context.Context, decoder schema.Decoder) (*summary, error) {
	h := decoder.Header()
	s := &summary{
		Format:        h.Format,
		Maker:         h.Maker,
		Model:         h.Model,
		Serial:        h.Serial,
		Firmware:      h.Firmware,
		SubjectCode:   h.SubjectCode,
		Site:          h.Site,
		RateHz:        h.RateHz,
		RangeG:        h.RangeG,
		ClockOffsetS:  h.ClockOffsetS,
		WearerOffsetS: h.WearerOffsetS,
		Gaps:          []gap{},
		Configured:    schema.Null[clockTime]{Value: clockTime(h.ConfiguredNs.Value), Valid: h.ConfiguredNs.Valid},
	}
	q, err := decoder.Decode(ctx, s)
	if err != nil {
		return nil, err
	}
	s.Samples = q.Samples
	s.Quality = quality{q.Units, q.Damaged, q.Duplicates, q.Backdated, q.Truncated, append([]string{}, q.Warnings...)}
	for axis, sum := range s.sumG {
		s.MeanG[axis] = sum / float64(s.given)
	}
	s.MeasuredRateHz = float64(s.given) / s.sampledS
	s.MeanTemperatureC = schema.Finite(s.sumC / float64(s.withTemperature))
	return s, nil
}

func (s *summary) Block(b *schema.Block) error {
	start := clockTime(b.StartNs)
	n := len(b.Samples)
	if s.given == 0 {
		s.First = start
		s.FirstSampleG = [3]float64(b.Samples[0][:3])
	} else if start-s.Last > clockTime(time.Second) {
		s.GapsOver1S++
	}
	if b.StartsRun || len(s.Runs) == 0 {
		s.Runs = append(s.Runs, run{First: start})
	}
	s.Last = clockTime(b.TimeNs(n - 1))
	s.given += int64(n)
	s.sampledS += float64(n) * b.PeriodNs / 1e9
	current := &s.Runs[len(s.Runs)-1]
	current.Last = s.Last
	current.Samples += int64(n)
	var x, y, z float64
	for i := range b.Samples {
		v := &b.Samples[i]
		x += v[0]
		y += v[1]
		z += v[2]
	}
	s.sumG = [3]float64{s.sumG[0] + x, s.sumG[1] + y, s.sumG[2] + z}
	if c := schema.Finite(b.TemperatureC); c.Valid {
		s.sumC += c.Value * float64(n)
		s.withTemperature += int64(n)
	}
	return nil
}

func (s *summary) Gap(g schema.Gap) error {
	s.Gaps = append(s.Gaps, gap{clockTime(g.StartNs), clockTime(g.EndNs), float64(g.EndNs-g.StartNs) / 1e9, g.Cause})
	return nil
}
