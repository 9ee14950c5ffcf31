package intervals_test

import (
	"fmt"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/internal/intervals"
)

func Example() {
	between := func(startS, endS int64) schema.Interval { return schema.Interval{StartS: startS, EndS: endS} }
	union := intervals.Union([]schema.Interval{between(50, 60), between(20, 30), between(40, 40), between(10, 20)})
	fmt.Println(union)
	fmt.Println(intervals.Overlapping(union, between(30, 51)))
	fmt.Println(intervals.Without(between(15, 70), union))
	// Output:
	// [{10 30} {50 60}]
	// [{50 60}]
	// [{30 50} {60 70}]
}
