// Package classification measures how well one classification agrees with a
// criterion: Cohen's kappa, sensitivity, specificity and the ROC curve.
//
// Classes are ordered and numbered from 0. A statistic that the data do not
// define is unknown (null in JSON), and its result's Reason says why.
package classification

import "github.com/actibeam/actibeam/schema"

// Table is a square contingency table of counts, indexed [actual][predicted].
type Table [][]int

// NewTable returns an empty table of the given number of classes.
func NewTable(classes int) Table {
	t := make(Table, classes)
	for i := range t {
		t[i] = make([]int, classes)
	}
	return t
}

// Add adds the counts of a table of the same size, the given number of times.
func (t Table) Add(other Table, times int) {
	for i, row := range other {
		for j, count := range row {
			t[i][j] += times * count
		}
	}
}

// Margins returns the totals of each actual and each predicted class.
func (t Table) Margins() (actual, predicted []int) {
	actual = make([]int, len(t))
	predicted = make([]int, len(t))
	for i, row := range t {
		for j, count := range row {
			actual[i] += count
			predicted[j] += count
		}
	}
	return actual, predicted
}

// Total is the sum of all counts.
func (t Table) Total() int {
	total := 0
	for _, row := range t {
		for _, count := range row {
			total += count
		}
	}
	return total
}

// RowPercent gives each cell as a percentage of its actual class; an empty class is unknown.
func (t Table) RowPercent() [][]schema.Float {
	actual, _ := t.Margins()
	percent := make([][]schema.Float, len(t))
	for i, row := range t {
		for _, count := range row {
			percent[i] = append(percent[i], schema.Finite(100*float64(count)/float64(actual[i])))
		}
	}
	return percent
}

// split counts the positives and negatives in each predicted class. Class 0 is negative.
func (t Table) split() (positives, negatives []int) {
	positives = make([]int, len(t))
	negatives = make([]int, len(t))
	for i, row := range t {
		for j, count := range row {
			if i == 0 {
				negatives[j] += count
			} else {
				positives[j] += count
			}
		}
	}
	return positives, negatives
}
