package schema_test

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
)

var update = flag.Bool("update", false, "rewrite the data dictionary")

func dictionary() string {
	var page strings.Builder
	page.WriteString("# Data dictionary\n\n<!-- Written by: go test ./schema -update -->\n\n" +
		"Every column of every table; [Outputs](outputs.md) says how they fit together. " +
		"Any column may be null, which means unknown.\n\n")
	for _, table := range schema.Layouts() {
		fmt.Fprintf(&page, "[`%s`](#%[1]s)\n", table.Name)
	}
	escape := strings.NewReplacer("|", `\|`, "<", `\<`, "*", `\*`)
	for _, table := range schema.Layouts() {
		fmt.Fprintf(&page, "\n## %s\n\n%s\n\n| Column | Type | Unit | Meaning |\n|---|---|---|---|\n",
			table.Name, escape.Replace(table.Doc))
		for _, column := range table.Columns {
			fmt.Fprintf(&page, "| `%s` | %s | %s | %s |\n",
				column.Name, column.Kind, column.Unit, escape.Replace(column.Doc))
		}
	}
	return page.String()
}

func TestTheDataDictionaryIsCurrent(t *testing.T) {
	path := testkit.Root("docs", "dictionary.md")
	if *update {
		if err := os.WriteFile(path, []byte(dictionary()), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if page, err := os.ReadFile(path); err != nil || strings.ReplaceAll(string(page), "\r", "") != dictionary() {
		t.Errorf("docs/dictionary.md is out of date; run `go test ./schema -update` (%v)", err)
	}
}
