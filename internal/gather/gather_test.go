package gather_test

import (
	"fmt"
	"io"

	"github.com/actibeam/actibeam/internal/gather"
)

func initial(visit string) byte { return visit[0] }

func ExampleRuns() {
	runs := gather.Runs([]string{"a1", "a2", "b1", "a3"}, initial)
	runs[0] = append(runs[0], "a9")
	fmt.Println(runs, gather.Runs(nil, initial))
	// Output: [[a1 a2 a9] [b1] [a3]] []
}

func ExampleStreamRuns() {
	for _, last := range []error{nil, io.ErrUnexpectedEOF} {
		visits := func(yield func(string, error) bool) {
			_ = yield("a1", nil) && yield("a2", nil) && yield("b1", nil) && yield("b2", last)
		}
		for run, err := range gather.StreamRuns(visits, initial) {
			fmt.Println(run, err)
		}
	}
	// Output:
	// [a1 a2] <nil>
	// [b1 b2] <nil>
	// [a1 a2] <nil>
	// [] unexpected EOF
}
