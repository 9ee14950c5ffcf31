// Package setting checks the values of settings. Each function returns nil for
// a value that is right, so that [errors.Join] can name all that are wrong.
package setting

import (
	"fmt"
	"slices"
	"strings"
)

// Need returns the formatted error unless ok is true.
func Need(ok bool, format string, args ...any) error {
	if ok {
		return nil
	}
	return fmt.Errorf(format, args...)
}

// Within refuses NaN, and a value that is below lowest or above highest.
func Within[Number int | int64 | float64](key string, value, lowest, highest Number) error {
	return Need(value >= lowest && value <= highest, "%s is %v: it must be from %v to %v", key, value, lowest, highest)
}

// OneOf refuses a value that is none of the choices, and lists them.
func OneOf[Name ~string](key string, value Name, choices ...Name) error {
	names := make([]string, len(choices))
	for i, choice := range choices {
		names[i] = string(choice)
	}
	return Need(slices.Contains(choices, value), "%s is %q: use one of %s", key, value, strings.Join(names, ", "))
}
