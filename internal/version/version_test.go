package version

import (
	"runtime/debug"
	"testing"
)

func TestChoose(t *testing.T) {
	installed := &debug.BuildInfo{Main: debug.Module{Path: module, Version: "v1.2.0"}}
	library := &debug.BuildInfo{
		Main: debug.Module{Path: "example.org/own", Version: "v9.0.0"},
		Deps: []*debug.Module{{Path: module, Version: "v1.1.0"}},
	}
	for _, c := range []struct {
		release string
		info    *debug.BuildInfo
		want    string
	}{
		{"v1.3.0", installed, "v1.3.0"},
		{"", installed, "v1.2.0"},
		{"", library, "v1.1.0"},
		{"", &debug.BuildInfo{Main: debug.Module{Path: module, Version: "(devel)"}}, "devel"},
		{"", nil, "devel"},
		{"", &debug.BuildInfo{Deps: []*debug.Module{
			{Path: module, Version: "v1.1.0", Replace: &debug.Module{Path: "../a"}},
		}}, "devel"},
	} {
		if got := choose(c.release, c.info); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestOnlyAVersionThatDoesNotFixTheCodeHasItsDigest(t *testing.T) {
	wanted := map[string]string{"v1.2.0": "v1.2.0", "devel": "devel+abc", "v1.2.0+dirty": "v1.2.0+dirty.abc"}
	for version, want := range wanted {
		if got := withDigest(version, func() string { return "abc" }); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
