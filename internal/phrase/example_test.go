package phrase_test

import (
	"fmt"

	"github.com/actibeam/actibeam/internal/phrase"
)

func Example() {
	files := []string{"a.cwa", "b.cwa", "c.cwa"}
	fmt.Println(phrase.Count(1, "file")+":", phrase.FirstFew(files[:1], 2))
	fmt.Println(phrase.Count(3, "file")+":", phrase.FirstFew(files, 2))
	// Output:
	// 1 file: a.cwa
	// 3 files: a.cwa, b.cwa and 1 more
}
