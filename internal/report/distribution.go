package report

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/actibeam/actibeam/internal/report/chart"
	"github.com/actibeam/actibeam/schema"
)

// measure is a variable that has one value for each wear or file.
type measure struct {
	// name is that of its figure's file. A measure with no name is in the table only.
	name, title, unit string
	decimals          int
	// whole values are counts, and clock values hours since a midnight.
	whole, clock bool
	// circular values start again at 24 hours, so that the mean of 23 and 1 is 0.
	circular bool
	of       func(*schema.Summary) schema.Float
}

func (m *measure) format(x float64) string {
	if m.clock {
		return chart.Clock(x)
	}
	return decimal(x, m.decimals)
}

// observation is a value, with the participant or the recording that it counts towards.
type observation struct {
	of    string
	value float64
}

// distributions holds the known values of each measure at each site.
type distributions map[*measure]map[schema.Site][]observation

// add adds a wear's value, which is averaged with those of the person's other wears at that site.
func (d distributions) add(m *measure, wear schema.Origin, x schema.Float) {
	d.observe(m, wear.Site, wear.ParticipantID, x)
}

// addAlone adds a value that describes a file or a wear, and is averaged with no other.
func (d distributions) addAlone(m *measure, origin schema.Origin, x schema.Float) {
	d.observe(m, origin.Site, origin.RecordingID, x)
}

func (d distributions) observe(m *measure, site schema.Site, of string, x schema.Float) {
	if !x.Valid {
		return
	}
	if d[m] == nil {
		d[m] = map[schema.Site][]observation{}
	}
	d[m][site] = append(d[m][site], observation{of, x.Value})
}

// sorted returns each site's values of a measure in order, with one for each person.
func (d distributions) sorted(m *measure) map[schema.Site][]float64 {
	values := map[schema.Site][]float64{}
	for site, all := range d[m] {
		// Sorting by value too keeps a mean's rounding from depending on the order of the rows.
		slices.SortFunc(all, func(a, b observation) int {
			return cmp.Or(cmp.Compare(a.of, b.of), cmp.Compare(a.value, b.value))
		})
		for len(all) > 0 {
			n := 1
			for n < len(all) && all[n].of == all[0].of {
				n++
			}
			values[site] = append(values[site], m.mean(all[:n]))
			all = all[n:]
		}
		slices.Sort(values[site])
	}
	return values
}

// mean averages one person's values, which are in order.
func (m *measure) mean(own []observation) float64 {
	var sum float64
	for _, o := range own {
		sum += o.value
		if m.circular && o.value-own[0].value > 12 {
			sum -= 24
		}
	}
	mean := sum / float64(len(own))
	if m.circular && mean < 0 {
		mean += 24
	}
	return mean
}

// quantile interpolates between sorted values, as R does by default.
func quantile(sorted []float64, p float64) float64 {
	n := float64(len(sorted))
	return stat.Quantile((p*(n-1)+1)/n, stat.LinInterp, sorted, nil)
}

// describe adds a table of the measures to a block and, unless there are very few values, a chart of each.
func (d distributions) describe(b *block, measures ...*measure) {
	sites := map[schema.Site]bool{}
	for _, m := range measures {
		for site := range d[m] {
			sites[site] = true
		}
	}
	order := slices.SortedFunc(maps.Keys(sites), schema.Site.Compare)
	t := b.table("", "")
	for _, site := range order {
		t.Head = append(t.Head, capital(words(site)))
	}
	for _, m := range where(measures, func(m *measure) bool { return len(d[m]) > 0 }) {
		values := d.sorted(m)
		row := []cell{{Text: m.title, Detail: "(" + m.unit + ")"}}
		most := 0
		for _, site := range order {
			row = append(row, m.quartiles(values[site], d.isOfSeveral()))
			most = max(most, len(values[site]))
		}
		t.row(row...)
		if most > 1 {
			t.Caption = "Median (quartiles)"
		}
		if most > maxDaily && m.name != "" && varies(values) {
			b.draw(m.chart(values, most), m.name)
			b.hasHistogram = b.hasHistogram || most > maxDots
		}
	}
}

func varies(values map[schema.Site][]float64) bool {
	all := slices.Concat(slices.Collect(maps.Values(values))...)
	return slices.Min(all) < slices.Max(all)
}

// isOfSeveral reports whether any measure has more than one value at a site.
func (d distributions) isOfSeveral() bool {
	for _, sites := range d {
		for _, values := range sites {
			if len(values) > 1 {
				return true
			}
		}
	}
	return false
}

