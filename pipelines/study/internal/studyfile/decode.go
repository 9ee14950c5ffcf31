package studyfile

import (
	"cmp"
	"encoding"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/schema"
)

// maxValues stops a file whose aliases multiply into more values than any study has.
const maxValues = 1 << 20

// Apply sets the settings that a file gives, and leaves the others alone. aliases
// maps further top-level keys to the dotted keys that they stand for. It returns the
// dotted keys that were given, and an error with a line for each that is wrong.
func Apply[Settings any](file File, settings *Settings, aliases map[string]string) (map[string]bool, error) {
	d := decoder{file: file.name, aliases: aliases, given: map[string]bool{}}
	if file.root != nil {
		d.all = List(*settings)
		d.value(file.root, reflect.ValueOf(settings).Elem(), "")
	}
	return d.given, errors.Join(d.errs...)
}

type decoder struct {
	file    string
	aliases map[string]string
	all     []Setting
	given   map[string]bool
	values  int
	errs    []error
}

func (d *decoder) fail(node *yaml.Node, format string, args ...any) {
	if len(d.errs) < 100 {
		d.errs = append(d.errs, fmt.Errorf("%s, line %d: %s", d.file, node.Line, fmt.Sprintf(format, args...)))
	}
}

func (d *decoder) value(node *yaml.Node, target reflect.Value, key string) {
	if d.values++; d.values > maxValues {
		d.fail(node, "the file has more than the limit of %d values", maxValues)
		return
	}
	if node.Kind == yaml.AliasNode {
		node = node.Alias
	}
	if isNull(node) {
		return
	}
	if custom, ok := reflect.TypeAssert[yaml.Unmarshaler](target.Addr()); ok {
		if err := custom.UnmarshalYAML(node); err != nil {
			d.fail(node, "%s: %v", key, err)
		}
		return
	}
	switch kind := target.Kind(); {
	case isSection(target):
		d.section(node, target, key)
	case kind == reflect.Pointer:
		target.Set(reflect.New(target.Type().Elem()))
		d.value(node, target.Elem(), key)
	case kind == reflect.Slice || kind == reflect.Array:
		d.list(node, target, key)
	case node.Kind != yaml.ScalarNode:
		d.fail(node, "%s takes one value, not a list or a section", key)
	default:
		if err := setScalar(target, cell.Clean(node.Value)); err != nil {
			d.fail(node, "%s: %v", key, err)
		}
	}
}

func (d *decoder) section(node *yaml.Node, target reflect.Value, key string) {
	fields := fieldsOf(target)
	if node.Kind != yaml.MappingNode {
		if len(fields) > 0 && fields[0].key == "enabled" { // calibration: off
			d.value(node, fields[0].value, key)
		} else {
			d.fail(node, "%s should hold settings, each on a line of its own as `name: value`", cmp.Or(key, "the file"))
		}
		return
	}
	for i := 0; i+1 < len(node.Content); i += 2 {
		d.member(node.Content[i], node.Content[i].Value, node.Content[i+1], target, key)
	}
}

// member sets one key of a section. Its name may have dots, to reach into the sections below.
func (d *decoder) member(at *yaml.Node, name string, node *yaml.Node, section reflect.Value, sectionKey string) {
	if full, ok := d.aliases[spell(name)]; ok && sectionKey == "" {
		name = full
	}
	name, below, dotted := strings.Cut(name, ".")
	fields := fieldsOf(section)
	i := slices.IndexFunc(fields, func(f field) bool { return f.key == spell(name) })
	if i < 0 || dotted && !isSection(fields[i].value) {
		d.fail(at, "%q is not a setting%s",
			join(sectionKey, strings.TrimSuffix(name+"."+below, ".")), d.suggest(name, fields, sectionKey))
		return
	}
	key := join(sectionKey, fields[i].key)
	switch {
	case dotted:
		d.member(at, below, node, fields[i].value, key)
	case isNull(node):
	case d.given[key] && !isSection(fields[i].value):
		d.fail(at, "%s is given twice: keep one", key)
	default:
		d.given[key] = true
		d.value(node, fields[i].value, key)
	}
}

// spell writes a key as the tags do: "Device-Timezone" is device_timezone.
func spell(name string) string {
	return strings.NewReplacer("-", "_", " ", "_").Replace(strings.ToLower(cell.Clean(name)))
}

func join(section, key string) string { return strings.TrimPrefix(section+"."+key, ".") }

