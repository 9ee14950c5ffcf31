package study

import (
	"context"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/codecs/epochtable"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/pipelines/study/internal/tables"
	"github.com/actibeam/actibeam/schema"
)

// maxScannedBytes is the most of epoch tables that is read to learn who is in them.
const maxScannedBytes = 64 << 20

// findRecorded learns who has an input, at which sites and at which visits.
func (p *planner) findRecorded(ctx context.Context) error {
	tableBytes := epochTableBytes(p.Inputs)
	for _, input := range p.Inputs {
		p.visits.HasVisits = p.visits.HasVisits || input.Visit != ""
	}
	if tableBytes > maxScannedBytes || tableBytes > maxScannedBytes/16 && p.listed == nil && p.Settings.Diary == "" {
		return p.peekForVisits(ctx)
	}
	p.recorded = map[string][]schema.Site{}
	p.visits.Visits = map[string][]tables.RecordedVisit{}
	p.tableSpans = map[string]map[schema.Origin]span{}
	for _, input := range p.Inputs {
		if !input.EpochTable {
			p.record(input, originOf(input))
		} else if err := p.scanEpochs(ctx, input); err != nil {
			return err
		}
	}
	return nil
}

// originOf returns whose an input is. A table of epochs may say otherwise, row by row.
func originOf(input schema.Input) schema.Origin {
	return schema.Origin{ParticipantID: input.ParticipantID, Visit: input.Visit, Site: input.Site}
}

// record notes that an input holds a recording of someone. It keeps no part of the key's text.
func (p *planner) record(input schema.Input, key schema.Origin) {
	id := strings.Clone(key.ParticipantID)
	if !slices.Contains(p.recorded[id], key.Site) {
		p.recorded[id] = append(p.recorded[id], key.Site)
	}
	known := p.visits.Visits[id]
	if !slices.ContainsFunc(known, func(v tables.RecordedVisit) bool { return v.Visit == key.Visit }) {
		p.visits.Visits[id] = append(known,
			tables.RecordedVisit{Visit: strings.Clone(key.Visit), Source: p.placeOf(input)})
		p.visits.HasVisits = p.visits.HasVisits || key.Visit != ""
	}
}

// eachEpochRow shows visit each row of a table of epochs.
// It leaves the table's faults to the run, which makes them a row.
func (p *planner) eachEpochRow(ctx context.Context, input schema.Input, visit epochtable.Visitor) error {
	file, err := storage.Open(ctx, input.Path)
	if storage.IsFault(err) {
		return err
	} else if err != nil {
		return nil
	}
	defer file.Close()
	_ = epochtable.EachRow(file, file.Size(), input, p.Settings.EpochTables, visit)
	return file.Fault()
}

// scanEpochs records who is in a table of epochs and, if there are dates to compare, when.
func (p *planner) scanEpochs(ctx context.Context, input schema.Input) error {
	timed := p.Settings.Diary != "" || input.WearStart.Valid || input.WearEnd.Valid
	zone := zoneOf(input)
	spans := map[schema.Origin]span{}
	p.tableSpans[input.StudyPath] = spans
	var latest schema.Origin
	return p.eachEpochRow(ctx, input, func(key schema.Origin, readTime func() schema.Null[schema.Stamp]) bool {
		if key != latest {
			p.record(input, key)
			latest = key
		}
		if timed {
			stamp := readTime()
			if timed = stamp.Valid; timed {
				spans[key.OfVisit()] = spans[key.OfVisit()].with(stamp.Value.In(zone))
			} else {
				clear(spans) // The run says what is wrong with the time.
			}
		}
		return true
	})
}

// peekForVisits learns from the first rows of a few tables of epochs whether they name visits, if other tables do.
func (p *planner) peekForVisits(ctx context.Context) error {
	const mostTables, mostRows = 50, 1000
	if p.tables == nil || !p.tables.NameVisits() {
		return nil
	}
	epochTables := slices.DeleteFunc(slices.Clone(p.Inputs), func(input schema.Input) bool { return !input.EpochTable })
	for i := 0; i < len(epochTables) && !p.visits.HasVisits; i += len(epochTables)/mostTables + 1 {
		rows := 0
		err := p.eachEpochRow(ctx, epochTables[i], func(key schema.Origin, _ func() schema.Null[schema.Stamp]) bool {
			rows++
			p.visits.HasVisits = key.Visit != ""
			return !p.visits.HasVisits && rows < mostRows
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// epochTableBytes returns the size of all the tables of epochs.
func epochTableBytes(inputs []schema.Input) int64 {
	var sizeBytes int64
	for _, input := range inputs {
		if input.EpochTable {
			sizeBytes += input.SizeBytes
		}
	}
	return sizeBytes
}
