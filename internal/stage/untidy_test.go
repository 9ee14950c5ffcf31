package stage_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/actibeam/actibeam/codecs/columnar"
	"github.com/actibeam/actibeam/internal/stage"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/schema"
)

func TestAnEpochTableTakesTheDominantHandOfEachVisit(t *testing.T) {
	table := "participant_id,visit,site,time,enmo_mg\n"
	for visit := 1; visit <= 3; visit++ {
		for _, clock := range []string{"09:00:00", "09:00:05"} {
			table += fmt.Sprintf("a,%d,wrist_left,2024-05-0%[1]d %s,31\n", visit, clock)
		}
	}
	input := schema.Input{Path: filepath.Join(t.TempDir(), "epochs.csv"), EpochTable: true}
	must(t, os.WriteFile(input.Path, []byte(table), 0o644))
	ingest := ingestInto(t.TempDir(), "", 5)
	sitesWith := func(secondHand schema.Side) map[string]schema.Site {
		ingest.Lookups = stage.NewLookups(nil, []schema.Person{
			{ID: "a"},
			{ID: "a", Visit: "1", DominantHand: schema.Right},
			{ID: "a", Visit: "2", DominantHand: secondHand},
		})
		recorded, err := ingest.Run(t.Context(), input)
		must(t, err)
		sites := map[string]schema.Site{}
		for _, r := range recorded {
			sites[r.Recording.Visit] = r.Recording.Site
		}
		return sites
	}
	want := map[string]schema.Site{"1": schema.WristNondominant, "2": schema.WristDominant, "3": schema.WristLeft}
	if diff := cmp.Diff(want, sitesWith(schema.Left)); diff != "" {
		t.Error(diff)
	}
	want["2"] = schema.WristNondominant
	if diff := cmp.Diff(want, sitesWith(schema.Right)); diff != "" {
		t.Errorf("once the hand is corrected: %s", diff)
	}
}

func TestAChangeOfFormatLeavesNoFileOfTheOldOne(t *testing.T) {
	dir := t.TempDir()
	input := simulatedInput(t, "a", 2*time.Minute, 12.5)
	must(t, runUntilLastStage(t, ingestInto(dir, "first", 5), input).finish(t.Context()))
	ingest := ingestInto(dir, "second", 5)
	ingest.Folder.Format = columnar.Arrow
	must(t, runUntilLastStage(t, ingest, input).finish(t.Context()))
	files, err := storage.List(t.Context(), dir)
	must(t, err)
	for _, file := range files {
		if strings.Contains(filepath.Base(file.Path), ".parque") {
			t.Errorf("%s was left", file.Path)
		}
	}
}
