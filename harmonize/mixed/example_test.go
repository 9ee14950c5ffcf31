package mixed_test

import (
	"fmt"

	"github.com/actibeam/actibeam/harmonize/mixed"
)

func ExampleFit() {
	hip := []float64{10, 20, 30, 40}
	wrists := [][]float64{{16, 29, 44, 61}, {21, 34, 49, 66}, {26, 39, 54, 71}}
	people := make([]mixed.Group, len(wrists))
	for person, wrist := range wrists {
		for i := range wrist {
			people[person].Add(wrist[i], hip[i])
		}
	}
	model, err := mixed.Fit(people, mixed.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("wrist = %.1f + %.2f × hip, residual variance %.2f\n",
		model.Fixed[0], model.Fixed[1], model.VarResidual.Value)
	// Output: wrist = 5.0 + 1.50 × hip, residual variance 1.50
}
