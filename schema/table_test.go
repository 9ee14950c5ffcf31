package schema_test

import (
	"math"
	"regexp"
	"testing"
	"time"

	"github.com/actibeam/actibeam/schema"
)

func TestEveryColumnIsNamedOnceAndDescribed(t *testing.T) {
	name := regexp.MustCompile(`^[a-z][a-z0-9_]*$`)
	for _, table := range schema.Layouts() {
		seen := map[string]bool{}
		for _, column := range table.Columns {
			if !name.MatchString(table.Name) || !name.MatchString(column.Name) || seen[column.Name] ||
				column.Doc == "" || table.Doc == "" {
				t.Errorf("table %s has the column %+v", table.Name, column)
			}
			seen[column.Name] = true
		}
	}
}

func TestNumbersThatAreNotFiniteBecomeNull(t *testing.T) {
	point := schema.StillPoint{XG: math.NaN(), YG: math.Inf(1)}
	frame := schema.StillWindows.Frame([]schema.StillWindow{{StillPoint: point}})
	for i, column := range schema.StillWindows.Columns {
		want, checked := map[string]bool{"x_g": true, "y_g": true, "z_g": false}[column.Name]
		if checked && frame.Columns[i].Null[0] != want {
			t.Errorf("%s: null is %t", column.Name, !want)
		}
	}
}

func TestHandednessPlacesAWrist(t *testing.T) {
	for _, c := range []struct {
		given, want schema.Site
		hand, side  schema.Side
	}{
		{schema.WristLeft, schema.WristNondominant, schema.Right, schema.Left},
		{schema.WristLeft, schema.WristDominant, schema.Left, schema.Left},
		{schema.WristRight, schema.WristRight, "", schema.Right},
		{schema.WristNondominant, schema.WristNondominant, schema.Left, schema.Right},
		{schema.WristDominant, schema.WristDominant, "", ""},
		{schema.Hip, schema.Hip, schema.Right, ""},
	} {
		if site, side := c.given.Place(c.hand); site != c.want || side != c.side {
			t.Errorf("%+v: got %s, %s", c, site, side)
		}
	}
}

func TestZonesAreNamesOrOffsetsAndNeverTheComputers(t *testing.T) {
	offsetsS := map[string]int{"Asia/Kathmandu": 20700, schema.OffsetName(-12600): -12600, "+02": 7200, "UTC": 0}
	for name, want := range offsetsS {
		zone, err := schema.LoadZone(name)
		if err != nil {
			t.Fatal(err)
		}
		if _, got := time.Unix(1.7e9, 0).In(zone).Zone(); got != want {
			t.Errorf("%s is %d s ahead, want %d", name, got, want)
		}
	}
	for _, name := range []string{"", "Local", "localtime", "London", "+25:00"} {
		if _, err := schema.LoadZone(name); err == nil {
			t.Errorf("%q was taken for a zone", name)
		}
	}
}
