package report

import (
	"cmp"
	"slices"
)

// finding is one kind of fault: how often it occurs, and its worst cases.
type finding struct {
	Title, Advice, Source string
	// Grave findings lose data or make it doubtful.
	Grave bool
	Count int
	head  []string
	worst []ranked
	// most is the number of cases that are listed, if that is not maxCases.
	most int
	// participants holds everyone who is a case, listed or not.
	participants map[string]bool
	// merged counts the cases that the row of another stands for.
	merged int
	// needsNoPage is true if a wear's page would show nothing of the fault.
	needsNoPage bool
}

type ranked struct {
	severity float64
	cells    []cell
}

func (f *finding) add(severity float64, cells ...cell) {
	f.Count++
	if f.participants == nil {
		f.participants = map[string]bool{}
	}
	f.participants[cells[0].participantID] = true
	row := ranked{severity, cells}
	place, _ := slices.BinarySearchFunc(f.worst, row, func(a, b ranked) int {
		return cmp.Or(cmp.Compare(b.severity, a.severity),
			slices.CompareFunc(a.cells, b.cells, func(a, b cell) int {
				return cmp.Or(cmp.Compare(a.Text, b.Text), cmp.Compare(a.Detail, b.Detail), cmp.Compare(a.Link, b.Link))
			}))
	})
	f.worst = slices.Insert(f.worst, place, row)
	f.worst = f.worst[:min(len(f.worst), cmp.Or(f.most, maxCases))]
}

const comparedWith = "Compared with"

// Cases lists the worst cases.
func (f *finding) Cases() *table {
	t := &table{Head: f.head, OmittedRows: f.Count - f.merged - len(f.worst)}
	for _, row := range f.worst {
		cells := slices.Clone(row.cells)
		for i := range cells {
			if cells[i].Numeric || f.head[i] == comparedWith {
				cells[i].Heading = f.head[i]
			}
		}
		t.row(cells...)
	}
	return t
}