// suggest prefers the same name in another section, then a near one in this section, then a near one anywhere.
func (d *decoder) suggest(name string, siblings []field, sectionKey string) string {
	var here, anywhere []string
	for _, f := range siblings {
		here = append(here, f.key)
	}
	for _, setting := range d.all {
		anywhere = append(anywhere, setting.Path[len(setting.Path)-1])
	}
	near := cell.Nearest(name, here)
	far := cell.Nearest(name, anywhere)
	if near != "" && (far == "" || cell.Key(far) != cell.Key(name)) {
		return fmt.Sprintf(": did you mean %s?", join(sectionKey, near))
	}
	if far == "" {
		return ": those here are " + strings.Join(here, ", ")
	}
	path := d.all[slices.Index(anywhere, far)].Path
	if len(path) == 1 {
		return fmt.Sprintf(": did you mean %s, not indented?", far)
	}
	return fmt.Sprintf(": did you mean %s, indented under %s?", far, strings.Join(path[:len(path)-1], "."))
}

func (d *decoder) list(node *yaml.Node, target reflect.Value, key string) {
	items := node.Content
	if node.Kind != yaml.SequenceNode {
		items = splitScalar(node, target.Type().Elem(), key)
	}
	if target.Type() == reflect.TypeFor[[]schema.Metric]() {
		items = expandMetrics(items)
	}
	if target.Kind() == reflect.Slice {
		target.Set(reflect.MakeSlice(target.Type(), len(items), len(items)))
	} else if len(items) != target.Len() {
		d.fail(node, "%s takes %d values, not %d", key, target.Len(), len(items))
		return
	}
	for i, item := range items {
		if isNull(item) && target.Type().Elem().Kind() != reflect.Pointer {
			d.fail(item, "%s has an empty item", key)
		}
		d.value(item, target.Index(i), fmt.Sprintf("%s[%d]", key, i+1))
	}
}

// splitScalar makes a list of a value written without brackets. A path may have commas of its own.
func splitScalar(node *yaml.Node, element reflect.Type, key string) []*yaml.Node {
	if node.Kind != yaml.ScalarNode || element.Kind() == reflect.Struct || key == "paths" {
		return []*yaml.Node{node}
	}
	var items []*yaml.Node
	for part := range strings.SplitSeq(node.Value, ",") {
		if strings.TrimSpace(part) != "" {
			items = append(items, &yaml.Node{Kind: yaml.ScalarNode, Value: part, Line: node.Line})
		}
	}
	return items
}

func expandMetrics(items []*yaml.Node) []*yaml.Node {
	var expanded []*yaml.Node
	for _, item := range items {
		if item.Kind != yaml.ScalarNode {
			expanded = append(expanded, item)
			continue
		}
		for _, name := range MetricNames(item.Value) {
			expanded = append(expanded, &yaml.Node{Kind: yaml.ScalarNode, Value: name, Line: item.Line})
		}
	}
	return expanded
}

// MetricNames returns the metrics that a name stands for: "counts", "angle" and "all" are short for others.
func MetricNames(name string) []string {
	metrics := schema.MetricsCalled(cell.Key(name))
	if cell.Key(name) == "all" {
		metrics = schema.AllMetrics()
	}
	if len(metrics) == 0 {
		return []string{name}
	}
	names := make([]string, len(metrics))
	for i, metric := range metrics {
		names[i] = metric.String()
	}
	return names
}

func setScalar(target reflect.Value, s string) error {
	if custom, ok := reflect.TypeAssert[encoding.TextUnmarshaler](target.Addr()); ok {
		return custom.UnmarshalText([]byte(s))
	}
	var err error
	switch {
	case target.Type() == reflect.TypeFor[schema.Site]() && s != "":
		var site schema.Site
		site, err = cell.Site(s)
		target.SetString(string(site))
	case target.Type() == reflect.TypeFor[string]():
		target.SetString(s)
	case target.Kind() == reflect.String: // A named type holds one of a few keywords.
		target.SetString(strings.ToLower(s))
	case target.Kind() == reflect.Bool:
		var b bool
		b, err = cell.Bool(s)
		target.SetBool(b)
	default:
		err = setNumber(target, s)
	}
	if err != nil {
		return fmt.Errorf("%q %w", s, err)
	}
	return nil
}

func setNumber(target reflect.Value, s string) error {
	if n, err := strconv.ParseUint(s, 10, 64); err == nil && target.CanUint() && !target.OverflowUint(n) {
		target.SetUint(n)
		return nil
	}
	mark := cell.Point
	if strings.Contains(s, ",") {
		mark = ""
	}
	x, err := cell.Number(s, mark)
	switch whole := x == math.Trunc(x) && math.Abs(x) <= 1<<53; {
	case err != nil:
		return err
	case target.CanFloat():
		target.SetFloat(x)
	case whole && target.CanInt() && !target.OverflowInt(int64(x)):
		target.SetInt(int64(x))
	case whole && x >= 0 && target.CanUint() && !target.OverflowUint(uint64(x)):
		target.SetUint(uint64(x))
	default:
		return errors.New("is not a whole number that this setting can take")
	}
	return nil
}
