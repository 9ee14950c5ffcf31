package cluster

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
)

var (
	// wrapping is what Beam puts before a step's own error: its whole plan for the bundle.
	wrapping = regexp.MustCompile(`(?s)^.*DoFn\[UID:[^\n]*\] failed:\s*`)
	// javaStack is the trace that a runner may put after it.
	javaStack = regexp.MustCompile(`(?s)\n\s+at [\w.$/]+\(.*$`)
	// cannotRun is Java's report that a program is missing (2), not executable (13) or for another system (8).
	cannotRun = regexp.MustCompile(`IOException: error=(2|8|13),`)
)

// failure makes an error from a runner's account of a failed job.
func failure(account string) error {
	cause := strings.TrimSpace(javaStack.ReplaceAllString(wrapping.ReplaceAllString(account, ""), ""))
	switch {
	case cause == "":
		return errors.New("the job failed; the cluster's log has the reason")
	case cannotRun.MatchString(cause):
		return fmt.Errorf("the cluster cannot start a worker: "+
			"put submit on its machines, and give its path there as --environment_config (%s)", cause)
	case strings.Contains(cause, "NoResourceAvailableException"):
		return fmt.Errorf("the cluster has too few free slots: lower --parallelism, or add task managers (%s)", cause)
	}
	return fmt.Errorf("the job failed: %s", cause)
}
