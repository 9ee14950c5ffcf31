package actigraph

import (
	"runtime"
	"slices"
	"testing"

	"github.com/actibeam/actibeam/codecs/internal/decodetest"
	"github.com/actibeam/actibeam/internal/simulate/devicefile"
	"github.com/actibeam/actibeam/schema"
)

type records = [][]byte

func TestGapsThatAreNotIdleSleepAreToldFromThoseThatAre(t *testing.T) {
	for name, c := range map[string]struct {
		between records
		want    string
	}{
		"sleep": {records{asleep(11), battery(60), awake(100)}, "idle_sleep 10.0-100.0"},
		"sleep on a wGT3X+": {
			records{rec(eventRecord, 11, 5), rec(eventRecord, 100, 6)},
			"idle_sleep 10.0-100.0",
		},
		"waking and sleeping again":  {records{asleep(10), awake(50), asleep(51), awake(100)}, "idle_sleep 10.0-100.0"},
		"waking with no samples":     {records{asleep(10), awake(50)}, "idle_sleep 10.0-50.0, unknown 50.0-100.0"},
		"a longer event":             {records{rec(eventRecord, 11, 5, 1, 2)}, "unknown 10.0-100.0"},
		"nothing":                    {nil, "unknown 10.0-100.0"},
		"sleep enabled, no events":   {records{sleepEnabled()}, "idle_sleep 10.0-100.0"},
		"USB":                        {records{sleepEnabled(), usb(10)}, "usb 10.0-100.0"},
		"USB after a missing second": {records{rec(activityRecord, 11, 0)}, "idle_sleep 10.0-11.0, usb 11.0-100.0"},
		"USB during sleep":           {records{asleep(10), usb(70)}, "idle_sleep 10.0-70.0, usb 70.0-100.0"},
		"USB long after":             {records{usb(70)}, "unknown 10.0-70.0, usb 70.0-100.0"},
		"damage":                     {records{sleepEnabled(), spoilt(seconds(10, 11))}, "damage 10.0-100.0"},
		"damage, then sleep":         {records{spoilt(seconds(10, 11)), asleep(11)}, "damage 10.0-100.0"},
		"sleep, then damage": {
			records{asleep(10), awake(98), spoilt(seconds(98, 100))},
			"idle_sleep 10.0-98.0, damage 98.0-100.0",
		},
		"slight damage during sleep": {records{asleep(10), battery(60)[:9], awake(100)}, "idle_sleep 10.0-100.0"},
		"records of zeros": {
			records{sleepEnabled(), rec(activity2Record, 10, make([]byte, 180)...)},
			"zeros 10.0-100.0",
		},
	} {
		t.Run(name, func(t *testing.T) {
			got := open.Must(t, gt3x(t, "", seconds(0, 10), slices.Concat(c.between...), seconds(100, 110)))
			wantSeconds(t, got, 20)
			decodetest.Want(t, "gaps", got.GapsSince(start), c.want)
		})
	}
}

func TestWakeEventWithNoSleepEventIsOnlyAHint(t *testing.T) {
	got := open.Must(t, gt3x(t, "", seconds(0, 5), awake(5), seconds(5, 10), awake(40), seconds(40, 50)))
	wantSeconds(t, got, 20)
	decodetest.Want(t, "gaps", got.GapsSince(start), "idle_sleep 10.0-40.0")
}

func TestFirmwareThatMarksSleepIsNotHeldThroughAnUnmarkedGap(t *testing.T) {
	got := open.Must(t,
		gt3x(t, "", sleepEnabled(), seconds(0, 4), asleep(5), seconds(4, 5), seconds(20, 30), seconds(40, 50)))
	decodetest.Want(t, "gaps", got.GapsSince(start), "idle_sleep 5.0-20.0, unknown 30.0-40.0")
}

func TestDeviceLeftOnADeskKeepsItsWholeTimeline(t *testing.T) {
	moving := decodetest.Samples(5*testRate, 1)
	still := slices.Repeat([]schema.Vector{{0, 0, 1}}, 300*testRate)
	setup := devicefile.Setup{Format: devicefile.GT3X, RateHz: testRate, IdleSleep: true}
	got := open.Must(t, decodetest.Write(t, setup, slices.Concat(moving, still, moving, still)))
	decodetest.Want(t, "gaps", got.GapsSince(start), "idle_sleep 16.0-305.0, idle_sleep 321.0-610.0")
}

func TestFirstSampleAfterTheDeclaredStartGivesALeadIn(t *testing.T) {
	got := open.Must(t, gt3x(t, "", sleepEnabled(), seconds(1, 10)))
	wantSeconds(t, got, 9)
	decodetest.Want(t, "gaps", got.GapsSince(start), "lead_in 0.0-1.0")

	got = open.Must(t, gt3x(t, dated("Start Date", -9000*day), seconds(0, 10)))
	decodetest.Want(t, "gaps after an absurd start date", got.GapsSince(start), "")
	decodetest.Want(t, "warned", got.Warned("start date"), true)
}

func TestHowARecordingEnds(t *testing.T) {
	download := dated("Last Sample Time", 500)
	for name, c := range map[string]struct {
		info string
		last records
		want string
	}{
		"asleep":                    {download, records{asleep(11)}, "idle_sleep 10.0-500.0"},
		"asleep past the stop date": {download + dated("Stop Date", 300), records{asleep(11)}, "idle_sleep 10.0-300.0"},
		"at the stop date":          {download + dated("Stop Date", 10), records{sleepEnabled()}, ""},
		"asleep, with no end date":  {"", records{asleep(11), battery(70)}, "idle_sleep 10.0-70.0"},
		"asleep until decades on": {
			dated("Last Sample Time", 9000*day),
			records{asleep(11), battery(70), battery(9000 * day)},
			"idle_sleep 10.0-70.0",
		},
		"asleep, then plugged in": {download, records{asleep(11), usb(450)}, "idle_sleep 10.0-450.0, usb 450.0-500.0"},
		"with a flat battery":     {download, records{usb(450)}, ""},
		"in a cut record": {
			download, records{asleep(11), awake(80), seconds(80, 81)[:50]}, "idle_sleep 10.0-80.0",
		},
	} {
		t.Run(name, func(t *testing.T) {
			got := open.Must(t, gt3x(t, c.info, seconds(0, 10), slices.Concat(c.last...)))
			decodetest.Want(t, "gaps", got.GapsSince(start), c.want)
			decodetest.Want(t, "truncated", got.Quality.Truncated, name == "in a cut record")
		})
	}
}

func TestWeeksOfSleepTakeNoMemory(t *testing.T) {
	file := gt3x(t, "", seconds(0, 1), asleep(1), seconds(100*day, 100*day+1))
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	got := open.Must(t, file)
	runtime.ReadMemStats(&after)
	decodetest.Want(t, "gaps", got.GapsSince(start), "idle_sleep 1.0-8640000.0")
	if bytes := after.TotalAlloc - before.TotalAlloc; bytes > 1<<20 {
		t.Errorf("allocated %d bytes", bytes)
	}
}
