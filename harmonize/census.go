package harmonize

import (
	"slices"

	"github.com/actibeam/actibeam/schema"
)

// Census counts people, never visits. It holds what each task must know of the whole cohort.
type Census struct {
	// Tasks has the people of each search, and an empty count for every other task.
	Tasks map[Task]headcount
	// Sites lists those that were worn in visits with more than one.
	Sites []schema.Site
	// These count the people who have doubly labelled water, and those with rows from saved equations.
	WithDLW, Saved int
	// These count the people in any equation, mean, sorted curve and search.
	Joined, Compared, Curves int
	Searched                 headcount
	// Children and Ageless count the searched people who were under 18, or of unknown age, at some visit.
	Children, Ageless int
	// WithoutThresholds counts the people with valid days at an age that has no reference thresholds.
	WithoutThresholds int
}

// headcount counts people by the period that their minutes can cover, and by sample.
type headcount struct{ Calibration, Validation [waking + 1]int }

func (h headcount) plus(other headcount) headcount {
	for period := range h.Calibration {
		h.Calibration[period] += other.Calibration[period]
		h.Validation[period] += other.Validation[period]
	}
	return h
}

// mark notes that the one person who is being counted covers a period.
func (h *headcount) mark(period int, validation bool) {
	if validation {
		h.Validation[period] = 1
	} else {
		h.Calibration[period] = 1
	}
}

// count notes a portion in the census of one person.
func (c *Census) count(params Params, task Task, portion Portion) {
	var searched headcount
	switch {
	case portion.Means != nil && portion.Means.compared(params):
		c.Compared = 1
	case portion.Contrast != nil:
		if portion.Contrast.fitted(params) {
			c.Joined = 1
		}
		if portion.Contrast.SortedA != nil {
			c.Curves = 1
		}
	case portion.Search != nil:
		for period, days := range portion.Search.Periods {
			if days.Reference.Days > 0 {
				searched.mark(period, portion.Search.Validation)
				c.Searched.mark(period, portion.Search.Validation)
			}
		}
		if youngest := portion.Search.Periods[wholeDay].Ages.Min; !youngest.Valid {
			c.Ageless = 1
		} else if schema.AgeGroupOf(youngest) != schema.Adult {
			c.Children = 1
		}
	}
	if c.Tasks == nil {
		c.Tasks = map[Task]headcount{}
	}
	c.Tasks[task] = searched
}

func (c *Census) countVisits(params SearchParams, person visits) {
	if person.hasDLW() {
		c.WithDLW = 1
	}
	for i := range person {
		if person[i].Harmonised {
			c.Saved = 1
		}
		if len(person[i].Signals) > 0 && params.thresholds(params.groupOf(person[i].Body.AgeYears)) == nil {
			c.WithoutThresholds = 1
		}
		if len(person[i].Sites) > 1 {
			c.Sites = append(c.Sites, person[i].Sites...)
		}
	}
}

// Add adds the census of other people.
func (c *Census) Add(other Census) {
	if c.Tasks == nil {
		c.Tasks = map[Task]headcount{}
	}
	for task, count := range other.Tasks {
		c.Tasks[task] = c.Tasks[task].plus(count)
	}
	c.Sites = append(c.Sites, other.Sites...)
	slices.SortFunc(c.Sites, schema.Site.Compare)
	c.Sites = slices.Compact(c.Sites)
	c.WithDLW += other.WithDLW
	c.Saved += other.Saved
	c.Joined += other.Joined
	c.Compared += other.Compared
	c.Curves += other.Curves
	c.Searched = c.Searched.plus(other.Searched)
	c.Children += other.Children
	c.Ageless += other.Ageless
	c.WithoutThresholds += other.WithoutThresholds
}
