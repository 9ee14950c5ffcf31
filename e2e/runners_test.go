package e2e

import (
	"path/filepath"
	"testing"
)

// Prism serialises every element and DoFn, which the direct runner does not.
func TestPrismGivesTheDirectRunnersTables(t *testing.T) {
	t.Parallel()
	direct := demoOutput(t)
	sameTables(t, direct, runStudy(t, 0, "--study", filepath.Join(direct, "simulated", "study.yaml"),
		"--runner", "prism"))
	openOutput(t, direct).want("SELECT count(*) > 0 FROM days", "true")
}
