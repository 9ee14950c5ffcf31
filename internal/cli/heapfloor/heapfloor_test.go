package heapfloor

import (
	"os"
	"runtime"
	"runtime/metrics"
	"testing"
	"time"
)

// awaitGoal collects until the size at which the next collection is due lies within a range.
func awaitGoal(t *testing.T, leastBytes, mostBytes uint64) {
	t.Helper()
	goal := []metrics.Sample{{Name: "/gc/heap/goal:bytes"}}
	for range 1000 {
		runtime.GC()
		time.Sleep(time.Millisecond) // The adjustment runs on a goroutine of its own.
		metrics.Read(goal)
		if bytes := goal[0].Value.Uint64(); bytes >= leastBytes && bytes <= mostBytes {
			return
		}
	}
	t.Fatalf("the goal is %d bytes; want %d to %d", goal[0].Value.Uint64(), leastBytes, mostBytes)
}

func TestASmallHeapGrowsToTheFloorAndALargeOneDoubles(t *testing.T) {
	if os.Getenv("GOGC") != "" {
		t.Skip("GOGC is set")
	}
	const slackBytes = 4 << 20
	for _, liveBytes := range []uint64{0, floorBytes / 4, 2 * floorBytes, floorBytes / 4} {
		live := make([]byte, liveBytes)
		wantBytes := max(floorBytes, 2*liveBytes)
		awaitGoal(t, wantBytes-slackBytes, wantBytes+slackBytes)
		runtime.KeepAlive(live)
	}
}
