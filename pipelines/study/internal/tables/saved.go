package tables

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/schema"
)

// readSaved reads the table called spec.Name from a file, from that table's
// folder in an earlier output, or from the earlier output itself.
func (s *Study) readSaved(ctx context.Context, path string, spec table.Spec, readRow func(sheet)) error {
	parts, err := savedFiles(ctx, path, spec.Name)
	if err != nil {
		return fmt.Errorf("cannot read a saved %s table: %w", spec.Name, err)
	}
	var errs []error
	for _, part := range parts {
		_, err := s.read(ctx, part, spec, func(t sheet) error {
			if part != path || t.Index("recording_id") >= 0 {
				t.ignoreOtherColumns() // An earlier run wrote it.
			}
			for t.Next() {
				readRow(t)
			}
			return nil
		})
		errs = append(errs, err)
	}
	return errors.Join(errs...)
}

// savedFiles returns the files that a path gives for a table. In an earlier
// output they are those that the run wrote, and none that the user has put beside them.
func savedFiles(ctx context.Context, path, tableName string) ([]string, error) {
	if info, err := storage.Stat(ctx, path); err != nil || !info.IsDir {
		return []string{path}, nil // Reading it will say what is wrong.
	}
	if storage.Base(path) == tableName && !holdsRunFile(ctx, path) {
		folder, _, err := output.Open(ctx, storage.Dir(path))
		switch {
		case storage.IsFault(err):
			return nil, err
		case err != nil: // The table's folder has been copied out of its output.
			return tablesIn(ctx, path)
		}
		return folder.Files(ctx, tableName)
	}
	folder, _, err := output.OpenFinished(ctx, path)
	if err != nil {
		return nil, err
	}
	return folder.Files(ctx, tableName)
}

// holdsRunFile reports whether a folder seems to be the output of a run.
func holdsRunFile(ctx context.Context, dir string) bool {
	_, err := storage.Stat(ctx, storage.Join(dir, output.RunFile))
	return err == nil
}

// shortened describes a column of the recordings table, which a user's own table may name without "cal_".
func shortened(name string, needed bool) table.Column {
	short := strings.TrimPrefix(name, "cal_")
	return table.Column{Name: name, Required: needed, Aliases: []string{short, strings.TrimSuffix(short, "_g")}}
}

// ReadCalibrations reads coefficients by device serial. Of several fits of one
// device in an earlier run, it takes that with the least error.
func (s *Study) ReadCalibrations(ctx context.Context, path string) (map[string]schema.Calibration, error) {
	spec := table.Spec{Name: schema.Recordings.Name, Columns: []table.Column{
		required("device_serial", "serial", "serial_number", "device_id", "device"),
		shortened("cal_reference_c", false), column("cal_status", ""), shortened("cal_error_after_mg", false),
	}}
	for _, axis := range "xyz" {
		spec.Columns = append(spec.Columns, shortened(fmt.Sprintf("cal_gain_%c", axis), true),
			shortened(fmt.Sprintf("cal_offset_%c_g", axis), true), shortened(fmt.Sprintf("cal_slope_%c_g_per_c", axis), false))
	}
	found, errorsMg := map[string]schema.Calibration{}, map[string]schema.Float{}
	err := s.readSaved(ctx, path, spec, func(t sheet) {
		serialAt, statusAt := t.Index("device_serial"), t.Index("cal_status")
		status := schema.CalibrationStatus(t.Text(statusAt))
		if statusAt >= 0 && (t.Text(serialAt) == "" || status != schema.CalibrationOK && status != schema.CalibrationSupplied) {
			return
		}
		serial, errorMg := strings.Clone(t.ID(serialAt)), t.optional("cal_error_after_mg")
		calibration := t.calibration()
		earlier, repeated := errorsMg[serial]
		if repeated && statusAt < 0 && (!earlier.Valid || !errorMg.Valid) {
			t.Problem(serialAt, "is in an earlier row too: keep one row for each device")
		}
		if !repeated || errorMg.Or(1e9) < earlier.Or(1e9) {
			found[serial], errorsMg[serial] = calibration, errorMg
		}
	})
	return found, cmp.Or(err, some(len(found), path, "calibrated device"))
}

func (t sheet) calibration() schema.Calibration {
	var c schema.Calibration
	for i, axis := range "xyz" {
		c.Gain[i], c.OffsetG[i] = t.needed(fmt.Sprintf("cal_gain_%c", axis)), t.needed(fmt.Sprintf("cal_offset_%c_g", axis))
		c.SlopeGPerC[i] = t.optional(fmt.Sprintf("cal_slope_%c_g_per_c", axis)).Value
	}
	if c.SlopeGPerC == [3]float64{} {
		return c
	}
	if t.Index("cal_reference_c") < 0 {
		t.Problem(-1, "has temperature slopes, so it needs cal_reference_c, the temperature at which their term is zero")
	} else {
		c.ReferenceC = t.needed("cal_reference_c")
	}
	return c
}

// needed returns a number that must be there.
func (t sheet) needed(name string) float64 {
	t.Require(t.Index(name))
	return t.Float(t.Index(name)).Value
}

func some(count int, path, what string) error {
	if count == 0 {
		return fmt.Errorf("%s: it holds no %s", path, what)
	}
	return nil
}

// ReadCutpoints reads sets of cut-points, passing over those that were not found.
func (s *Study) ReadCutpoints(ctx context.Context, path string) ([]schema.Cutpoint, error) {
	spec := table.Spec{Name: "cutpoints", Columns: []table.Column{required("metric"), table.SiteColumn}}
	var found []schema.Cutpoint
	err := s.readSaved(ctx, path, spec, func(t sheet) {
		set := schema.Cutpoint{
			Metric: t.metric("metric"), Site: t.neededSite("site"),
			LightMg: t.optional("light_mg"), ModerateMg: t.optional("moderate_mg"), VigorousMg: t.optional("vigorous_mg"),
			LightCounts: t.optional("light_counts"), ModerateCounts: t.optional("moderate_counts"), VigorousCounts: t.optional("vigorous_counts"),
		}
		if set.ReferenceSite = t.Site(t.Index("reference_site")); set.ReferenceSite != "" {
			set.ReferenceMetric, set.ReferenceLight = t.metric("reference_metric"), t.optional("reference_light_threshold").Value
			set.ReferenceModerate, set.ReferenceVigorous = t.optional("reference_moderate_threshold").Value, t.optional("reference_vigorous_threshold").Value
		}
		t.readAges(&set)
		if _, whole := set.Thresholds(); whole {
			found = append(found, set)
		} else {
			t.study.notice(topicTable, t.Describe(-1, "lacks a threshold, and is not used"))
		}
	})
	return found, cmp.Or(err, some(len(found), path, "set with light_mg, moderate_mg and vigorous_mg"))
}

func (t sheet) metric(name string) schema.Metric {
	var metric schema.Metric
	if at := t.Index(name); t.Require(at) && metric.UnmarshalText([]byte(t.Text(at))) != nil {
		t.Problem(at, "is not a metric, such as enmo")
	}
	return metric
}

func (t sheet) neededSite(name string) schema.Site {
	t.Require(t.Index(name))
	return t.Site(t.Index(name))
}