// quartiles describes some values. Among those of several people, it marks a value that is one person's alone.
func (m *measure) quartiles(sorted []float64, amongSeveral bool) cell {
	if len(sorted) == 0 {
		return cell{Text: unknown, Numeric: true}
	}
	c := cell{Text: m.format(quantile(sorted, 0.5)), Numeric: true}
	if len(sorted) > 1 {
		c.Detail = "(" + m.format(quantile(sorted, 0.25)) + " to " + m.format(quantile(sorted, 0.75)) + "), n = " +
			thousands(len(sorted))
	} else if amongSeveral {
		c.Detail = "(n = 1)"
	}
	return c
}

// chart draws each value of a small study, and a histogram of a large one.
func (m *measure) chart(values map[schema.Site][]float64, most int) *chart.Chart {
	c := chart.New(m.title, inUnit(m.title, m.unit), "")
	c.X.Whole = m.whole
	c.X.Hours = m.clock
	sites := slices.SortedFunc(maps.Keys(values), schema.Site.Compare)
	if most > maxDots {
		m.histogram(c, sites, values, min(50, 3*math.Sqrt(float64(most))))
		return c
	}
	c.Height = 45 + 34*float64(len(sites))
	var names []string
	for row, site := range sites {
		style := siteStyle(site)
		names = append(names, style.Name)
		points := make([]chart.XY, len(values[site]))
		for i, x := range values[site] {
			// Neighbours take turns in height, so as not to hide each other.
			points[i] = chart.XY{X: x, Y: float64((2*i+2)%5-2)*0.14 - float64(row)}
		}
		c.Points(chart.Style{Colour: style.Colour, Thin: most > 25}, points...)
		median := quantile(values[site], 0.5)
		c.Line(chart.Style{Colour: chart.Ink}, chart.XY{X: median, Y: -0.38 - float64(row)},
			chart.XY{X: median, Y: 0.38 - float64(row)})
	}
	c.Y.Rows(names)
	return c
}

// histogram shares bins among the sites. The outermost 0.2% at each end fall in
// the end bins, so that a wild value cannot squash the rest.
func (m *measure) histogram(c *chart.Chart, sites []schema.Site, values map[schema.Site][]float64, mostBins float64) {
	low, high := math.Inf(1), math.Inf(-1)
	for _, site := range sites {
		low = min(low, quantile(values[site], 0.002))
		high = max(high, quantile(values[site], 0.998))
	}
	width := chart.Step(max(high-low, math.Abs(high)/100, 0.01) / mostBins)
	start := math.Floor(low/width) * width
	if m.whole {
		width = max(width, 1)
		start = math.Floor(low) - 0.5
	}
	c.Y.Label = "Share (%)"
	c.Y.Include(0)
	for _, site := range sites {
		percents := make([]float64, int((high-start)/width)+1)
		for _, x := range values[site] {
			percents[int(min(max((x-start)/width, 0), float64(len(percents)-1)))] += 100 / float64(len(values[site]))
		}
		outline := []chart.XY{{X: start}}
		for i, percent := range percents {
			outline = append(outline, chart.XY{X: start + float64(i)*width, Y: percent},
				chart.XY{X: start + float64(i+1)*width, Y: percent})
		}
		outline = append(outline, chart.XY{X: outline[len(outline)-1].X})
		style := siteStyle(site)
		if len(sites) == 1 {
			c.Area(style.Pale(0.3), 0, outline...)
			style.Pattern = 0
		}
		c.Line(style, outline...)
	}
}

// spreadReading says how to read the charts that [distributions.describe] has drawn of people.
func spreadReading(b block) string { return dotReading(b, "a person") }

func dotReading(b block, dot string) string {
	switch {
	case len(b.Panels) == 0:
		return ""
	case b.hasHistogram:
		return " The end bars of a histogram include any values beyond them."
	}
	return " A dot is " + dot + ", and a bar the median."
}

// column is a measure, with its place in the rows of a table.
type column[Row any] struct {
	*measure
	in func(*Row) schema.Float
}

func addColumns[Row any](d distributions, wear schema.Origin, row *Row, columns []column[Row]) {
	for _, c := range columns {
		d.add(c.measure, wear, c.in(row))
	}
}

func measuresOf[Row any](columns []column[Row]) []*measure {
	measures := make([]*measure, len(columns))
	for i, c := range columns {
		measures[i] = c.measure
	}
	return measures
}
