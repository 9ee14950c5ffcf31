package wears

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/actibeam/actibeam/internal/zones"
	"github.com/actibeam/actibeam/schema"
)

// FormatZoneChanges writes a wearer's changes of zone as the recordings table holds them.
func FormatZoneChanges(changes []schema.ZoneChange) (string, error) {
	var texts []string
	for _, change := range changes {
		zone, err := schema.LoadZone(change.Timezone)
		if err != nil {
			return "", err
		}
		texts = append(texts, change.From.In(zone).UTC().Format(time.RFC3339)+" "+change.Timezone)
	}
	return strings.Join(texts, "; "), nil
}

func parseZoneChanges(text string) ([]zones.Move, error) {
	if text == "" {
		return nil, nil
	}
	var moves []zones.Move
	for change := range strings.SplitSeq(text, "; ") {
		stamp, name, _ := strings.Cut(change, " ")
		from, err := time.Parse(time.RFC3339, stamp)
		if err != nil {
			return nil, fmt.Errorf("timezone_changes: %w", err)
		}
		zone, err := schema.LoadZone(name)
		if err != nil {
			return nil, fmt.Errorf("timezone_changes: %w", err)
		}
		moves = append(moves, zones.Move{FromS: from.Unix(), Zone: zone})
	}
	return moves, nil
}

// Zone returns the clock by which the wearer of some files lived. The files are in order of time,
// and there is at least one. The clock starts as that of the first file. It changes where a later
// file has another zone, and wherever the wearer is known to have travelled.
func Zone(files ...schema.Recording) (*time.Location, error) {
	moves, err := parseZoneChanges(files[0].ZoneChanges)
	if err != nil {
		return nil, err
	}
	var first *time.Location
	for i, file := range files {
		if i > 0 && file.Timezone == files[i-1].Timezone {
			continue
		}
		zone, err := schema.LoadZone(cmp.Or(file.Timezone, "UTC"))
		if err != nil {
			return nil, err
		}
		if i == 0 {
			first = zone
		} else {
			moves = append(moves, zones.Move{FromS: file.FirstTime.Unix(), Zone: zone})
		}
	}
	if len(moves) == 0 {
		return first, nil
	}
	return zones.Splice(first, moves)
}
