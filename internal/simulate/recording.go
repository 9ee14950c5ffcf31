package simulate

import (
	"cmp"
	"context"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/actibeam/actibeam/internal/simulate/devicefile"
	"github.com/actibeam/actibeam/schema"
)

// Device is a sensor and its clock. It needs a Format and a RateHz, and is otherwise perfect by default.
type Device struct {
	// Setup's Start is set from the wearer's.
	devicefile.Setup
	// Calibration is the one that undoes the sensor's error. A gain of 0 stands for 1.
	Calibration schema.Calibration
	// NoiseMg is the SD of the noise on each axis.
	NoiseMg float64
	// ClockAheadS is how far the clock is ahead at the start, and ClockGainSDay what it gains in a day.
	ClockAheadS   int
	ClockGainSDay float64
}

// TypicalDevice returns a device with errors of a usual size: gains within 2%,
// offsets within 40 mg, 3 mg of noise and, where the format can show them,
// temperature slopes within 0.6 mg/°C and a sample rate up to 1.5% out.
func TypicalDevice(format devicefile.Format, rateHz float64, serial uint32) Device {
	random := newRandom(uint64(serial), "device")
	upTo := func(size float64) float64 { return size * (2*random.Float64() - 1) }
	device := Device{Setup: devicefile.Setup{Format: format, RateHz: rateHz, Serial: serial}, NoiseMg: 3}
	for axis := range 3 {
		device.Calibration.Gain[axis] = 1 + upTo(0.02)
		device.Calibration.OffsetG[axis] = upTo(0.04)
		if format != devicefile.GT3X {
			device.Calibration.SlopeGPerC[axis] = upTo(0.0006)
			device.Calibration.ReferenceC = 30
		}
	}
	if format == devicefile.CWA {
		device.TrueRateHz = rateHz * (1 + upTo(0.015))
	}
	return device
}

// Recording is a wearer's movement, as one device saw it.
type Recording struct {
	Seed   uint64
	Wearer *Wearer
	Device
	// Slope is this site's true ENMO over the non-dominant wrist's; 0 stands for 1.
	// Scatter is the relative SD of that ratio from minute to minute.
	Slope, Scatter float64
	// In Nonwear the device lies still and cools. In Clipped its x axis sticks at the end of its range.
	Nonwear, Clipped []schema.Interval
	// In Posted the device is a parcel: it is shaken now and then by day, and turned over twice an hour.
	Posted []schema.Interval
	// Span is the time that the device recorded. If it is zero, that is the wearer's whole extent.
	Span schema.Interval
}

func (r *Recording) slope() float64 { return cmp.Or(r.Slope, 1) }

func within(intervals []schema.Interval, timeS int64) bool {
	return slices.ContainsFunc(intervals, func(i schema.Interval) bool { return i.StartS <= timeS && timeS < i.EndS })
}

// Write writes the device's file.
func (r *Recording) Write(ctx context.Context, out io.Writer) error {
	setup := r.Setup
	extent := cmp.Or(r.Span, r.Wearer.Extent)
	setup.Start = time.Unix(extent.StartS+int64(r.ClockAheadS), 0).In(r.Wearer.Zone)
	file, err := devicefile.New(out, setup)
	if err != nil {
		return err
	}
	rateHz := cmp.Or(r.TrueRateHz, r.RateHz) * (1 + r.ClockGainSDay/86400)
	limb := newLimb(r)
	noise := rand.NewPCG(r.Seed, uint64(r.Serial))
	samples := make([]schema.Vector, int(rateHz)+2)
	var done int64
	for elapsedS := range extent.Seconds() {
		if elapsedS%3600 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		limb.advance(extent.StartS + elapsedS)
		second := samples[:int64(math.Ceil(float64(elapsedS+1)*rateHz))-done]
		r.sense(second, limb, float64(done)/rateHz-float64(elapsedS), 1/rateHz, noise)
		if err := file.Write(second, limb.temperatureC); err != nil {
			return err
		}
		done += int64(len(second))
	}
	return file.Close()
}

const noiseLevels = 1024

// normalQuantiles turns ten random bits into normal noise, much faster than a proper draw.
var normalQuantiles = sync.OnceValue(func() *[noiseLevels]float64 {
	var table [noiseLevels]float64
	for i := range table {
		table[i] = distuv.UnitNormal.Quantile((float64(i) + 0.5) / noiseLevels)
	}
	return &table
})

// sense fills one second with what the sensor reports. The first sample is firstS into the second.
func (d *Device) sense(samples []schema.Vector, l *limb, firstS, periodS float64, noise *rand.PCG) {
	var scale, shift [3]float64
	warmthC := l.temperatureC - d.Calibration.ReferenceC
	for axis, gain := range d.Calibration.Gain {
		scale[axis] = 1 / cmp.Or(gain, 1)
		shift[axis] = d.Calibration.OffsetG[axis] + d.Calibration.SlopeGPerC[axis]*warmthC
	}
	normal := normalQuantiles()
	noiseG := d.NoiseMg / 1000
	for i := range samples {
		truth := l.at(firstS + float64(i)*periodS)
		bits := noise.Uint64()
		sample := &samples[i]
		sample[0] = (truth.X-shift[0])*scale[0] + noiseG*normal[bits%noiseLevels]
		sample[1] = (truth.Y-shift[1])*scale[1] + noiseG*normal[(bits>>16)%noiseLevels]
		sample[2] = (truth.Z-shift[2])*scale[2] + noiseG*normal[(bits>>32)%noiseLevels]
		if l.clipped {
			sample[0] = 8
		}
	}
}
