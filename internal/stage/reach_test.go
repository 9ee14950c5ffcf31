package stage

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/actibeam/actibeam/codecs/columnar"
	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/recording"
)

func TestAVanishedFileIsToldFromAMissingMount(t *testing.T) {
	for name, c := range map[string]struct {
		listed, present string
		cannotSee       bool
	}{
		"a file beside it is there":     {"a/1/x a/1/y", "a/1/y", false},
		"it was alone in its folder":    {"a/1/x a/2/y a/3/z", "a/3/z", false},
		"nothing is there":              {"a/1/x a/2/y", "", true},
		"only another disk is there":    {"a/1/x a/2/y b/z", "b/z", true},
		"a folder with a like name is":  {"a/x a/y ab/z", "ab/z", true},
		"there is no other file to try": {"a/x", "", true},
	} {
		root := t.TempDir()
		folder := output.Folder{Dir: t.TempDir(), Format: columnar.Parquet, RunID: "run"}
		var inputs []schema.Input
		for path := range strings.FieldsSeq(c.listed) {
			inputs = append(inputs, schema.Input{Path: filepath.Join(root, path), Version: "1"})
		}
		for path := range strings.FieldsSeq(c.present) {
			path = filepath.Join(root, path)
			if os.MkdirAll(filepath.Dir(path), 0o755) != nil || os.WriteFile(path, nil, 0o644) != nil {
				t.Fatal("cannot write", path)
			}
		}
		if err := inputsStash(folder).Put(t.Context(), inputs...); err != nil {
			t.Fatal(err)
		}
		ingest := Ingest{Folder: folder, Recording: recording.DefaultParams(), OnCluster: true}
		recorded, err := ingest.Run(t.Context(), inputs[0])
		if c.cannotSee != strings.Contains(fmt.Sprint(err), "cannot see") ||
			!c.cannotSee && recorded[0].Outcome != schema.Failed {
			t.Errorf("%s: got %v and %v", name, recorded, err)
		}
		if err := TryInputs(t.Context(), folder, true); (err != nil) != (c.present == "") {
			t.Errorf("%s: trying the inputs gave %v", name, err)
		}
	}
}

func TestACensusOfALargeStudyIsNearTheTruth(t *testing.T) {
	const inputs, ready = 1000, 300
	ingest := Ingest{
		Folder:    output.Folder{Dir: t.TempDir(), Format: columnar.Parquet},
		Recording: recording.DefaultParams(),
	}
	study := make([]schema.Input, inputs)
	for i := range study {
		study[i].StudyPath = fmt.Sprint(i)
	}
	census, err := ingest.NewCensus(study)
	if err != nil || census.Exact() {
		t.Fatal("the census should be of a sample:", err)
	}
	count := func(by Ingest, done []schema.Input) int {
		for _, input := range done {
			key, _ := by.Key(input)
			if err := by.Folder.SaveReceipt(t.Context(), key, output.Receipt{}); err != nil {
				t.Fatal(err)
			}
		}
		n, err := census.Count(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		return n
	}
	other := ingest
	other.Recording.EpochS = 10
	if n := count(other, study[:50]); n != 0 {
		t.Errorf("%d receipts of other settings were counted", n)
	}
	// The sample changes with the program's version. Its standard error is 44, and this allows five of those.
	if n := count(ingest, study[:ready]); n < ready-220 || n > ready+220 {
		t.Errorf("the estimate is %d, and the truth %d", n, ready)
	}
}
