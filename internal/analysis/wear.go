package analysis

import (
	"errors"
	"fmt"
	"reflect"
	"strings"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/activity"
	"github.com/actibeam/actibeam/transforms/sleep"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// Wear is what an analysis of one wear starts from: its days and sleep, already worked out.
type Wear struct {
	Person schema.Person
	// Timeline has its sleep periods set.
	Timeline *timeline.Timeline
	// DayParams and ActivityParams are the study's settings for days and activity.
	DayParams      timeline.Params
	ActivityParams activity.Params
	// Cutpoints is the set that was chosen for this wear, or the reason for none.
	Cutpoints activity.Choice
	Days      []schema.Day
	Nights    []schema.Night
	// Sleep holds the sleep periods and the inactivity behind Nights.
	Sleep sleep.Result
	// Summary is the wear's row in the summaries table. An analysis may fill in columns of its own.
	Summary *schema.Summary
}

// PerWear is an analysis of each wear alone. It is implemented by a pointer to
// the analysis's settings. A field of that type in daily.Params is all it takes
// to give the analysis a section of the study file, and to have it run.
type PerWear interface {
	// SetDefaults replaces the settings with their defaults.
	SetDefaults()
	// Validate names each setting that is wrong.
	Validate() error
	// Tables lists the tables that only this analysis writes.
	Tables() []schema.Layout
	// Lacks says why a wear cannot be analysed, or returns "" if it can.
	// The reason goes to the exclusions table, and Analyse is not called.
	Lacks(Wear) string
	// Analyse returns the wear's rows, among which may be notices.
	Analyse(Wear) []schema.Frame
}

// Section is a [PerWear] analysis under its key in the study file, which is also its name in the exclusions table.
type Section struct {
	Name string
	PerWear
}

// Sections returns the fields of a struct of settings that are [PerWear]
// analyses, in order. It first gives its defaults to each that is wholly zero,
// so that a program which does not know of an analysis need not set it.
func Sections[Settings any](settings *Settings) []Section {
	var sections []Section
	for field, value := range reflect.ValueOf(settings).Elem().Fields() {
		if !field.IsExported() {
			continue
		}
		perWear, isAnalysis := reflect.TypeAssert[PerWear](value.Addr())
		if !isAnalysis {
			continue
		}
		if value.IsZero() {
			perWear.SetDefaults()
		}
		name, _, _ := strings.Cut(field.Tag.Get("yaml"), ",")
		sections = append(sections, Section{Name: name, PerWear: perWear})
	}
	return sections
}

// Validate names each wrong setting of the sections, after the name of its section.
func Validate(sections []Section) error {
	var errs []error
	for _, section := range sections {
		if err := section.Validate(); err != nil {
			errs = append(errs, fmt.Errorf("%s: %w", section.Name, err))
		}
	}
	return errors.Join(errs...)
}

// Run does each analysis that a wear allows, in order. It returns their rows,
// and an exclusion for each analysis that the wear does not allow.
func Run(sections []Section, wear Wear) (frames []schema.Frame, skipped []schema.Exclusion) {
	for _, section := range sections {
		if reason := section.Lacks(wear); reason != "" {
			exclusion := schema.Exclusion{Origin: wear.Timeline.Origin, Analysis: section.Name, Reason: reason}
			skipped = append(skipped, exclusion)
			continue
		}
		frames = append(frames, section.Analyse(wear)...)
	}
	return frames, skipped
}
