// Package heapfloor stops Go from collecting garbage while the heap is small.
//
// Go collects whenever the heap has doubled, and each collection must trace the few megabytes of
// tables that the libraries set up. In a run on one recording, that would take a twentieth of the CPU.
// A heap that is over the floor is collected as usual, and so is any heap if GOGC is set.
//
// Import the package for this effect alone. It starts before most libraries do, since it needs none of them.
package heapfloor

import (
	"os"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

const (
	// floorBytes is the least size of heap that is collected.
	floorBytes = 20 << 20
	// usualPercent is Go's own setting: the heap may grow by this much of what was live.
	usualPercent = 100
	// leastPercent is the growth of a heap that is nearly at the floor. It keeps the peak of a small run low.
	leastPercent = 30
	// usualFloorBytes is Go's own floor. It grows in step with the percentage.
	usualFloorBytes = 4 << 20
	mostPercent     = usualPercent * floorBytes / usualFloorBytes
)

func init() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(mostPercent)
		go follow()
	}
}

// follow sets how far the heap may grow, whenever a collection has found a new size of what is live.
// It looks at intervals. A finalizer would say when to look, but on one busy core it runs far too late.
func follow() {
	const interval = 20 * time.Millisecond
	sizes := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/globals:bytes"}}
	percent := mostPercent
	for range time.Tick(interval) {
		metrics.Read(sizes)
		if wanted := percentFor(sizes[0].Value.Uint64(), sizes[1].Value.Uint64()); wanted != percent {
			percent = wanted
			debug.SetGCPercent(percent)
		}
	}
}

// percentFor returns the growth that brings a heap to the floor. Go counts it from what is live and the globals.
func percentFor(liveBytes, globalBytes uint64) int {
	if liveBytes >= floorBytes {
		return usualPercent
	}
	percent := 100 * (floorBytes - liveBytes) / max(liveBytes+globalBytes, 1)
	return int(min(max(percent, leastPercent), mostPercent))
}
