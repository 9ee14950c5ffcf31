package labelled

import (
	"fmt"
	"math"
	"path/filepath"
	"strconv"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/internal/posture"
)

// Scene is a stretch in which the wearer's posture is known.
type Scene struct {
	posture.Bout
	// Group is "harth", "har70" or "lendt free" for what was filmed, and "lendt lab" or "selfback" for a protocol.
	Group string
	// Steps is the count from the thigh's own rhythm, on which two other programs agreed, or NaN.
	Steps float64
}

// Filmed reports whether the truth is from video.
func (s *Scene) Filmed() bool { return s.Group != "lendt lab" && s.Group != "selfback" }

// Thigh is one person's recording from the thigh.
type Thigh struct {
	Set, Person string
	Signal      Signal
	Scenes      []Scene
}

// ReadThighs reads the sets harth, har70, lendt and selfback (its thighs) from the folder of movement data.
func ReadThighs(folder string) (all []Thigh, err error) {
	for _, set := range []string{"harth", "har70", "lendt", "selfback"} {
		prefix := filepath.Join(folder, "thigh", set)
		suffix := ".csv.gz"
		if set == "selfback" {
			prefix = filepath.Join(folder, "both", set)
			suffix = "_thigh.csv.gz"
		}
		rows, err := readRows(prefix + "_truth.csv")
		if err != nil {
			return nil, err
		}
		for _, row := range rows {
			if n := len(all); n == 0 || all[n-1].Person != row["file"] {
				signal, err := Read(filepath.Join(prefix, row["file"]+suffix))
				if err != nil {
					return nil, err
				}
				all = append(all, Thigh{Set: set, Person: row["file"], Signal: signal})
			}
			scene, err := sceneOf(set, row)
			if err != nil {
				return nil, fmt.Errorf("%s_truth.csv: %w", set, err)
			}
			all[len(all)-1].Scenes = append(all[len(all)-1].Scenes, scene)
		}
	}
	return all, nil
}

func sceneOf(set string, row row) (scene Scene, err error) {
	scene.Group = set
	if set == "lendt" {
		scene.Group += " " + row["part"]
	}
	if scene.Steps, err = strconv.ParseFloat(row["steps_from_thigh"], 64); err != nil {
		scene.Steps = math.NaN()
	}
	scene.Posture = schema.Stand // which is also what shuffling counts as
	for p := range schema.PostureClass(schema.PostureCount) {
		if p.String() == row["activity"] {
			scene.Posture = p
		}
	}
	scene.Interval, err = row.interval()
	return scene, err
}
