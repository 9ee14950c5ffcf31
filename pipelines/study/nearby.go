package study

import (
	"cmp"
	"slices"
	"time"

	"github.com/actibeam/actibeam/internal/gather"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/calorimetry"
)

// mostNearbyVisits bounds the breaths that travel with each visit.
const mostNearbyVisits = 4

// addNearbyBreaths gives each visit the breaths of the participant's nearest
// other visits, for their resting tests. The people are sorted by identifier.
func addNearbyBreaths(people []schema.Person) {
	for _, visits := range gather.Runs(people, func(p schema.Person) string { return p.ID }) {
		for i := range visits {
			visits[i].NearbyBreaths = nearbyBreaths(visits[i], visits)
		}
	}
}

func nearbyBreaths(own schema.Person, visits []schema.Person) []schema.Breath {
	if len(own.Breaths) == 0 {
		return nil
	}
	apart := func(other schema.Person) time.Duration {
		return time.Duration(other.Breaths[0].Time.Ns - own.Breaths[0].Time.Ns).Abs()
	}
	others := slices.DeleteFunc(slices.Clone(visits), func(other schema.Person) bool {
		return len(other.Breaths) == 0 || apart(other) == 0 || apart(other) > calorimetry.RestServesFor
	})
	slices.SortStableFunc(others, func(a, b schema.Person) int { return cmp.Compare(apart(a), apart(b)) })
	var breaths []schema.Breath
	for _, other := range others[:min(len(others), mostNearbyVisits)] {
		breaths = append(breaths, other.Breaths...)
	}
	return breaths
}
