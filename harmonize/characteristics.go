package harmonize

import (
	"cmp"
	"maps"
	"slices"

	"github.com/actibeam/actibeam/internal/gather"
	"github.com/actibeam/actibeam/internal/traits"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/agreement"
)

// bodyTraits are the variables that describe a person, in the order of Table 2 of Migueles et al. 2019.
var bodyTraits = [...]struct {
	name string
	of   func(body) schema.Float
}{
	{"age_years", func(b body) schema.Float { return b.AgeYears }},
	{"weight_kg", func(b body) schema.Float { return b.WeightKg }},
	{"height_cm", func(b body) schema.Float { return b.HeightCm }},
	{"bmi_kg_m2", func(b body) schema.Float { return traits.BMI(b.HeightCm, b.WeightKg) }},
}

// sexes are the columns of that table. The first is everybody.
var sexes = [...]schema.Sex{"", schema.Female, schema.Male}

// valueRange holds the least and the greatest of some known values.
type valueRange struct{ Min, Max schema.Float }

func (r *valueRange) add(values ...schema.Float) {
	for _, value := range values {
		if value.Valid {
			r.Min = schema.Known(min(value.Value, r.Min.Or(value.Value)))
			r.Max = schema.Known(max(value.Value, r.Max.Or(value.Value)))
		}
	}
}

// spread summarises the known values of a variable.
type spread struct {
	sample agreement.Sample
	limits valueRange
}

func (s *spread) add(value schema.Float) {
	if value.Valid {
		s.sample.Add(value.Value)
		s.limits.add(value)
	}
}

func (s *spread) named(variable string) schema.Spread {
	return schema.Spread{
		Variable: variable,
		N:        int(s.sample.N),
		Mean:     s.sample.Mean(),
		SD:       s.sample.SD(),
		Min:      s.limits.Min,
		Max:      s.limits.Max,
	}
}

// characteristics describes one sample.
type characteristics struct {
	people  [len(sexes)]int
	traits  [len(sexes)][len(bodyTraits)]spread
	signals map[signal]*[periodCount]struct{ mean, wornHours spread }
}

func (c *characteristics) add(p *meansPortion) {
	for i, sex := range sexes {
		if sex != "" && sex != p.Body.Sex {
			continue
		}
		c.people[i]++
		for j, trait := range bodyTraits {
			c.traits[i][j].add(trait.of(p.Body))
		}
	}
	if c.signals == nil {
		c.signals = map[signal]*[periodCount]struct{ mean, wornHours spread }{}
	}
	for i := range p.Signals {
		periods := gather.Entry(c.signals, p.Signals[i].Signal)
		for period := range periods {
			periods[period].mean.add(p.Signals[i].Means[period])
			periods[period].wornHours.add(p.Signals[i].WornHours[period])
		}
	}
}

// rows has none for a variable that nobody has.
func (c *characteristics) rows(sample schema.Sample) []schema.SiteCharacteristic {
	var rows []schema.SiteCharacteristic
	for i, sex := range sexes {
		row := schema.SiteCharacteristic{Sample: sample, Sex: cmp.Or(string(sex), "all")}
		row.Spread = schema.Spread{Variable: "participants", N: c.people[i]}
		rows = append(rows, row)
		for j, trait := range bodyTraits {
			row.Spread = c.traits[i][j].named(trait.name)
			rows = append(rows, row)
		}
	}
	for _, s := range slices.SortedFunc(maps.Keys(c.signals), signal.compare) {
		for period, values := range c.signals[s] {
			row := schema.SiteCharacteristic{
				Sample: sample,
				Sex:    "all",
				Site:   s.Site,
				Metric: schema.Known(s.Metric),
				Period: periodNames[period],
			}
			row.Spread = values.wornHours.named("worn_hours")
			rows = append(rows, row)
			row.Spread = values.mean.named("mean")
			row.Unit = s.Metric.SiteUnit()
			rows = append(rows, row)
		}
	}
	return slices.DeleteFunc(rows, func(row schema.SiteCharacteristic) bool { return row.N == 0 })
}
