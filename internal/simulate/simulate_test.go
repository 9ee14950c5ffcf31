package simulate_test

import (
	"bytes"
	"math"
	"testing"
	"time"

	"github.com/actibeam/actibeam/codecs"
	"github.com/actibeam/actibeam/internal/simulate"
	"github.com/actibeam/actibeam/internal/simulate/devicefile"
	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
)

var monday = time.Date(2024, 5, 6, 9, 0, 0, 0, time.UTC)

func TestFreeLivingIsPlausible(t *testing.T) {
	w := simulate.FreeLiving(simulate.Routine{Seed: 1, Start: monday, Length: 28 * 24 * time.Hour})
	testkit.Near(t, "mean ENMO", w.MeanENMOMg(w.Extent), 30, 4)
	endS := w.Extent.StartS
	for _, bout := range w.Bouts {
		if bout.StartS != endS || bout.Seconds() == 0 {
			t.Fatalf("the bout %+v does not follow on from %d", bout, endS)
		}
		endS = bout.EndS
	}
	diary := w.Diary(0)
	if len(w.Sleep) != 28 || len(diary) != 28 {
		t.Fatalf("%d nights and %d in the diary, want 28", len(w.Sleep), len(diary))
	}
	for i, night := range w.Sleep {
		testkit.Near(t, "hours of sleep", float64(night.Seconds())/3600, 7.75, 0.5)
		bedS := float64(diary[i].Date.UTC().Unix()) + float64(diary[i].BedS.Value)
		testkit.Near(t, "bed time", bedS, float64(night.StartS), 30)
	}
}

// meter applies a calibration to decoded samples and adds up their ENMO.
type meter struct {
	schema.Calibration
	firstNs      int64
	sumMg, count float64
}

func (m *meter) Gap(schema.Gap) error { return nil }

func (m *meter) Block(block *schema.Block) error {
	if m.count == 0 {
		m.firstNs = block.StartNs
	}
	warmthC := schema.Finite(block.TemperatureC - m.ReferenceC).Or(0)
	for _, sample := range block.Samples {
		var square float64
		for axis := range 3 {
			g := m.Gain[axis]*sample[axis] + m.OffsetG[axis] + m.SlopeGPerC[axis]*warmthC
			square += g * g
		}
		m.sumMg += 1000 * max(math.Sqrt(square)-1, 0)
		m.count++
	}
	return nil
}

func TestDecodedFilesHoldTheTruth(t *testing.T) {
	wearer := simulate.FreeLiving(simulate.Routine{Seed: 2, Start: monday, Length: 2 * time.Hour})
	ratesHz := map[devicefile.Format]float64{devicefile.CWA: 25, devicefile.GT3X: 30, devicefile.BIN: 20}
	for format, rateHz := range ratesHz {
		t.Run(string(format), func(t *testing.T) {
			device := simulate.TypicalDevice(format, rateHz, 7)
			recording := simulate.Recording{Wearer: wearer, Device: device, Slope: 1.2}
			recording.NoiseMg = 0
			recording.ClockAheadS = 40
			var file, again bytes.Buffer
			for _, out := range []*bytes.Buffer{&file, &again} {
				if err := recording.Write(t.Context(), out); err != nil {
					t.Fatal(err)
				}
			}
			if !bytes.Equal(file.Bytes(), again.Bytes()) {
				t.Error("the same recording gave two different files")
			}
			decoder, err := codecs.Open(bytes.NewReader(file.Bytes()), int64(file.Len()), codecs.Options{})
			if err != nil {
				t.Fatal(err)
			}
			defer decoder.Close()
			m := meter{Calibration: recording.Calibration}
			if _, err := decoder.Decode(t.Context(), &m); err != nil {
				t.Fatal(err)
			}
			// Rounding to 1/256 g adds up to half a milli-g while the wearer is still.
			testkit.Near(t, "ENMO", m.sumMg/m.count, 1.2*wearer.MeanENMOMg(wearer.Extent), 0.5)
			testkit.Near(t, "clock", float64(m.firstNs-monday.UnixNano())/1e9, 40, 0.01)
		})
	}
}

func TestBreathsHaveTheirTasksMETs(t *testing.T) {
	tasks := simulate.Tasks()
	_, breaths := simulate.Laboratory(simulate.Visit{Start: monday, Tasks: tasks, RestMJDay: 5})
	for _, breath := range breaths {
		if breath.Activity != tasks[0].Name {
			tasks = tasks[1:]
		}
		mjDay := (3.94*breath.VO2LMin + 1.106*breath.VCO2LMin) * 4.184 * 1.44
		testkit.Near(t, breath.Activity, mjDay/5, tasks[0].METs, 1e-9)
	}
	if len(tasks) != 1 {
		t.Errorf("no breaths for %v", tasks[1:])
	}
}
