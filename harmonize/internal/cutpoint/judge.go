package cutpoint

import (
	"math"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/agreement"
)

// Agreement compares people's minutes in a band with the reference's.
type Agreement struct {
	Band Band
	// Lower and Upper are infinite for an open end, and NaN when each fold had its own.
	Lower, Upper float64
	Selected     bool
	// Minutes has the reference as x.
	Minutes agreement.Moments
	// percentErrors sums the absolute ones of the withReference people whose reference is above zero.
	percentErrors float64
	withReference int

	limits limits
}

// addToAll adds a person to bands that have had the same people, and that have the same limits at
// the reference. The first is read at the limits l, and the others at their own.
// It does what [agreement.Moments.Add] would, but divides once for them all.
func addToAll(bands []Agreement, p Person, l limits) {
	x := p.Reference[l.band] - p.Reference[l.end]
	before := bands[0].Minutes
	share := 1 / (before.N + 1)
	cross := before.N * share
	dx := x - before.MeanX
	withReference := bands[0].withReference
	var percent float64
	if x > 0 {
		withReference++
		percent = 100 / x
	}
	for i := range bands {
		a := &bands[i]
		if i > 0 {
			l = a.limits
		}
		y := p.Target[l.lower] - p.Target[l.upper]
		m := &a.Minutes
		dy := y - m.MeanY
		m.N++
		m.MeanX += dx * share
		m.MeanY += dy * share
		m.XX += cross * dx * dx
		m.YY += cross * dy * dy
		m.XY += cross * dx * dy
		m.DD += cross * (dy - dx) * (dy - dx)
		a.percentErrors += percent * math.Abs(y-x)
		a.withReference = withReference
	}
}

// listBands sets out the bands that were tried, and the selected ones that are to be validated.
func (s *Search) listBands() {
	grid := s.options.Grid
	chosen := s.replicates[0].chosen
	for band := range bandCount {
		selected := chosen.limits(band, grid)
		for _, l := range s.triedLimits(band) {
			a := Agreement{Band: band, Lower: grid.value(l.lower), Upper: grid.value(l.upper), limits: l}
			a.Selected = l == selected
			s.tried[band] = append(s.tried[band], a)
			if s.folds > 0 {
				a.Lower = math.NaN()
				a.Upper = math.NaN()
			}
			if a.Selected {
				s.validated = append(s.validated, a)
			}
		}
	}
}

func (s *Search) triedLimits(band Band) []limits {
	var tried []limits
	grid := s.options.Grid
	chosen := s.replicates[0].chosen
	switch {
	case s.options.Rule != Concordance:
		for _, c := range s.options.candidates(band) {
			tried = append(tried, limits{band, band + 1, grid.edge(c.lower), grid.edge(c.upper)})
		}
	case band == Sedentary:
		for _, light := range s.triedLimits(Light) {
			tried = append(tried, limits{Sedentary, Light, 0, light.lower})
		}
	default:
		l := chosen.limits(band, grid)
		for l.lower = int(band); l.lower < l.upper; l.lower++ {
			tried = append(tried, l)
		}
	}
	return tried
}

func (s *Search) judge(place int, p Person) {
	if !p.Validation {
		for band, tried := range s.tried {
			if len(tried) > 0 {
				addToAll(tried, p, tried[0].limits)
			}
			s.reference[band].Add(p.Reference[band] - p.Reference[band+1])
		}
	}
	var unseen set // chosen without this person
	switch {
	case p.Validation:
		unseen = s.replicates[0].chosen
	case s.folds > 0:
		unseen = s.replicates[s.without(place)].chosen
	default:
		return
	}
	for i := range s.validated {
		a := &s.validated[i]
		if l := unseen.limits(a.Band, s.options.Grid); unseen.has(a.Band) && l.end == a.limits.end {
			addToAll(s.validated[i:i+1], p, l)
		}
	}
}

// Row gives the band's statistics. The caller names the signal.
func (a Agreement) Row() schema.BandAgreement {
	x := a.Minutes.X()
	y := a.Minutes.Y()
	paired := a.Minutes.Paired()
	twoSample := agreement.Welch(y, x)
	concordance := a.Minutes.Concordance()
	return schema.BandAgreement{
		Band:              a.Band.String(),
		Lower:             schema.Finite(a.Lower),
		Upper:             schema.Finite(a.Upper),
		ReferenceMin:      x.Mean(),
		ReferenceSDMin:    x.SD(),
		SiteMin:           y.Mean(),
		SiteSDMin:         y.SD(),
		DifferenceMin:     paired.Estimate,
		PairedLowerMin:    paired.CI95.Lower(),
		PairedUpperMin:    paired.CI95.Upper(),
		TwoSampleLowerMin: twoSample.CI95.Lower(),
		TwoSampleUpperMin: twoSample.CI95.Upper(),
		Concordance:       concordance.Estimate,
		ConcordanceLower:  concordance.CI95.Lower(),
		ConcordanceUpper:  concordance.CI95.Upper(),
		PercentError:      a.Minutes.PercentErrorOfMeans(),
		MAPE:              schema.Finite(a.percentErrors / float64(a.withReference)),
		PairedP:           paired.P,
		TwoSampleP:        twoSample.P,
		MAPEParticipants:  a.withReference,
		Participants:      int(a.Minutes.N),
	}
}
