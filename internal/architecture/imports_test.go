package architecture

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/actibeam/actibeam/"

// layers runs from the bottom to the top. A package may import its own layer and
// those below. "a/..." stands for the folder a and all within it. The longest
// match decides, so a new folder in internal/ starts among the codecs and the maths.
var layers = []struct {
	name    string
	folders []string
}{
	{"schema", []string{".", "schema/..."}},
	{"codecs and maths", []string{"codecs/...", "transforms/...", "harmonize/...", "validate/...", "internal/..."}},
	{"storage and output", []string{"internal/storage/...", "internal/output/..."}},
	{"stages", []string{"internal/stage/..."}},
	{"Beam transforms", []string{"transforms"}},
	{"pipelines", []string{"pipelines/...", "internal/report/..."}},
	{"command line", []string{
		"cmd/...", "internal/cli/...", "internal/bench/...", "e2e/...", "examples/...", "scripts/...",
	}},
}

// apart lists what the packages that match each key may not depend on, even by way of others.
var apart = map[string]string{
	`^codecs`:      `^(transforms|harmonize|validate)`,
	`^transforms/`: `^(codecs|harmonize|validate)`,
	`^validate`:    `^(codecs|harmonize)`,
	`^harmonize`:   `^codecs`,
	`^cmd/`:        `duckdb|chromedp|fake-gcs-server|mmcloughlin/avo|pgregory|^internal/testkit`,
}

// mayUseBeam matches the only packages that may depend on Beam.
var mayUseBeam = regexp.MustCompile(`^(transforms|pipelines)$|^(cmd|internal/cli|e2e|examples)(/|$)`)

// layerOf returns the index in layers of one of the module's folders, or -1 for any other package.
func layerOf(folder string) int {
	found := -1
	longest := 0
	for i, layer := range layers {
		for _, pattern := range layer.folders {
			if pattern == folder {
				return i
			}
			root, isTree := strings.CutSuffix(pattern, "...")
			if isTree && strings.HasPrefix(folder+"/", root) && len(root) > longest {
				found = i
				longest = len(root)
			}
		}
	}
	return found
}

// readImports returns what each folder imports outside its tests, on any system.
// The module's own packages are named by their folders.
func readImports(t *testing.T) map[string][]string {
	t.Helper()
	imports := map[string][]string{}
	root := os.DirFS("../..")
	err := fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && (entry.Name() == "testdata" || strings.HasPrefix(entry.Name(), ".")):
			return fs.SkipDir
		case !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go"):
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), path.Join("../..", name), nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		folder := path.Dir(name)
		for _, spec := range file.Imports {
			imports[folder] = append(imports[folder], strings.TrimPrefix(strings.Trim(spec.Path.Value, `"`), module))
		}
		return nil
	})
	if err != nil || len(imports["schema"]) == 0 {
		t.Fatalf("the module's imports were not read: %v", err)
	}
	return imports
}

func TestImportsRunOneWay(t *testing.T) {
	for folder, imported := range readImports(t) {
		layer := layerOf(folder)
		if layer < 0 {
			t.Errorf("%s is in no layer", folder)
			continue
		}
		for _, other := range imported {
			if above := layerOf(other); above > layer {
				t.Errorf("%s (%s) imports %s (%s)", folder, layers[layer].name, other, layers[above].name)
			}
		}
	}
}

func TestPackagesThatAreKeptApart(t *testing.T) {
	imports := readImports(t)
	for folder := range imports {
		reached := []string{folder}
		for i := 0; i < len(reached); i++ {
			for _, next := range imports[reached[i]] {
				if !slices.Contains(reached, next) {
					reached = append(reached, next)
				}
			}
		}
		forbid := func(pattern string) {
			if i := slices.IndexFunc(reached, regexp.MustCompile(pattern).MatchString); i > 0 {
				t.Errorf("%s depends on %s", folder, reached[i])
			}
		}
		if !mayUseBeam.MatchString(folder) {
			forbid(`apache/beam`)
		}
		for packages, pattern := range apart {
			if regexp.MustCompile(packages).MatchString(folder) {
				forbid(pattern)
			}
		}
	}
}
