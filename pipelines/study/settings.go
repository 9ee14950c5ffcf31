// Package study turns what a researcher gives (a study file, flags, paths and
// tables) into checked settings and a plan of work.
//
// [Load] makes the [Settings], and [Prepare] the [Plan]. Between them they find
// every fault that can be found before any recording is decoded.
package study

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/actibeam/actibeam/codecs/columnar"
	"github.com/actibeam/actibeam/codecs/epochtable"
	"github.com/actibeam/actibeam/codecs/export"
	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/harmonize"
	"github.com/actibeam/actibeam/pipelines/study/internal/tables"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/daily"
	"github.com/actibeam/actibeam/transforms/recording"
	"github.com/actibeam/actibeam/validate"
)

// Settings holds every choice of a study. Its yaml tags are the keys of a study
// file. Its paths are absolute, or gs:// URLs.
type Settings struct {
	Paths        []string `yaml:"paths" json:"paths" doc:"Files, folders, globs or gs:// URLs to process; if empty, the manifest's files"`
	Pattern      string   `yaml:"pattern" json:"pattern" doc:"Where the names of files hold the participant, site and visit, as in '{id}_{site}_{visit}'; * is any other part"`
	Manifest     string   `yaml:"manifest" json:"manifest" doc:"Table of each file's participant, site, visit and wear dates"`
	Participants string   `yaml:"participants" json:"participants" doc:"Table of age, sex, height, weight and handedness"`
	Diary        string   `yaml:"diary" json:"diary" doc:"Table of bed times, wake times and naps"`
	Calorimetry  string   `yaml:"calorimetry" json:"calorimetry" doc:"Table of breaths from indirect calorimetry, or a list of metabolic carts' exports"`
	DLW          string   `yaml:"dlw" json:"dlw" doc:"Table of doubly labelled water results, or of doses and enrichments"`
	Timezones    string   `yaml:"timezones" json:"timezones" doc:"Table of the times from which a wearer lived in another time zone"`

	ActivityTimes string `yaml:"activity_times" json:"activity_times" doc:"Table of when each activity was done, for carts' exports that have no markers"`
	ActivityDiary string `yaml:"activity_diary" json:"activity_diary" doc:"Table of each person's segments of the day, such as school or work"`
	Corrections   string `yaml:"corrections" json:"corrections" doc:"Table, or folder of tables, that mends nights, marks time as worn or not, or drops nights or days"`

	Protocol       Protocol        `yaml:"protocol" json:"protocol" doc:"migueles2019, vanloo2018 or white2019 sets that paper's choices; empty follows current GGIR"`
	Site           schema.Site     `yaml:"site" json:"site" doc:"Site of the files that the manifest does not place, such as wrist_dominant"`
	Timezone       string          `yaml:"timezone" json:"timezone" doc:"Zone where the devices were worn, such as Europe/London"`
	DeviceTimezone string          `yaml:"device_timezone" json:"device_timezone" doc:"Zone where the devices were set up, if it is another; it overrides a file's header"`
	Format         columnar.Format `yaml:"format" json:"format" doc:"Format of the output tables: parquet or arrow"`
	Workers        int             `yaml:"workers" json:"workers" doc:"Files to process at once; 0 chooses by the number of cores"`

	Patience harmonize.Duration `yaml:"patience" json:"patience" doc:"How long to wait for throttled or failing storage, such as 10m; 0s means 2m for Cloud Storage and 10s for a disk"`

	SavedCalibrations string `yaml:"saved_calibrations" json:"saved_calibrations" doc:"An earlier output folder, or a table, with coefficients for devices whose recordings cannot be calibrated"`
	SavedEquations    string `yaml:"saved_equations" json:"saved_equations" doc:"An earlier output folder, or a table, with equations between sites to apply"`
	SavedCutpoints    string `yaml:"saved_cutpoints" json:"saved_cutpoints" doc:"An earlier output folder, or a table, with cut-points to use"`
	SavedMaps         string `yaml:"saved_maps" json:"saved_maps" doc:"An earlier output folder, or a table, with equipercentile maps to apply"`

	Recording recording.Params `yaml:",inline" json:"recording"`
	Daily     daily.Params     `yaml:",inline" json:"daily"`

	Harmonisation harmonize.Params   `yaml:"harmonisation" json:"harmonisation" doc:"Analyses between sites"`
	Validation    validate.Params    `yaml:"validation" json:"validation" doc:"Analyses against doubly labelled water and calorimetry"`
	Tables        table.Options      `yaml:"tables" json:"tables" doc:"What a table may leave in doubt"`
	Columns       Columns            `yaml:"columns" json:"columns" doc:"What your tables call the columns that are not found by their usual names"`
	Codes         Codes              `yaml:"codes" json:"codes" doc:"Codes that your tables use in place of words"`
	DiaryLayout   DiaryLayout        `yaml:"diary_layout" json:"diary_layout" doc:"What a sleep diary may leave in doubt"`
	Samples       export.Options     `yaml:"samples" json:"samples" doc:"Files of raw samples that do not describe themselves"`
	EpochTables   epochtable.Options `yaml:"epoch_tables" json:"epoch_tables" doc:"Tables of epochs given as input"`
}

