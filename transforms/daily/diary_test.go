package daily_test

import (
	"strings"
	"testing"

	"github.com/actibeam/actibeam/transforms/daily"
)

func TestDiariesCountAPersonOnce(t *testing.T) {
	cohort, err := daily.Summarise(daily.DefaultParams(), yielding([]daily.Sums{
		{ParticipantID: "A", Nights: 1, OnsetMin: 10},
		{ParticipantID: "A"},
		{ParticipantID: "A", Nights: 3, OnsetMin: 70},
		{ParticipantID: "B", Nights: 1, OnsetMin: 40},
	}, nil))
	if err != nil {
		t.Fatal(err)
	}
	// The mean of A is 80 / 4, and that of B is 40.
	if onset := cohort.DiaryAgreement[0]; onset.Participants != 2 || onset.Nights != 5 || onset.MeanMin.Value != 30 {
		t.Errorf("got %+v", onset)
	}
}

func TestADiaryThatWasGivenIsNotAskedFor(t *testing.T) {
	for id, want := range map[string]string{"": "--diary", "A": "check the diary's dates"} {
		cohort, err := daily.Summarise(daily.DefaultParams(), yielding([]daily.Sums{{ParticipantID: id}}, nil))
		if reason := cohort.Analysis.Reason; err != nil || !strings.Contains(reason, want) ||
			id != "" && strings.Contains(reason, "--diary") {
			t.Errorf("got %q, %v; want %q", reason, err, want)
		}
	}
}
