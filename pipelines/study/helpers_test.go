package study_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/actibeam/actibeam/pipelines/study"
	"github.com/actibeam/actibeam/schema"
)

// folder writes files, given as names and contents in turn, to a new folder that becomes the working one.
func folder(t testing.TB, files ...string) string {
	t.Helper()
	dir := t.TempDir()
	t.Chdir(dir)
	for file := range slices.Chunk(files, 2) {
		if err := os.MkdirAll(filepath.Dir(file[0]), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(file[0], []byte(file[1]), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func prepare(t testing.TB, overrides study.Overrides, paths ...string) (study.Plan, error) {
	t.Helper()
	settings, err := study.Load(t.Context(), "", overrides)
	if err != nil {
		t.Fatal(err)
	}
	return study.Prepare(t.Context(), settings, paths, "out")
}

func mustPrepare(t testing.TB, overrides study.Overrides, paths ...string) study.Plan {
	t.Helper()
	plan, err := prepare(t, overrides, paths...)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("the error lacks %q:\n%v", part, err)
		}
	}
}

// wantNotice checks that one notice of a topic holds all the parts.
func wantNotice(t *testing.T, notices []schema.Notice, topic string, parts ...string) {
	t.Helper()
	if !slices.ContainsFunc(notices, func(n schema.Notice) bool {
		return n.Topic == topic &&
			!slices.ContainsFunc(parts, func(part string) bool { return !strings.Contains(n.Message, part) })
	}) {
		t.Errorf("no %s notice has %q among\n%v", topic, parts, notices)
	}
}