// The sections of the settings that say how a study's tables were kept.
type (
	// Columns says what each table calls the columns that are not found by their usual names.
	Columns = tables.Columns
	// Codes holds the codes that the tables use for sex, handedness and missing values.
	Codes = tables.Codes
	// DiaryLayout settles what a diary's dates and times mean.
	DiaryLayout = tables.DiaryLayout
)

// DefaultSettings follows current GGIR.
func DefaultSettings() Settings {
	return Settings{
		Format:        columnar.Parquet,
		Recording:     recording.DefaultParams(),
		Daily:         daily.DefaultParams(),
		Harmonisation: harmonize.DefaultParams(),
		Validation:    validate.DefaultParams(),
		Samples:       export.DefaultOptions(),
		EpochTables:   epochtable.DefaultOptions(),
	}
}

// Validate gives a line for each setting that is wrong.
func (s Settings) Validate() error {
	var workers error
	if s.Workers < 0 {
		workers = fmt.Errorf("workers: %d is below 0", s.Workers)
	}
	return errors.Join(
		prefixed("pattern", checkPattern(s.Pattern)),
		prefixed("timezone", checkZone(s.Timezone)),
		prefixed("device_timezone", checkZone(s.DeviceTimezone)),
		prefixed("format", s.Format.Validate()),
		workers,
		prefixed("patience", checkPatience(s.Patience)),
		s.Recording.Validate(),
		s.Daily.Validate(),
		prefixed("harmonisation", s.Harmonisation.Validate()),
		prefixed("validation", s.Validation.Validate()),
		prefixed("tables", s.Tables.Validate()),
		prefixed("codes", s.Codes.Validate()),
		prefixed("diary_layout", s.DiaryLayout.Validate()),
		prefixed("samples", s.Samples.Validate()),
		prefixed("epoch_tables", s.EpochTables.Validate()))
}

// checkPatience refuses a wait so short that every request would be given up as stalled.
func checkPatience(patience harmonize.Duration) error {
	if patience != 0 && time.Duration(patience) < time.Second {
		return fmt.Errorf("%v is below 1s", patience)
	}
	return nil
}

func checkZone(name string) error {
	if name == "" {
		return nil
	}
	_, err := schema.LoadZone(name)
	return err
}

// prefixed puts a name before each line of an error.
func prefixed(name string, err error) error {
	if err == nil {
		return nil
	}
	return errors.New(name + ": " + strings.ReplaceAll(err.Error(), "\n", "\n"+name+": "))
}

// fileSetting is a setting that names one table or earlier output, with the value of its flag.
type fileSetting struct {
	setting *string
	flag    string
}

// fileSettings lists every such setting.
func (s *Settings) fileSettings(flags Overrides) []fileSetting {
	return []fileSetting{
		{&s.Manifest, flags.Manifest},
		{&s.Participants, flags.Participants},
		{&s.Diary, flags.Diary},
		{&s.Calorimetry, flags.Calorimetry},
		{&s.DLW, flags.DLW},
		{&s.Timezones, flags.Timezones},
		{&s.ActivityDiary, flags.ActivityDiary},
		{&s.Corrections, flags.Corrections},
		{&s.SavedCalibrations, flags.SavedCalibrations},
		{&s.SavedEquations, flags.SavedEquations},
		{&s.SavedCutpoints, flags.SavedCutpoints},
		{&s.SavedMaps, flags.SavedMaps},
		{&s.ActivityTimes, flags.ActivityTimes},
	}
}

// files returns the settings that each name one table or earlier output.
func (s *Settings) files() []*string {
	var paths []*string
	for _, file := range s.fileSettings(Overrides{}) {
		paths = append(paths, file.setting)
	}
	return paths
}
