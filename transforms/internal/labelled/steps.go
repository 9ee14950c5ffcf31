package labelled

import (
	"fmt"
	"math"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/actibeam/actibeam/schema"
)

// Part is a stretch of a recording in which the wearer did one thing.
type Part struct {
	schema.Interval
	// Kind names the set and the activity, such as "pebble walk" or "wisdm none".
	Kind string
	// Steps is the true count, or NaN if the wearer walked and nobody counted.
	Steps float64
	// VerisenseSteps is the count of GGIR's script, with the revised constants.
	VerisenseSteps float64
}

// Counted is a recording with counted steps.
type Counted struct {
	Set, Name string
	// Person names the wearer. Pebble's wearers are not identified, so the day of recording stands for them.
	Person string
	Signal Signal
	Parts  []Part
	// StepTimesS holds the time of each step in seconds since 1970, where they were filmed.
	StepTimesS []float64
}

// ReadCounted reads the sets pebble, clemson, wisdm, selfback (its wrists) and pocket from the folder of movement data.
func ReadCounted(folder string) ([]Counted, error) {
	rows, err := readRows(filepath.Join(folder, "peers", "steps.csv"))
	if err != nil {
		return nil, err
	}
	var all []Counted
	places := map[string]int{}
	for _, row := range rows {
		set := row["set"]
		name := row["file"]
		if strings.HasSuffix(name, "_thigh") {
			continue
		}
		if _, known := places[set+name]; !known {
			signal, err := Read(countedPath(folder, set, name))
			if err != nil {
				return nil, err
			}
			places[set+name] = len(all)
			person, _, _ := strings.Cut(name, "_")
			all = append(all, Counted{Set: set, Name: name, Person: person, Signal: signal})
		}
		recording := &all[places[set+name]]
		recording.Parts = append(recording.Parts, partOf(row, recording.Signal[0].Second(0)))
	}
	if err := addPebbleDays(folder, all, places); err != nil {
		return nil, err
	}
	return all, addFilmedSteps(folder, all, places)
}

func countedPath(folder, set, name string) string {
	if set == "selfback" {
		return filepath.Join(folder, "both", set, name+".csv.gz")
	}
	return filepath.Join(folder, "steps", set, name+".csv.gz")
}

func partOf(row row, firstS int64) Part {
	number := func(column string) float64 {
		value, err := strconv.ParseFloat(row[column], 64)
		if err != nil {
			return math.NaN()
		}
		return value
	}
	part := Part{
		Kind:           row["set"] + " " + row["kind"],
		Steps:          number("truth"),
		VerisenseSteps: number("verisense_revised"),
	}
	part.StartS = firstS + int64(number("start_s"))
	part.EndS = part.StartS + int64(math.Ceil(number("seconds")))
	if row["kind"] == "still" {
		part.Steps = 0
	}
	return part
}

func addPebbleDays(folder string, all []Counted, places map[string]int) error {
	rows, err := readRows(filepath.Join(folder, "steps", "pebble_truth.csv"))
	for _, row := range rows {
		all[places["pebble"+row["file"]]].Person, _, _ = strings.Cut(row["recorded"], " ")
	}
	return err
}

func addFilmedSteps(folder string, all []Counted, places map[string]int) error {
	rows, err := readRows(filepath.Join(folder, "steps", "clemson_truth.csv"))
	for _, row := range rows {
		at, err := time.Parse(time.DateTime, row["time"])
		if err != nil {
			return fmt.Errorf("clemson_truth.csv: %w", err)
		}
		if row["event"] == "left" || row["event"] == "right" {
			recording := &all[places["clemson"+row["file"]]]
			recording.StepTimesS = append(recording.StepTimesS, float64(at.UnixMilli())/1000)
		}
	}
	return err
}
