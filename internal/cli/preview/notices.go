package preview

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/actibeam/actibeam/internal/cli/terminal"
	"github.com/actibeam/actibeam/internal/phrase"
	"github.com/actibeam/actibeam/schema"
)

// noticesPerTopic is how many notices of one topic a run prints; its notices table has them all.
const noticesPerTopic = 10

// WriteNotices prints the first few messages of each topic, each once, with whom it concerns.
func WriteNotices(w io.Writer, notices []schema.Notice) {
	perTopic := map[string]int{}
	more := 0
	for _, notice := range distinct(notices) {
		perTopic[notice.Topic]++
		if perTopic[notice.Topic] > noticesPerTopic {
			more++
			continue
		}
		fmt.Fprintln(w, "warning:", terminal.Printable(notice.Message))
	}
	if more > 0 {
		fmt.Fprintf(w, "warning: %d more like these are in the notices table\n", more)
	}
}

// distinct returns each message once, followed by whom it concerns.
func distinct(notices []schema.Notice) []schema.Notice {
	var firsts []schema.Notice
	ids := map[string][]string{}
	for _, notice := range notices {
		if ids[notice.Message] == nil {
			firsts = append(firsts, notice)
		}
		ids[notice.Message] = append(ids[notice.Message], notice.ParticipantID)
	}
	for i, notice := range firsts {
		firsts[i].Message += concerning(notice.Message, ids[notice.Message])
	}
	return firsts
}

// concerning names the participants of a message, unless it names its only one itself.
func concerning(message string, ids []string) string {
	const named = 3
	ids = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(ids))), func(id string) bool { return id == "" })
	switch {
	case len(ids) == 0, len(ids) == 1 && namesParticipant(message, ids[0]):
		return ""
	case len(ids) == 1:
		return " (participant " + ids[0] + ")"
	}
	return " (participants " + phrase.FirstFew(ids, named) + ")"
}

func namesParticipant(message, id string) bool {
	return strings.Contains(message, "participant "+id) || strings.Contains(message, strconv.Quote(id))
}
