package preview_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/actibeam/actibeam/internal/cli/preview"
	"github.com/actibeam/actibeam/schema"
)

func TestNoticesArePrintedOnceAndCapped(t *testing.T) {
	var notices []schema.Notice
	for i := range 12 {
		who := schema.Origin{ParticipantID: fmt.Sprintf("P%02d", i)}
		notices = append(notices, schema.Notice{Origin: who, Topic: "same", Message: "no site"},
			schema.Notice{Origin: who, Topic: "own", Message: fmt.Sprint("gap\x1b ", i)})
	}
	var out strings.Builder
	preview.WriteNotices(&out, notices)
	lines := strings.Split(strings.TrimSpace(out.String()), "\n")
	if len(lines) != 12 || lines[0] != "warning: no site (participants P00, P01, P02 and 9 more)" ||
		lines[1] != "warning: gap? 0 (participant P00)" || !strings.Contains(lines[11], "2 more") {
		t.Errorf("got\n%s", out.String())
	}
}
