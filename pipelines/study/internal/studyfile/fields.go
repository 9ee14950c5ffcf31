package studyfile

import (
	"encoding"
	"reflect"
	"strings"

	"go.yaml.in/yaml/v3"
)

// field is one key of a struct.
type field struct {
	key, doc string
	value    reflect.Value
}

// fieldsOf lists a struct's keys, those of its inline members among them.
func fieldsOf(section reflect.Value) []field {
	var fields []field
	for member, value := range section.Fields() {
		key, flags, _ := strings.Cut(member.Tag.Get("yaml"), ",")
		switch {
		case flags == "inline":
			fields = append(fields, fieldsOf(value)...)
		case key != "" && key != "-":
			fields = append(fields, field{key, member.Tag.Get("doc"), value})
		}
	}
	return fields
}

// isSection reports whether a value is a struct whose fields are settings of their own.
func isSection(value reflect.Value) bool {
	pointer := reflect.PointerTo(value.Type())
	return value.Kind() == reflect.Struct &&
		!pointer.Implements(reflect.TypeFor[encoding.TextUnmarshaler]()) &&
		!pointer.Implements(reflect.TypeFor[yaml.Unmarshaler]())
}

// Setting is a setting or a section, with its value.
type Setting struct {
	// Path is the keys that lead to it, such as "wear" and "rule".
	Path []string
	Doc  string
	// Value is in YAML, on one line. It is empty for a section.
	Value string
}

// List returns the settings of a struct in order, each section before its members.
func List[Settings any](settings Settings) []Setting { return list(reflect.ValueOf(settings), nil) }

func list(section reflect.Value, path []string) []Setting {
	var all []Setting
	for _, f := range fieldsOf(section) {
		setting := Setting{Path: append(path[:len(path):len(path)], f.key), Doc: f.doc}
		if isSection(f.value) {
			all = append(append(all, setting), list(f.value, setting.Path)...)
			continue
		}
		setting.Value = oneLine(f.value)
		all = append(all, setting)
	}
	return all
}

func oneLine(value reflect.Value) string {
	var node yaml.Node
	if err := node.Encode(value.Interface()); err != nil {
		panic("studyfile: a setting cannot be written as YAML: " + err.Error())
	}
	setStyle(&node)
	written, _ := yaml.Marshal(&node) // It has just been made from a value.
	return strings.TrimSpace(string(written))
}

// setStyle keeps a node on one line, and its text out of the double quotes
// in which [repair] takes a backslash as typed.
func setStyle(node *yaml.Node) {
	switch {
	case node.Kind != yaml.ScalarNode:
		node.Style = yaml.FlowStyle
	case strings.ContainsAny(node.Value, `\"`):
		node.Style = yaml.SingleQuotedStyle
	}
	for _, child := range node.Content {
		setStyle(child)
	}
}
