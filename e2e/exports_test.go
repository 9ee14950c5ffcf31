package e2e

import (
	"fmt"
	"path/filepath"
	"testing"

	"github.com/actibeam/actibeam/internal/testkit"
)

// exportsDifference returns SQL for one figure over the epochs that two files share, a and b.
func exportsDifference(figure, fileA, fileB string) string {
	return fmt.Sprintf(
		`WITH e AS (SELECT parse_filename(path) AS file, epochs.* FROM epochs JOIN recordings USING (recording_id))
		SELECT %s FROM (FROM e WHERE file = %s) a FULL JOIN (FROM e WHERE file = %s) b USING (time)`,
		figure, quoted(fileA), quoted(fileB))
}

const exportsUnlike = "count(*) FILTER (a.state IS DISTINCT FROM b.state " +
	"OR a.held_fraction IS DISTINCT FROM b.held_fraction)"

func TestRealExportsGiveTheirDeviceFilesEpochs(t *testing.T) {
	t.Parallel()
	// An export has no zone, so it is given the one that its device was set up in.
	files := map[string]string{
		"link-idle.gt3x": "America/New_York", "link-idle.export.csv.gz": "America/New_York",
		"nhanes-layout.gt3x": "America/Chicago", "nhanes-layout.export.csv": "America/Chicago",
		"insight.agdc":         "",
		"insight.export.csv":   "",
		"ax3.cwa":              "",
		"ax3.export.csv":       "",
		"ax6.cwa":              "",
		"ax6.export.csv":       "",
		"actilife-resaved.csv": "", "actilife-timestamps.csv": "", "activpal.csv": "", "geneactiv.export.csv": "",
		"ukbiobank-epochs.csv": "", "wgt3x-100hz.counts-1s.csv": "",
	}
	manifest := "path,participant_id,site,timezone\n"
	for name, zone := range files {
		manifest += fmt.Sprintf("%s,%s,hip,%s\n", testkit.Shared(t, "recordings", name), name, zone)
	}
	d := openOutput(t, runStudy(t, 3, "--manifest", writeFile(t, t.TempDir(), "manifest.csv", manifest)))
	d.want("SELECT participant_id, contains(reason, 'export of counts') FROM recordings WHERE status = 'failed'",
		"wgt3x-100hz.counts-1s.csv|true")
	d.want("SELECT count(DISTINCT recording_id) FROM epochs WHERE state = 'worn'", fmt.Sprint(len(files)-1))

	// ActiLife rounds each axis to 1 mg, which the manual says moves an epoch by under 0.5 mg. Axivity's exporter
	// keeps the values but times them up to 20 ms away, which is 0.4% of an epoch and moves
	// impacts between epochs, so its files are compared by their means.
	for _, pair := range []struct {
		device, export, figure string
		withinMg, withinShare  float64
	}{
		{"link-idle.gt3x", "link-idle.export.csv.gz", "max(abs(a.%[1]s - b.%[1]s))", 0.5, 0},
		{"nhanes-layout.gt3x", "nhanes-layout.export.csv", "max(abs(a.%[1]s - b.%[1]s))", 0.5, 0},
		{"insight.agdc", "insight.export.csv", "max(abs(a.%[1]s - b.%[1]s))", 1e-6, 0},
		{"ax3.cwa", "ax3.export.csv", "avg(a.%[1]s - b.%[1]s)", 0.87, 0.004},
		{"ax6.cwa", "ax6.export.csv", "avg(a.%[1]s - b.%[1]s)", 0.87, 0.004},
	} {
		d.want(exportsDifference(exportsUnlike, pair.device, pair.export), "0")
		for _, metric := range []string{"enmo_mg", "enmoa_mg", "lfenmo_mg", "mad_mg", "bfen_mg", "hpfvm_mg"} {
			figure := d.number(exportsDifference(fmt.Sprintf(pair.figure, metric), pair.device, pair.export))
			mean := d.number(exportsDifference("avg(a."+metric+")", pair.device, pair.export))
			testkit.Near(t, pair.export+" "+metric, figure, 0, max(pair.withinMg, pair.withinShare*mean))
		}
	}
	// The manual's figures for single epochs of Axivity's exports, with half of their last digit.
	for device, meanMg := range map[string]float64{"ax3": 0.95, "ax6": 1.65} {
		for figure, limitMg := range map[string]float64{"avg": meanMg, "max": 21.5} {
			query := exportsDifference(figure+"(abs(a.enmo_mg - b.enmo_mg))", device+".cwa", device+".export.csv")
			testkit.Near(t, device+": "+figure+" difference in ENMO", d.number(query), 0, limitMg)
		}
	}
}

const exportsActiLifeHeader = `------------ Data File Created By ActiGraph GT3X+ ` +
	`ActiLife v6.13.4 Firmware v1.9.2 date format d.M.yyyy at 30 Hz  Filter Normal -----------
Serial Number: MOS2E00000001
Start Time 10:00:00
Start Date 1.7.2024
Epoch Period (hh:mm:ss) 00:00:00
--------------------------------------------------
`

func TestOwnEpochsAreReadBackUnchanged(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	faultsWrite(t, dir, "p1.gt3x", faultsPoses(), faultsIdleSetup)
	first := runStudy(t, 0, dir, "--site", "hip")
	viaArrow := runStudy(t, 0, filepath.Join(first, "epochs"), "--format", "arrow")
	again := runStudy(t, 0, filepath.Join(viaArrow, "epochs"))
	a := "SELECT * EXCLUDE (recording_id) FROM " + tableIn(first, "epochs")
	b := "SELECT * EXCLUDE (recording_id) FROM " + tableIn(again, "epochs")
	d := newDatabase(t)
	d.sameRows(a, b)
	d.want("SELECT count(*) > 200, max(held_fraction) FROM ("+b+")", "true|1.0")
}
