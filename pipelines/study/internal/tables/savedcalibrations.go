package tables

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/schema"
)

// calibrationColumn describes a column of the recordings table, which a user's own table may name without "cal_".
func calibrationColumn(name string, needed bool) table.Column {
	short := strings.TrimPrefix(name, "cal_")
	return table.Column{Name: name, Required: needed, Aliases: []string{short, strings.TrimSuffix(short, "_g")}}
}

// ReadCalibrations reads coefficients by device serial. Of several fits of one
// device in an earlier run, it takes that with the least error.
func (s *Study) ReadCalibrations(ctx context.Context, path string) (map[string]schema.Calibration, error) {
	spec := table.Spec{Name: schema.Recordings.Name, Columns: []table.Column{
		required("device_serial", "serial", "serial_number", "device_id", "device"),
		calibrationColumn("cal_reference_c", false),
		column("cal_status", ""),
		calibrationColumn("cal_error_after_mg", false),
	}}
	for _, axis := range "xyz" {
		spec.Columns = append(spec.Columns, calibrationColumn(fmt.Sprintf("cal_gain_%c", axis), true),
			calibrationColumn(fmt.Sprintf("cal_offset_%c_g", axis), true),
			calibrationColumn(fmt.Sprintf("cal_slope_%c_g_per_c", axis), false))
	}
	found := map[string]schema.Calibration{}
	errorsMg := map[string]schema.Float{}
	err := s.readSaved(ctx, path, spec, func(t sheet) {
		serialAt := t.Index("device_serial")
		statusAt := t.Index("cal_status")
		status := schema.CalibrationStatus(t.Text(statusAt))
		calibrated := status == schema.CalibrationOK || status == schema.CalibrationSupplied
		if statusAt >= 0 && (t.Text(serialAt) == "" || !calibrated) {
			return
		}
		serial := strings.Clone(t.ID(serialAt))
		errorMg := t.optional("cal_error_after_mg")
		calibration := t.calibration()
		earlier, repeated := errorsMg[serial]
		if repeated && statusAt < 0 && (!earlier.Valid || !errorMg.Valid) {
			t.Problem(serialAt, "is in an earlier row too: keep one row for each device")
		}
		if !repeated || errorMg.Or(1e9) < earlier.Or(1e9) {
			found[serial] = calibration
			errorsMg[serial] = errorMg
		}
	})
	return found, cmp.Or(err, checkNotEmpty(len(found), path, "calibrated device"))
}

func (t sheet) calibration() schema.Calibration {
	var c schema.Calibration
	for i, axis := range "xyz" {
		c.Gain[i] = t.needed(fmt.Sprintf("cal_gain_%c", axis))
		c.OffsetG[i] = t.needed(fmt.Sprintf("cal_offset_%c_g", axis))
		c.SlopeGPerC[i] = t.optional(fmt.Sprintf("cal_slope_%c_g_per_c", axis)).Value
	}
	if c.SlopeGPerC == [3]float64{} {
		return c
	}
	if t.Index("cal_reference_c") < 0 {
		t.Problem(-1,
			"has temperature slopes, so it needs cal_reference_c, the temperature at which their term is zero")
	} else {
		c.ReferenceC = t.needed("cal_reference_c")
	}
	return c
}
