package simulate

import (
	"math"
	"time"

	"github.com/actibeam/actibeam/schema"
)

// Task is one activity of a laboratory visit.
type Task struct {
	Name    string
	Minutes int
	// METs is the energy cost as a multiple of rest, and ENMOMg the mean at the non-dominant wrist.
	METs, ENMOMg float64
	Behaviour    Behaviour
}

// Tasks returns a visit that starts with the resting test. Cycling costs more
// than the wrist shows, and catching less; a cut-point near 190 mg sorts the others rightly.
func Tasks() []Task {
	return []Task{
		{"lying down", 10, 1, 4, Sedentary},
		{"colouring", 5, 1.4, 25, Sedentary},
		{"slow walk", 5, 2.5, 105, Light},
		{"catching", 5, 2.6, 210, Light},
		{"cycling", 5, 4.4, 110, Moderate},
		{"brisk walk", 5, 4.5, 330, Moderate},
		{"running", 5, 7.5, 950, Vigorous},
	}
}

// Visit describes a session of indirect calorimetry.
type Visit struct {
	Seed uint64
	Name string
	// Start is when the devices start. They are posed for ten minutes before the
	// first task, so that they can be calibrated, unless Unposed.
	Start     time.Time
	Unposed   bool
	Tasks     []Task
	RestMJDay float64
	// Scatter is the relative SD of each breath's gases, and of the cost and
	// movement of each task after the first. With 0, every breath has its task's METs.
	Scatter float64
}

// Laboratory simulates a visit, with a minute's pause after each task, and returns the breaths taken during the tasks.
func Laboratory(visit Visit) (*Wearer, []schema.Breath) {
	const exchangeRatio = 0.85
	const kJPerLitreO2 = 4.184 * (3.94 + 1.106*exchangeRatio) // Weir 1949
	restLMin := visit.RestMJDay * 1000 / 1440 / kJPerLitreO2

	w := newWearer(visit.Start, visit.Seed)
	if !visit.Unposed {
		w.do(Posing, w.Extent.EndS+600, 60)
	}
	var breaths []schema.Breath
	for i, task := range visit.Tasks {
		if i > 0 {
			task.METs *= scatter(w.random, visit.Scatter)
			task.ENMOMg *= scatter(w.random, visit.Scatter)
		}
		startS := w.Extent.EndS
		endS := w.Extent.EndS + 60*int64(task.Minutes)
		w.do(task.Behaviour, endS, task.ENMOMg)
		w.do(Sedentary, endS+60, 20)
		breathNs := int64(3.5e9 / math.Sqrt(task.METs))
		for ns := startS*1e9 + breathNs/2; ns < endS*1e9; ns += breathNs {
			vo2 := restLMin * task.METs * scatter(w.random, visit.Scatter)
			breaths = append(breaths, schema.Breath{
				Time:    schema.Stamp{Ns: schema.Floor(ns, 1e6), Absolute: true},
				VO2LMin: vo2, VCO2LMin: vo2 * exchangeRatio, Activity: task.Name, Visit: visit.Name,
			})
		}
	}
	return w, breaths
}
