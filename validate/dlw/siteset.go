package dlw

import (
	"math/bits"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/schema"
)

// siteSet has a bit for each of [schema.AllSites].
type siteSet uint

func setOf(site schema.Site) siteSet {
	if i := slices.Index(schema.AllSites(), site); i >= 0 {
		return 1 << i
	}
	return 0
}

func (s siteSet) list() []schema.Site {
	return slices.DeleteFunc(schema.AllSites(), func(site schema.Site) bool { return s&setOf(site) == 0 })
}

func (s siteSet) String() string {
	var names []string
	for _, site := range s.list() {
		names = append(names, string(site))
	}
	return strings.Join(names, "+")
}

// combinations lists every set of sites that someone wore together, the smaller first.
func combinations(worn []siteSet) []siteSet {
	var all []siteSet
	for set := siteSet(1); set < 1<<len(schema.AllSites()); set++ {
		if slices.ContainsFunc(worn, func(person siteSet) bool { return person&set == set }) {
			all = append(all, set)
		}
	}
	slices.SortStableFunc(all, func(a, b siteSet) int { return bits.OnesCount(uint(a)) - bits.OnesCount(uint(b)) })
	return all
}
