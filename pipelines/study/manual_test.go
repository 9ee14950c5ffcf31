package study_test

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/pipelines/study"
	"github.com/actibeam/actibeam/pipelines/study/internal/studyfile"
)

var update = flag.Bool("update", false, "rewrite the generated parts of the manual")

const generatedMark = "<!-- The rest is written by: go test ./pipelines/study -run Manual -update -->\n"

func checkPage(t *testing.T, name, generated string) {
	path := testkit.Root("docs", name)
	page, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	prose, got, _ := strings.Cut(strings.ReplaceAll(string(page), "\r", ""), generatedMark)
	if *update {
		if err := os.WriteFile(path, []byte(prose+generatedMark+generated), 0o644); err != nil {
			t.Fatal(err)
		}
	} else if diff := cmp.Diff(generated, got); diff != "" {
		t.Errorf("docs/%s is out of date; run `go test ./pipelines/study -run Manual -update`:\n%s", name, diff)
	}
}

func code(value string) string {
	if value == `""` || value == "[]" {
		return "empty"
	}
	return "`" + value + "`"
}

func TestManualListsEverySetting(t *testing.T) {
	var page strings.Builder
	const head = "\n| Setting | Default | Meaning |\n|---|---|---|\n"
	page.WriteString("\n## The study\n" + head)
	for _, setting := range studyfile.List(study.DefaultSettings()) {
		switch {
		case setting.Doc == "":
			t.Errorf("%s has no doc tag", keyOf(setting))
		case setting.Value == "":
			fmt.Fprintf(&page, "\n##%s `%s`\n\n%s.\n",
				strings.Repeat("#", len(setting.Path)-1), keyOf(setting), setting.Doc)
		default:
			if !strings.HasSuffix(page.String(), "|\n") {
				page.WriteString(head)
			}
			fmt.Fprintf(&page, "| `%s` | %s | %s |\n", keyOf(setting), code(setting.Value), setting.Doc)
		}
	}
	checkPage(t, "settings.md", page.String())
}

func TestManualTabulatesTheProtocols(t *testing.T) {
	page := "\n| Setting | Default |"
	rule := "|---|---|"
	var columns [][]studyfile.Setting
	for _, protocol := range study.Protocols() {
		page += " `" + string(protocol) + "` |"
		rule += "---|"
		columns = append(columns, studyfile.List(protocol.Settings()))
	}
	page += "\n" + rule + "\n"
	for i, setting := range studyfile.List(study.DefaultSettings()) {
		cells := make([]string, len(columns))
		for j, column := range columns {
			if column[i].Value != setting.Value {
				cells[j] = code(column[i].Value)
			}
		}
		if keyOf(setting) != "protocol" && slices.Max(cells) != "" {
			page += fmt.Sprintf("| `%s` | %s | %s |\n", keyOf(setting), code(setting.Value), strings.Join(cells, " | "))
		}
	}
	checkPage(t, "protocols.md", page)
}

// keyOf returns a setting's path with dots, such as "wear.rule".
func keyOf(setting studyfile.Setting) string { return strings.Join(setting.Path, ".") }
