package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/codecs/columnar"
	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/pipelines/study/internal/files"
	"github.com/actibeam/actibeam/pipelines/study/internal/studyfile"
	"github.com/actibeam/actibeam/pipelines/study/internal/tables"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/activity"
)

// Overrides holds the flags of a command, as they were typed. Empty text, false
// and unknown numbers leave a setting alone. Paths are relative to the working folder.
type Overrides struct {
	Manifest, Participants, Diary, Calorimetry, DLW   string
	ActivityTimes                                     string
	SavedCalibrations, SavedEquations, SavedCutpoints string
	SavedMaps                                         string
	Protocol, Site, Timezone, DeviceTimezone          string
	// Metrics is a list with commas, in which "counts", "angle" and "all" are short for others.
	Metrics                   string
	Window, Format, DateOrder string
	// ActivityDiary is the table of segments of the day, and Corrections a reviewer's table or folder.
	ActivityDiary, Corrections string
	// Timezones is the table of changes of zone.
	Timezones string
	// Pattern says where the names of files hold the participant, site and visit.
	Pattern string
	// Patience is a length of time with its unit, such as 10m.
	Patience        string
	EpochS, Workers schema.Null[int]
	NoCalibration   bool
}

// aliases lets a study file spell a setting as its flag does.
var aliases = map[string]string{"window": "harmonisation.window", "date_order": "tables.date_order"}

// Load returns checked settings from, in rising order of force, the defaults,
// the protocol, the study file (if its path is not empty) and the overrides.
// Its error has a line for each fault.
func Load(ctx context.Context, studyFile string, overrides Overrides) (Settings, error) {
	file, dir, err := readStudyFile(ctx, studyFile)
	if err != nil {
		return Settings{}, err
	}
	// The protocol lies under the file that names it, so a first reading finds the name.
	first := DefaultSettings()
	_, _ = studyfile.Apply(file, &first, aliases) // The second reading reports the faults.
	var protocolErr error
	if overrides.Protocol != "" {
		protocolErr = prefixed("--protocol", first.Protocol.UnmarshalText([]byte(overrides.Protocol)))
	}
	s := first.Protocol.Settings()
	given, fileErr := studyfile.Apply(file, &s, aliases)
	s.Protocol = first.Protocol
	if err := errors.Join(fileErr, s.resolvePaths(dir), protocolErr, s.override(overrides)); err != nil {
		return Settings{}, err
	}
	// Thresholds that the study file states serve all ages, even if they are the default's.
	if given["harmonisation.search.reference_thresholds"] && !given["harmonisation.search.reference_by_age"] {
		s.Harmonisation.Search.ReferenceByAge = false
	}
	s.deriveDependent(given["metrics"] || overrides.Metrics != "")
	// A setting may name the saved cut-points, which only Prepare reads.
	checked := s
	if s.SavedCutpoints != "" {
		checked.Daily.Activity.SavedCutpoints = []activity.Set{{Name: savedSetName, LightMg: 1}}
	}
	return s, checked.Validate()
}

func readStudyFile(ctx context.Context, path string) (file studyfile.File, dir string, err error) {
	if path == "" {
		return file, "", nil
	}
	full, err := storage.Abs(path)
	if err != nil {
		return file, "", err
	}
	opened, err := storage.Open(ctx, full)
	if err != nil {
		return file, "", fmt.Errorf("cannot read the study file: %w", err)
	}
	defer opened.Close()
	file, err = studyfile.Parse(path, opened.Reader())
	return file, storage.Dir(full), err
}

// resolvePaths makes the study file's paths absolute.
func (s *Settings) resolvePaths(dir string) error {
	paths := s.files()
	for i := range s.Paths {
		paths = append(paths, &s.Paths[i])
	}
	var errs []error
	for _, path := range paths {
		if *path != "" {
			var err error
			*path, err = files.Resolve(dir, *path)
			errs = append(errs, err)
		}
	}
	return errors.Join(errs...)
}

func (s *Settings) override(o Overrides) error {
	var errs []error
	set := func(flag, given string, parse func([]byte) error) {
		if given != "" {
			errs = append(errs, prefixed("--"+flag, parse([]byte(given))))
		}
	}
	for _, file := range s.fileSettings(o) {
		if file.flag != "" {
			var err error
			*file.setting, err = storage.Abs(file.flag)
			errs = append(errs, err)
		}
	}
	set("site", o.Site, s.setSite)
	set("metrics", o.Metrics, s.setMetrics)
	set("patience", o.Patience, s.Patience.UnmarshalText)
	set("window", o.Window, s.Harmonisation.Window.UnmarshalText)
	set("date-order", o.DateOrder, s.Tables.DateOrder.UnmarshalText)
	s.Timezone = cmp.Or(o.Timezone, s.Timezone)
	s.DeviceTimezone = cmp.Or(o.DeviceTimezone, s.DeviceTimezone)
	s.Pattern = cmp.Or(o.Pattern, s.Pattern)
	s.Format = cmp.Or(columnar.Format(strings.ToLower(o.Format)), s.Format)
	s.Recording.EpochS = o.EpochS.Or(s.Recording.EpochS)
	s.Workers = o.Workers.Or(s.Workers)
	if o.NoCalibration {
		s.Recording.Calibration.Enabled = false
	}
	return errors.Join(errs...)
}

func (s *Settings) setSite(name []byte) (err error) {
	if s.Site, err = cell.Site(string(name)); err != nil {
		return fmt.Errorf("%q %w", name, err)
	}
	return nil
}

func (s *Settings) setMetrics(list []byte) error {
	s.Recording.Metrics = nil
	for _, word := range strings.FieldsFunc(string(list), func(r rune) bool { return r == ',' || r == ' ' }) {
		for _, name := range studyfile.MetricNames(word) {
			var metric schema.Metric
			if err := metric.UnmarshalText([]byte(name)); err != nil {
				return err
			}
			s.Recording.Metrics = append(s.Recording.Metrics, metric)
		}
	}
	return nil
}

// deriveDependent makes the changes that follow from other settings.
func (s *Settings) deriveDependent(metricsChosen bool) {
	metrics := s.Recording.Metrics
	if s.Calorimetry != "" && !metricsChosen {
		metrics = append(metrics, schema.ENMO, schema.ENMOa, schema.BFEN)
	}
	if s.DLW != "" && !metricsChosen {
		metrics = append(metrics, schema.ENMO, schema.HPFVM)
	}
	if s.Daily.Sleep.FromHip {
		metrics = append(metrics, schema.AngleX, schema.AngleY, schema.AngleZ)
	}
	slices.Sort(metrics)
	s.Recording.Metrics = slices.Compact(metrics)
	s.EpochTables.Tables = s.Tables
	s.Samples.DateOrder = cmp.Or(s.Samples.DateOrder, s.Tables.DateOrder)
	s.Timezone = tables.SpellZone(s.Timezone)
	s.DeviceTimezone = tables.SpellZone(s.DeviceTimezone)
}
