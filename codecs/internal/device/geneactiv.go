package device

import (
	"math"
	"strings"
	"time"

	"github.com/actibeam/actibeam/schema"
)

// GENEActivPageSamples is the number of samples in a page of a GENEActiv's memory.
const GENEActivPageSamples = 300

// flatBatteryNs is the date to which a GENEActiv's header falls back: 2010-09-16 09:08:54.
const flatBatteryNs = 1284628134e9

// GENEActivRateHz returns the true rate behind a rounded label: 85.7 is 600/7 Hz
// and 66.7 is 200/3 Hz, since a page lasts a whole number of tenths of a second.
func GENEActivRateHz(labelHz float64) float64 {
	rateHz := 10 * GENEActivPageSamples / math.Round(10*GENEActivPageSamples/labelHz)
	if math.Abs(rateHz-labelHz) < 0.05 {
		return rateHz
	}
	return labelHz
}

// GENEActivTimeNs reads a header's time, such as "2025-01-11 11:17:33:000".
func GENEActivTimeNs(value string) schema.Null[int64] {
	value = Text(value)
	if i := strings.LastIndexByte(value, ':'); strings.Count(value, ":") == 3 {
		value = value[:i] + "." + value[i+1:]
	}
	t, err := time.Parse("2006-1-2 15:4:5", value)
	if err != nil || t.Year() < 1970 || t.Year() > 2200 {
		return schema.Null[int64]{}
	}
	return schema.Known(t.UnixNano())
}

// GENEActivHeader interprets the keys and values of a GENEActiv header, and
// gives warnings for the researcher. The caller fills in the format.
func GENEActivHeader(fields map[string]string) (header schema.Header, warnings []string) {
	header = schema.Header{
		Maker:        schema.GENEActiv,
		Model:        Text(Text(fields["Device Type"]) + " " + Text(fields["Device Model"])),
		Serial:       Text(fields["Device Unique Serial Code"]),
		Firmware:     Text(fields["Device Firmware Version"]),
		SubjectCode:  Text(fields["Subject Code"]),
		Site:         Site(fields["Device Location Code"]),
		RateHz:       GENEActivRateHz(Number(fields["Measurement Frequency"]).Value),
		RangeG:       schema.Known(8.0),
		ClockOffsetS: OffsetS(fields["Time Zone"]),
		ConfiguredNs: GENEActivTimeNs(fields["Config Time"]),
	}
	header.WearerOffsetS = header.ClockOffsetS
	hand := schema.Side(strings.ToLower(Text(fields["Handedness Code"])))
	if hand == schema.Left || hand == schema.Right {
		header.Site, _ = header.Site.Place(hand)
	}
	if lowest := Number(fields["Accelerometer Range"]); lowest.Value < 0 {
		header.RangeG = schema.Known(-lowest.Value)
	}
	if header.ConfiguredNs.Value == flatBatteryNs {
		header.ConfiguredNs = schema.Null[int64]{}
		warnings = append(warnings,
			"The battery ran flat before download and reset the header's dates; the samples keep their own times.")
	}
	return header, warnings
}
