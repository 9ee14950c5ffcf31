package harmonize

import (
	"cmp"
	"fmt"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// signal is a metric at a site.
type signal struct {
	Site   schema.Site
	Metric schema.Metric
}

func (s signal) compare(other signal) int {
	return cmp.Or(cmp.Compare(s.Metric, other.Metric), s.Site.Compare(other.Site))
}

// canCompare reports whether two sites differ and are not both wrists of which one's dominance is a guess.
func canCompare(a, b schema.Site) bool {
	mayBeWrist := func(s schema.Site) bool { return s.IsWrist() || s.Assumed() }
	return a != b && (!mayBeWrist(a) || !mayBeWrist(b) || !a.Assumed() && !b.Assumed())
}

// contrast is a metric at two sites, the first being the earlier in [schema.AllSites].
// If the two are one site, it is between two makes of device there, in alphabetical order.
type contrast struct {
	Metric         schema.Metric
	A, B           schema.Site
	MakerA, MakerB schema.Maker
}

func (c contrast) compare(other contrast) int {
	return cmp.Or(
		cmp.Compare(c.Metric, other.Metric),
		c.A.Compare(other.A),
		c.B.Compare(other.B),
		cmp.Compare(c.MakerA, other.MakerA),
		cmp.Compare(c.MakerB, other.MakerB),
	)
}

func (c contrast) betweenMakes() bool { return c.A == c.B }

// conversion is that from A to B, or the reverse.
func (c contrast) conversion(reverse bool) schema.Conversion {
	if reverse {
		return schema.Conversion{Metric: c.Metric, FromSite: c.B, ToSite: c.A, FromMaker: c.MakerB, ToMaker: c.MakerA}
	}
	return schema.Conversion{Metric: c.Metric, FromSite: c.A, ToSite: c.B, FromMaker: c.MakerA, ToMaker: c.MakerB}
}

// inDirection orders what belongs to sites A and B as the measured and the predicted one.
func inDirection[T any](reverse bool, a, b T) (from, to T) {
	if reverse {
		return b, a
	}
	return a, b
}

func placeInWords(name schema.Site, maker schema.Maker) string {
	if maker == "" {
		return string(name)
	}
	return fmt.Sprintf("%s (%s)", name, maker)
}

func inWords(c schema.Conversion) string {
	return fmt.Sprintf("%s from %s to %s",
		c.Metric, placeInWords(c.FromSite, c.FromMaker), placeInWords(c.ToSite, c.ToMaker))
}

// siteScale turns a series' values into the metric's [schema.Metric.SiteUnit].
func siteScale(metric schema.Metric, series *schema.Series) float64 {
	if timeline.IsCounts(metric) {
		return timeline.StepS / float64(series.EpochS())
	}
	return 1
}
