// Package studyfile reads and writes a struct of settings as YAML that people edit by hand.
//
// Fields are named by their yaml tags and described by their doc tags.
package studyfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/actibeam/actibeam/codecs/table/text"
)

// maxBytes is the size of the largest study file.
const maxBytes = 4 << 20

// File is a study file whose YAML is sound.
type File struct {
	name string
	root *yaml.Node // nil if it has no settings
}

// Parse reads a file in any of the ways that an editor may save it. The name is for messages.
func Parse(name string, source io.Reader) (File, error) {
	content, err := io.ReadAll(io.LimitReader(text.NewReader(source, ""), maxBytes+1))
	if err == nil && len(content) > maxBytes {
		err = errors.New("it is larger than the limit of 4 MiB for a study file")
	}
	if err != nil {
		return File{}, fmt.Errorf("%s: %w", name, err)
	}
	file := File{name: name}
	decoder := yaml.NewDecoder(bytes.NewReader(repair(string(content))))
	for {
		var document yaml.Node
		switch err := decoder.Decode(&document); {
		case errors.Is(err, io.EOF):
			return file, nil
		case err != nil:
			return File{}, fmt.Errorf("%s: %s; write each setting as `name: value`, "+
				"indent a section's settings alike, and put a value with * or : in quotes",
				name, strings.TrimPrefix(err.Error(), "yaml: "))
		case len(document.Content) == 0 || isNull(document.Content[0]):
		case file.root != nil:
			return File{}, fmt.Errorf("%s, line %d: remove this line of dashes, which starts a second document",
				name, document.Line)
		default:
			file.root = document.Content[0]
		}
	}
}

var (
	spaceIndent  = regexp.MustCompile(`(?m)^( +)[^ \t#\r\n]`)
	indent       = regexp.MustCompile(`^[ \t]+`)
	tightColon   = regexp.MustCompile(`^( *[A-Za-z][\w.]+):([^\s/\\])`)
	barePattern  = regexp.MustCompile(`^(pattern: +)([{*][^'\n]*?)( +#.*| *)(\n?)$`)
	curlyQuoted  = regexp.MustCompile(`(^|[\s\[,])(?:[“„]([^“”"]*)[”“]|‘([^‘’"]*)’)`)
	doubleQuoted = regexp.MustCompile(`"[^"]*"`)
	typography   = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "\u3000", " ", "\ufeff", "", "\u200b", "",
		"\x1a", "", "\x00", "", "\r", "", "：", ": ")
)

// repair mends, line for line, what editors and word processors do to YAML.
func repair(content string) []byte {
	content = typography.Replace(content)
	step := "  "
	if found := spaceIndent.FindStringSubmatch(content); found != nil {
		step = found[1]
	}
	var repaired []byte
	for line := range strings.Lines(content) {
		if strings.HasPrefix(line, "```") {
			line = "\n"
		}
		line = indent.ReplaceAllStringFunc(line, func(s string) string { return strings.ReplaceAll(s, "\t", step) })
		line = tightColon.ReplaceAllString(line, "$1: $2")
		// YAML has its own meanings for the braces and the star that start a pattern.
		line = barePattern.ReplaceAllString(line, "$1'$2'$3$4")
		line = curlyQuoted.ReplaceAllString(line, `$1"$2$3"`)
		// In "data\raw" the backslash parts two folders; it does not make a carriage return.
		line = doubleQuoted.ReplaceAllStringFunc(line, func(s string) string {
			if strings.Contains(strings.ReplaceAll(s, `\\`, ""), `\`) {
				return strings.ReplaceAll(s, `\`, `\\`)
			}
			return s
		})
		repaired = append(repaired, line...)
	}
	return repaired
}

func isNull(node *yaml.Node) bool { return node.Kind == yaml.ScalarNode && node.Tag == "!!null" }
