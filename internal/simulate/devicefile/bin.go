package devicefile

import (
	"bufio"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/actibeam/actibeam/schema"
)

const pageSamples = 300

// binHeader leaves out the number of pages, which a stream does not know yet.
const binHeader = `Device Identity
Device Unique Serial Code:%06d
Device Type:GENEActiv
Device Model:1.1
Device Firmware Version:Ver4.08a date14Jul14
Calibration Date:%[2]s

Device Capabilities
Accelerometer Range:-8 to 8
Accelerometer Resolution:0.0039
Accelerometer Units:g
Light Meter Range:0 to 5000
Light Meter Resolution:5
Light Meter Units:lux
Temperature Sensor Range:0 to 70
Temperature Sensor Resolution:0.1
Temperature Sensor Units:deg. C

Configuration Info
Measurement Frequency:%.4[3]g Hz
Measurement Period:168 Hours
Start Time:%[4]s
Time Zone:GMT %[5]s

Trial Info
Study Centre:
Study Code:
Investigator ID:
Exercise Type:
Config Operator ID:
Config Time:%[2]s
Config Notes:Simulated
Extract Operator ID:
Extract Time:
Extract Notes:

Subject Info
Device Location Code:%[6]s
Subject Code:%[7]s
Date of Birth:
Sex:
Height:
Weight:
Handedness Code:
Subject Notes:

Calibration Data
x gain:25600
x offset:0
y gain:25600
y offset:0
z gain:25600
z offset:0
Volts:300
Lux:800

Memory Status
Number of Pages:

`

const pageHeader = "Recorded Data\r\nDevice Unique Serial Code:%06d\r\nSequence Number:%d\r\n" +
	"Page Time:%s\r\nUnassigned:\r\nTemperature:%.1f\r\n" +
	"Battery voltage:4.1000\r\nDevice Status:Recording\r\nMeasurement Frequency:%.1f\r\n"

type bin struct {
	out      *bufio.Writer
	setup    Setup
	sequence int
	digits   [12*pageSamples + 2]byte
}

func newBIN(out *bufio.Writer, setup Setup) (encoder, int, error) {
	halves := 2 * pageSamples / setup.RateHz
	if !(math.Abs(halves-math.Round(halves)) < 1e-9) || halves < 1 || halves > 60 {
		return nil, 0, fmt.Errorf("a GENEActiv device cannot record at %g Hz", setup.RateHz)
	}
	_, err := fmt.Fprintf(out, strings.ReplaceAll(binHeader, "\n", "\r\n"), setup.Serial, binTime(setup.configured()),
		math.Round(setup.RateHz*10)/10, binTime(setup.clock()), setup.Start.Format("-07:00"), setup.place(),
		strings.Join(strings.Fields(setup.SubjectCode), " "))
	return &bin{out: out, setup: setup}, pageSamples, err
}

func binTime(t time.Time) string {
	return strings.Replace(t.Round(time.Millisecond).Format("2006-01-02 15:04:05.000"), ".", ":", 1)
}

func (b *bin) unit(samples []schema.Vector, startS, temperatureC float64) {
	start := b.setup.clock().Add(time.Duration(startS * 1e9))
	fmt.Fprintf(b.out, pageHeader, b.setup.Serial, b.sequence, binTime(start), temperatureC, b.setup.RateHz)
	const hex = "0123456789ABCDEF"
	for i := range samples {
		digits := (*[12]byte)(b.digits[12*i:])
		for axis := range 3 {
			u := units(samples[i][axis])
			digits[3*axis] = hex[u>>8&15]
			digits[3*axis+1] = hex[u>>4&15]
			digits[3*axis+2] = hex[u&15]
		}
		copy(digits[9:], "03C") // the light meter and the button
	}
	_, _ = b.out.Write(append(b.digits[:12*len(samples)], "\r\n"...))
	b.sequence++
}

func (b *bin) pause(float64) {}

func (b *bin) finish(float64) error { return nil }
