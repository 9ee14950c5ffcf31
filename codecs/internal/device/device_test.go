package device

import (
	"testing"

	"github.com/actibeam/actibeam/schema"
)

func TestOffsetS(t *testing.T) {
	const unknown = 1
	for text, want := range map[string]int{
		"-04:00:00":      -14400,
		"02:00:00":       7200,
		"GMT +05:30\x00": 19800,
		"GMT -03:30":     -12600,
		"GMT -04":        -14400,
		"GMT":            0,
		"":               unknown,
		"GMT +99":        unknown,
		"London":         unknown,
	} {
		if got := OffsetS(text).Or(unknown); got != want {
			t.Errorf("%q: got %d, want %d", text, got, want)
		}
	}
}

func TestSite(t *testing.T) {
	for text, want := range map[string]schema.Site{
		"right wrist":             schema.WristRight,
		"Wrist Left Non-Dominant": schema.WristNondominant,
		"Wrist Left Dominant":     schema.WristDominant,
		"Waist Left Non-Dominant": schema.Hip,
		"left thigh":              schema.Thigh,
		"left upper arm":          schema.OtherSite,
		"wrist":                   "",
		"-":                       "",
	} {
		if got := Site(text); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}
