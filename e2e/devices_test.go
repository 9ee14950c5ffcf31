package e2e

import (
	"bytes"
	"errors"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/simulate/devicefile"
	"github.com/actibeam/actibeam/schema"
)

// devicesFile is two minutes of the same movement at 50 Hz, in values that every format stores exactly.
func devicesFile(t *testing.T, format devicefile.Format) string {
	t.Helper()
	samples := make([]schema.Vector, 120*50)
	for i := range samples {
		samples[i] = schema.Vector{0.25, math.Round(100*math.Sin(float64(i)/5)) / 256, 1}
	}
	start := time.Date(2024, 5, 6, 9, 0, 0, 0, time.UTC)
	return string(encodeSamples(t, samples, devicefile.Setup{Format: format, RateHz: 50, Start: start}))
}

// encodeSamples returns a device's file of some samples, at 25 °C.
func encodeSamples(t *testing.T, samples []schema.Vector, setup devicefile.Setup) []byte {
	t.Helper()
	var file bytes.Buffer
	w, err := devicefile.New(&file, setup)
	must(t, err)
	must(t, errors.Join(w.Write(samples, 25), w.Close()))
	return file.Bytes()
}

func TestDevicesGoodDamagedAndUnreadableFilesInOneRun(t *testing.T) {
	t.Parallel()
	cwa := devicesFile(t, devicefile.CWA)
	gt3x := devicesFile(t, devicefile.GT3X)
	bin := devicesFile(t, devicefile.BIN)
	dir := t.TempDir()
	for name, content := range map[string]string{
		"axivity.cwa":    cwa,
		"actigraph.gt3x": gt3x,
		"geneactiv.bin":  bin,
		"gzipped.cwa.gz": gzipped(cwa),
		"misnamed.bin":   gt3x,
		"damaged.cwa":    cwa[:5000] + "damage" + cwa[5006:],
		"ahead.bin":      strings.Replace(bin, "2024-05-06 09:00:30", "2064-05-06 09:00:30", 1),
		"empty.cwa":      "",
		"cut.gt3x":       gt3x[:len(gt3x)/2],
		"foreign.bin":    "\x7FELF\x02\x01\x01\x00",
		"header.cwa":     cwa[:1024],
		"bomb.cwa.gz":    gzipped(cwa) + strings.Repeat(gzipped(strings.Repeat("\x00", 8<<20)), 512),
	} {
		writeFile(t, dir, name, content)
	}
	db := openOutput(t, runStudy(t, 3, dir, "--timezone", "UTC"))
	db.want(`select participant_id, samples, blocks_damaged, epochs from recordings where status = 'ok' order by 1`,
		"actigraph|6000|0|24", "ahead|5700|1|24", "axivity|6000|0|24", "damaged|5880|1|24",
		"geneactiv|6000|0|24", "gzipped|6000|0|24", "misnamed|6000|0|24")
	db.want(
		`select participant_id, regexp_extract(reason, '^[^:;]*') from recordings where status = 'failed' order by 1`,
		"bomb|the file is past a limit", "cut|the file is cut short", "empty|the file is empty",
		"foreign|not a recognised accelerometer file", "header|the file holds no usable samples")
	// A .cwa times its samples to 1/32768 s, which resampling turns into a slight smoothing.
	if spreadMg := db.number(`select max(spread) from (select max(enmo_mg) - min(enmo_mg) as spread from epochs
		where participant_id not in ('ahead', 'damaged') group by time)`); !(spreadMg < 0.05) {
		t.Errorf("the formats' ENMO differs by %g mg", spreadMg)
	}
}
