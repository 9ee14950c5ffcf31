package cell

import (
	"cmp"
	"errors"
	"strings"

	"github.com/actibeam/actibeam/schema"
)

var errSite = errors.New("is not a site: use wrist_dominant, wrist_nondominant, wrist_left, wrist_right, hip, thigh, " +
	"other or unknown")

// siteWords is in the order in which words are taken from the front of a site's key.
var siteWords = []struct{ spelling, meaning string }{
	{"nondominant", "nondominant"}, {"notdominant", "nondominant"}, {"nondom", "nondominant"}, {"nd", "nondominant"},
	{"dominant", "dominant"}, {"dom", "dominant"},
	{"wrist", "wrist"}, {"hand", "wrist"}, {"hip", "hip"}, {"waist", "hip"}, {"thigh", "thigh"},
	{"ankle", "other"}, {"chest", "other"}, {"lowerback", "other"}, {"back", "other"}, {"upperarm", "other"},
	{"trunk", "other"}, {"sternum", "other"}, {"lumbar", "other"}, {"other", "other"},
	{"left", "left"}, {"right", "right"}, {"worn", ""}, {"side", ""}, {"anterior", ""},
	{"l", "left"}, {"r", "right"}, {"d", "dominant"}, {"w", "wrist"},
}

// Site reads a body site, such as "Non-dominant wrist", "left wrist", "NDW" or
// "waist". A wrist with neither side nor dominance is [schema.UnknownSite].
func Site(s string) (schema.Site, error) {
	key := Key(s)
	if key == "unknown" {
		return schema.UnknownSite, nil
	}
	has := map[string]bool{}
words:
	for key != "" {
		for _, word := range siteWords {
			if rest, found := strings.CutPrefix(key, word.spelling); found {
				has[word.meaning] = true
				key = rest
				continue words
			}
		}
		return "", errSite
	}
	return siteFrom(has)
}

func siteFrom(has map[string]bool) (schema.Site, error) {
	var places []schema.Site
	for _, place := range []schema.Site{"wrist", schema.Hip, schema.Thigh, schema.OtherSite} {
		if has[string(place)] {
			places = append(places, place)
		}
	}
	switch {
	case len(places) > 1, has["left"] && has["right"], has["dominant"] && has["nondominant"]:
		return "", errSite
	case len(places) == 1 && !has["wrist"]:
		return places[0], nil
	case has["dominant"]:
		return schema.WristDominant, nil
	case has["nondominant"]:
		return schema.WristNondominant, nil
	case !has["wrist"]:
		return "", errSite
	case has["left"]:
		return schema.WristLeft, nil
	case has["right"]:
		return schema.WristRight, nil
	}
	return schema.UnknownSite, nil
}

// label returns the key of a value, less the code that may stand beside its words, as in "2. Female".
func label(s string) string {
	key := Key(s)
	return cmp.Or(strings.Trim(key, "0123456789"), key)
}

// Sex reads a sex. A numeric code with no label is refused, since studies use them both ways round.
func Sex(s string) (schema.Sex, error) {
	switch label(s) {
	case "f", "female", "woman", "women", "girl", "w", "fem":
		return schema.Female, nil
	case "m", "male", "man", "men", "boy":
		return schema.Male, nil
	case "other", "x", "intersex", "nonbinary", "diverse", "u", "prefernottosay", "prefernottoanswer", "notstated",
		"unknown", "missing", "refused", "dontknow":
		return "", nil
	case "0", "1", "2", "00", "10", "20":
		return "", errors.New("is a code, and studies code the sexes both ways round: write female or male")
	}
	return "", errors.New("is not a sex: write female or male")
}

// Side reads a side of the body or a handedness. Someone who uses both hands has no side.
func Side(s string) (schema.Side, error) {
	switch label(s) {
	case "l", "left", "lefthanded", "lefthand", "lh":
		return schema.Left, nil
	case "r", "right", "righthanded", "righthand", "rh":
		return schema.Right, nil
	case "both", "ambidextrous", "ambi", "mixed", "mixedhanded", "either", "a":
		return "", nil
	}
	return "", errors.New("is not a side: write left, right or both")
}

// Bool reads yes or no.
func Bool(s string) (bool, error) {
	switch strings.ToLower(fold(s)) {
	case "1", "1.0", "1,0", "true", "t", "yes", "y", "on":
		return true, nil
	case "0", "0.0", "0,0", "false", "f", "no", "n", "off":
		return false, nil
	}
	return false, errors.New("is neither true nor false: write 1 or 0, or the English words true or false")
}
