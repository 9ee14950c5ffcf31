package agreement

import (
	"fmt"
	"slices"
	"strings"
)

func tooFew(what string, needed int, n float64) string {
	return fmt.Sprintf("%s needs at least %d observations, not %g", what, needed, n)
}

// Reasons joins the distinct reasons that are not empty.
func Reasons(reasons ...string) string {
	var kept []string
	for _, reason := range reasons {
		if reason != "" && !slices.Contains(kept, reason) {
			kept = append(kept, reason)
		}
	}
	return strings.Join(kept, "; ")
}
