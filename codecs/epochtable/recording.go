package epochtable

import (
	"cmp"
	"errors"
	"fmt"
	"iter"

	"github.com/actibeam/actibeam/schema"
)

// longestAnalysedS is the longest epoch from which sleep and energy are worked out.
const longestAnalysedS = 5

// recording makes a recording of a shelf's rows. It changes the rows in place.
func (t *contents) recording(one *shelf, data packed) *Recording {
	r := t.describe(one)
	r.Err = t.findEpochs(r, one, data)
	if r.Err != nil {
		r.Epochs = func(func(*schema.Epoch, error) bool) {}
	}
	return r
}

// describe returns a recording with all that is known without its rows.
func (t *contents) describe(one *shelf) *Recording {
	r := &Recording{
		ParticipantID: one.participant,
		Visit:         one.visit,
		Site:          one.site,
		Sample:        cmp.Or(one.sample, t.in.Sample),
		StudyPath:     t.in.StudyPath,
		RecordingID:   one.recording,
		Format:        "epoch_table",
		Maker:         one.maker,
		Rows:          one.rows + one.leftOutRows,
		EpochS:        t.opts.EpochS,
	}
	if one.recording != "" {
		r.StudyPath += "#" + one.recording
	}
	if one.hasNamesake {
		r.StudyPath += fmt.Sprintf("#%q%q", one.visit, one.maker)
	}
	if b := t.rows.biobank; b != nil {
		r.Format = "ukbiobank_epochs"
		r.Maker = schema.Axivity
		r.EpochS = b.epochS
	}
	r.Timezone, r.OffsetS = zoneOf(one.earliestText, one.earliestNs)
	r.Warnings = t.warnings
	t.warnings = nil
	for _, notice := range t.notices {
		t.tellOnce(r, notice.Topic, notice.Message)
	}
	return r
}

// findEpochs times, cleans and judges a recording's rows, and sets its epochs.
func (t *contents) findEpochs(r *Recording, one *shelf, data packed) error {
	switch {
	case one.rows > maxRecordingRows:
		return fmt.Errorf("it has %d epochs, and the limit for one recording is %d", one.rows, maxRecordingRows)
	case one.rows == 0:
		return errors.New("an earlier run left out all of its epochs, as outside the wear dates or the wear period")
	case one.leftOutRows > 0:
		t.tellOnce(r, topicLeftOut,
			"Epochs that an earlier run left out (state "+schema.LeftOutState+") are not read. "+
				"To analyse them, give the recordings themselves, or copy measured_state into state.")
	}
	grid, err := t.findGrid(r, t.inUTC(r, data))
	if err != nil {
		return err
	}
	if imputed := data.count(imputedMark); imputed > 0 {
		r.warn(fmt.Sprintf("Imputed epochs are not measurements, and were taken as missing (%d of %d).",
			imputed, data.rows()))
	}
	if err := t.cleanValues(r, data); err != nil {
		return err
	}
	t.findWear(r, series{data: data, entries: grid.entries, epochS: r.EpochS})
	if r.EpochS > longestAnalysedS {
		t.tellOnce(r, topicEpochLength, fmt.Sprintf("Epochs of %d s give no detected sleep and no activity energy, "+
			"since those methods need epochs of %d s or less.", r.EpochS, longestAnalysedS))
	}
	if grid.lengthsS != nil {
		r.Epochs = t.combinedEpochs(grid, data, r.EpochS)
	} else {
		r.Epochs = t.epochs(grid.entries, data, r.EpochS)
	}
	return nil
}

// epochs yields an epoch for each entry.
func (t *contents) epochs(entries []entry, data packed, epochS int64) iter.Seq2[*schema.Epoch, error] {
	return func(yield func(*schema.Epoch, error) bool) {
		var epoch schema.Epoch
		for _, e := range entries {
			t.fill(&epoch, schema.Floor(e.seconds(), epochS), data, e.row)
			if !yield(&epoch, nil) {
				return
			}
		}
	}
}
