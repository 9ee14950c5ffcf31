package study

import (
	"cmp"
	"slices"
	"time"

	"github.com/actibeam/actibeam/schema"
)

// A laboratory protocol is often spread over a few visits, with the resting test
// in one of them. Visits further apart than this do not share a resting energy.
const (
	nearbyVisitsWithin = 60 * 24 * time.Hour
	mostNearbyVisits   = 4
)

// addNearbyBreaths gives each visit the breaths of the participant's nearest
// other visits. The people are sorted by identifier.
func addNearbyBreaths(people []schema.Person) {
	first := 0
	for i := range people {
		if i+1 < len(people) && people[i+1].ID == people[i].ID {
			continue
		}
		for j := first; j <= i; j++ {
			people[j].NearbyBreaths = nearbyBreaths(people[j], people[first:i+1])
		}
		first = i + 1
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
		return len(other.Breaths) == 0 || apart(other) == 0 || apart(other) > nearbyVisitsWithin
	})
	slices.SortStableFunc(others, func(a, b schema.Person) int { return cmp.Compare(apart(a), apart(b)) })
	var breaths []schema.Breath
	for _, other := range others[:min(len(others), mostNearbyVisits)] {
		breaths = append(breaths, other.Breaths...)
	}
	return breaths
}
