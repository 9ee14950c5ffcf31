package labelled

import (
	"math"
	"slices"
	"sort"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/internal/posture"
)

// Confusion holds seconds by their true posture, and then by the one that was found. The last column is for none.
type Confusion [schema.PostureCount][schema.PostureCount + 1]int64

// Add takes a scene and a recording's bouts. SelfBACK's activities were joined end to end,
// so the first and last 3 seconds of each are left out.
func (c *Confusion) Add(scene *Scene, bouts []posture.Bout) {
	scored := scene.Interval
	if scene.Group == "selfback" {
		scored = schema.Interval{StartS: scored.StartS + 3, EndS: scored.EndS - 3}
	}
	row := &c[scene.Posture]
	row[schema.PostureCount] += scored.Seconds()
	for _, bout := range bouts[sort.Search(len(bouts), func(i int) bool { return bouts[i].EndS > scored.StartS }):] {
		if bout.StartS >= scored.EndS {
			break
		}
		seconds := bout.Intersect(scored).Seconds()
		row[bout.Posture] += seconds
		row[schema.PostureCount] -= seconds
	}
}

// FiveClasses are the postures with lying joined to sitting, and stairs to walking.
var FiveClasses = [][]schema.PostureClass{
	{schema.Lie, schema.Sit}, {schema.Stand}, {schema.Walk, schema.Stairs}, {schema.Run}, {schema.Cycle},
}

// SevenClasses are the postures, each alone.
var SevenClasses = [][]schema.PostureClass{
	{schema.Lie}, {schema.Sit}, {schema.Stand}, {schema.Walk}, {schema.Stairs}, {schema.Run}, {schema.Cycle},
}

// count returns the seconds that are truly in a class, those found in it, and those that are both.
func (c *Confusion) count(class []schema.PostureClass) (truly, found, both float64) {
	for truth, row := range c {
		for answer, seconds := range row {
			isTrue := slices.Contains(class, schema.PostureClass(truth))
			isFound := slices.Contains(class, schema.PostureClass(answer))
			if isTrue {
				truly += float64(seconds)
			}
			if isFound {
				found += float64(seconds)
			}
			if isTrue && isFound {
				both += float64(seconds)
			}
		}
	}
	return truly, found, both
}

// Accuracy is the share of seconds that were put in the right class. A second with no posture is wrong.
func (c *Confusion) Accuracy(classes [][]schema.PostureClass) float64 {
	var right, all float64
	for _, class := range classes {
		truly, _, both := c.count(class)
		right += both
		all += truly
	}
	return right / all
}

// F1 is the harmonic mean of a class's precision and recall, or NaN if the class never truly occurs.
func (c *Confusion) F1(class ...schema.PostureClass) float64 {
	truly, found, both := c.count(class)
	if truly == 0 {
		return math.NaN()
	}
	return 2 * both / (truly + found)
}
