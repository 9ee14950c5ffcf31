package calorimetry

import (
	"maps"
	"slices"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/classification"
)

// tally is one participant's contingency tables.
type tally struct {
	participantID string
	overall       classification.Table
	byActivity    map[string]classification.Table
}

// group holds the tallies of one classifier, in order of participant.
type group []tally

// add counts a participant's windows that have both a criterion and a prediction.
func (g group) add(
	participantID string, windows []Window, predicted []schema.Null[Intensity], basis int, names spellings,
) group {
	for i, prediction := range predicted {
		actual := windows[i].Actual[basis]
		if !actual.Valid || !prediction.Valid {
			continue
		}
		if len(g) == 0 || g[len(g)-1].participantID != participantID {
			g = append(g, tally{participantID, classification.NewTable(intensities), map[string]classification.Table{}})
		}
		t := g[len(g)-1]
		activity := names.of(windows[i].Activity)
		if t.byActivity[activity] == nil {
			t.byActivity[activity] = classification.NewTable(intensities)
		}
		t.overall[actual.Value][prediction.Value]++
		t.byActivity[activity][actual.Value][prediction.Value]++
	}
	return g
}

func tallySets(people []Sums, names spellings) map[schema.Classifier]group {
	groups := map[schema.Classifier]group{}
	for _, person := range people {
		for _, recording := range person.Recordings {
			for _, set := range recording.Sets {
				if len(set.Predicted) == 0 {
					continue
				}
				for basis, name := range basisNames {
					key := schema.Classifier{
						Site:      recording.Site,
						Cutpoints: set.Cutpoints,
						Metric:    set.Metric,
						METBasis:  name,
					}
					groups[key] = groups[key].add(person.ParticipantID, recording.Windows, set.Predicted, basis, names)
				}
			}
		}
	}
	return groups
}

// total sums the participants' tables, each the given number of times, or once if times is nil.
func (g group) total(times []int) classification.Table {
	sum := classification.NewTable(intensities)
	for i, t := range g {
		if times == nil {
			sum.Add(t.overall, 1)
		} else {
			sum.Add(t.overall, times[i])
		}
	}
	return sum
}

func (g group) contingency(classifier schema.Classifier) []schema.CalorimetryCell {
	if len(g) == 0 {
		return nil
	}
	rows := cells(schema.CalorimetryCell{Classifier: classifier, Overall: true, Participants: len(g)}, g.total(nil))
	byActivity := map[string]group{}
	for _, t := range g {
		for activity, table := range t.byActivity {
			byActivity[activity] = append(byActivity[activity], tally{overall: table})
		}
	}
	for _, activity := range slices.Sorted(maps.Keys(byActivity)) {
		part := byActivity[activity]
		cell := schema.CalorimetryCell{Classifier: classifier, Activity: activity, Participants: len(part)}
		rows = append(rows, cells(cell, part.total(nil))...)
	}
	return rows
}

func cells(cell schema.CalorimetryCell, table classification.Table) []schema.CalorimetryCell {
	var rows []schema.CalorimetryCell
	for i, percents := range table.RowPercent() {
		for j, percent := range percents {
			cell.Actual = Intensity(i).String()
			cell.Predicted = Intensity(j).String()
			cell.Count = table[i][j]
			cell.RowPercent = percent
			rows = append(rows, cell)
		}
	}
	return rows
}
