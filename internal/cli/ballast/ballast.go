// Package ballast makes Go collect garbage less often while the heap is small.
//
// Go collects whenever the heap has doubled, and each collection must trace the few megabytes of
// tables that the libraries set up. In a run on one recording that took a twentieth of the CPU.
// The ballast counts as live, so each collection comes later by its size. Nothing is ever
// written to it, and so it takes no memory itself. Import the package for this effect alone.
// It imports nothing, so it is set up before the libraries are.
package ballast

const sizeBytes = 8 << 20

// Ballast is exported only so that the linker keeps it.
var Ballast []byte

func init() { Ballast = make([]byte, sizeBytes) }
