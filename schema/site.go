package schema

import (
	"cmp"
	"slices"
)

// Site is where on the body a device was worn.
type Site string

// The sites.
const (
	WristDominant    Site = "wrist_dominant"
	WristNondominant Site = "wrist_nondominant"
	WristLeft        Site = "wrist_left"
	WristRight       Site = "wrist_right"
	Hip              Site = "hip"
	Thigh            Site = "thigh"
	OtherSite        Site = "other"
	UnknownSite      Site = "unknown"
)

// AllSites lists every site.
func AllSites() []Site {
	return []Site{WristDominant, WristNondominant, WristLeft, WristRight, Hip, Thigh, OtherSite, UnknownSite}
}

// Compare orders sites as [AllSites] lists them. Any other name comes before those.
func (s Site) Compare(other Site) int {
	all := AllSites()
	return cmp.Or(cmp.Compare(slices.Index(all, s), slices.Index(all, other)), cmp.Compare(s, other))
}

// IsWrist reports whether the site is known to be a wrist.
func (s Site) IsWrist() bool {
	return s == WristDominant || s == WristNondominant || s == WristLeft || s == WristRight
}

// Assumed reports whether the site, or the dominance of a wrist, is unknown.
// Such a recording is analysed as a non-dominant wrist.
func (s Site) Assumed() bool { return s == UnknownSite || s == WristLeft || s == WristRight }

// Side is a side of the body. The zero value is unknown.
type Side string

// The sides.
const (
	Left  Side = "left"
	Right Side = "right"
)

// Place returns the site and side of a device worn at s by someone whose
// dominant hand is given. A left or right wrist becomes dominant or
// non-dominant when the hand is known.
func (s Site) Place(dominantHand Side) (Site, Side) {
	switch s {
	case WristDominant:
		return s, dominantHand
	case WristNondominant:
		return s, map[Side]Side{Left: Right, Right: Left}[dominantHand]
	case WristLeft, WristRight:
		side := map[Site]Side{WristLeft: Left, WristRight: Right}[s]
		switch dominantHand {
		case "":
			return s, side
		case side:
			return WristDominant, side
		}
		return WristNondominant, side
	}
	return s, ""
}
