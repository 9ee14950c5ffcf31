package schema

import "time"

// Track is a wear as the per-participant stage receives it: the epochs of one site in one
// visit, with its files joined and cut to the wear dates. Its Origin is that of the first file.
type Track struct {
	Origin
	// Side is the side of a wrist, if known.
	Side   Side
	Maker  Maker
	Sample Sample
	// Zone is where the device was worn. It follows a wearer who travelled.
	Zone   *time.Location
	Series *Series
	// StartGiven and EndGiven are true if the study says when the wear started, and when it ended.
	StartGiven, EndGiven bool
}
