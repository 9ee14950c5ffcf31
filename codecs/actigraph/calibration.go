package actigraph

import (
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math"
	"strconv"

	"github.com/actibeam/actibeam/codecs/internal/refusal"
	"github.com/actibeam/actibeam/codecs/internal/source"
	"github.com/actibeam/actibeam/schema"
)

// matrix subtracts an offset from a sample and then mixes its axes.
type matrix struct {
	offset [3]float64
	rows   [3][3]float64
}

func (m *matrix) apply(samples []schema.Vector) {
	for i := range samples {
		v := &samples[i]
		x := v[0] - m.offset[0]
		y := v[1] - m.offset[1]
		z := v[2] - m.offset[2]
		for axis := range m.rows {
			row := &m.rows[axis]
			v[axis] = float64(row[0]*x) + float64(row[1]*y) + float64(row[2]*z)
		}
	}
}

// coefficients is a calibration file.
type coefficients map[string]json.RawMessage

// pendingCalibration reads a calibration file.
// It is nil if there is none, or if the device has applied it already.
func pendingCalibration(e *entry) (coefficients, error) {
	if e == nil {
		return nil, nil
	}
	text, err := e.text()
	if err != nil {
		return nil, err
	}
	var c coefficients
	if err := json.Unmarshal(text, &c); err != nil {
		return nil, e.damaged(err)
	}
	if string(c["isCalibrated"]) != "false" {
		return nil, nil
	}
	return c, nil
}

// number is NaN if the key has no number.
func (c coefficients) number(key string) float64 {
	x, err := strconv.ParseFloat(string(c[key]), 64)
	if err != nil {
		return math.NaN()
	}
	return x
}

// readCalibration returns the matrix that turns stored integers into g, if the file needs one.
func readCalibration(e *entry, rate int) (*matrix, error) {
	c, err := pendingCalibration(e)
	if c == nil {
		return nil, err
	}
	if method := c.number("calibrationMethod"); method != 2 {
		return nil, fmt.Errorf("%w: its values need ActiGraph's calibration method %g, and only method 2 is known; "+
			"export it as raw CSV from ActiGraph's software",
			refusal.ErrForeign, method)
	}
	const axes = "XYZ"
	m := new(matrix)
	sound := true
	for i := range 3 {
		m.offset[i] = c.number(fmt.Sprintf("offset%c_%d", axes[i], rate))
		for j := range 3 {
			sensitivity := c.number(fmt.Sprintf("sensitivity%c%c_%d", axes[min(i, j)], axes[max(i, j)], rate))
			if i == j {
				m.rows[i][j] = 100 / sensitivity
			} else {
				m.rows[i][j] = 1/(250+sensitivity/100) - 1.0/250
			}
			sound = sound && math.Abs(m.rows[i][j]) < 1 && math.Abs(m.offset[i]) < math.MaxInt16
		}
	}
	if !sound {
		return nil, fmt.Errorf("%w: its calibration.json has no usable coefficients for %d Hz; %s",
			refusal.ErrDamaged, rate, refusal.CopyAgain)
	}
	return m, nil
}

// The sensors in a temperature record.
const (
	processorSensor     = 0
	accelerometerSensor = 1
)

// thermometers turns each sensor's readings into °C. A sensor with no calibration has a slope of 0.
type thermometers [2]struct{ lowUnits, lowC, cPerUnit float64 }

// readThermometers fails only if the archive cannot be read: temperature is optional.
func readThermometers(e *entry) (thermometers, error) {
	var t thermometers
	c, err := pendingCalibration(e)
	if source.IsFault(err) {
		return t, err
	}
	if c.number("calibrationMethod") != 1 {
		return t, nil
	}
	for sensor, name := range map[int]string{processorSensor: "mcu", accelerometerSensor: "adxl"} {
		scale := &t[sensor]
		scale.lowUnits = c.number(name + "TempLow")
		scale.lowC = c.number("tempLow")
		spanC := c.number("tempHigh") - scale.lowC
		spanUnits := c.number(name+"TempHigh") - scale.lowUnits
		scale.cPerUnit = schema.Finite(spanC / spanUnits).Value
	}
	return t, nil
}

// celsius reads a temperature record, preferring the accelerometer's own sensor.
func (t *thermometers) celsius(payload []byte, fallbackC float64) float64 {
	c := fallbackC
	for ; len(payload) >= 3; payload = payload[3:] {
		sensor := payload[0]
		reading := binary.LittleEndian.Uint16(payload[1:])
		if int(sensor) >= len(t) || t[sensor].cPerUnit == 0 {
			continue
		}
		scale := &t[sensor]
		if sensor == accelerometerSensor {
			return scale.lowC + (float64(int16(reading))-scale.lowUnits)*scale.cPerUnit
		}
		c = scale.lowC + (float64(reading)-scale.lowUnits)*scale.cPerUnit
	}
	return c
}
