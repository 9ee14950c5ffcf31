package stage_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/actibeam/actibeam/internal/stage"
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
