package table_test

import (
	"strings"
	"testing"

	"github.com/actibeam/actibeam/codecs/table"
)

func TestBareTimesHaveOneFormInAColumn(t *testing.T) {
	spec := table.Spec{Name: "times", Columns: []table.Column{table.ParticipantColumn, {Name: "time"}}}
	for times, want := range map[string]struct{ clocks, says string }{
		"0.25 0.250694444 0.5": {"6h0m0s 6h1m0s 12h0m0s", ""},
		"0 0,25 0,3125":        {"0s 6h0m0s 7h30m0s", ""},
		"0.25 0.26 9.45":       {"25m0s 26m0s 9h45m0s", ""},
		"0.25":                 {"6h0m0s", "was read as a fraction of a day"},
		"0.25 23:30":           {"25m0s 23h30m0s", "was read as hours and minutes"},
		"0.29 0.30 0.31":       {"29m0s 30m0s 31m0s", "was read as hours and minutes"},
		"0.45 1.15":            {"45m0s 1h15m0s", "was read as hours and minutes"},
		"9.45 0.3":             {"9h45m0s", "is not a time of day"},
		"0.3125 9.45":          {"7h30m0s", "is not a fraction of a day"},
	} {
		content := "participant_id;time\na;" + strings.ReplaceAll(times, " ", "\na;") + "\n"
		r, err := table.Open("times", strings.NewReader(content), int64(len(content)), spec, table.Options{})
		must(t, err)
		var clocks []string
		for r.Next() {
			if clock := r.Clock(r.Index("time")); clock.Valid {
				clocks = append(clocks, clock.Value.SinceMidnight.String())
			}
		}
		said := strings.Join(r.Warnings(), "\n")
		if err := r.Err(); err != nil {
			said += err.Error()
		}
		r.Close()
		got := strings.Join(clocks, " ")
		if got != want.clocks || !strings.Contains(said, want.says) || want.says == "" && said != "" {
			t.Errorf("%s gave %s and %q, want %+v", times, got, said, want)
		}
	}
}
