package harmonize

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/actibeam/actibeam/harmonize/internal/cutpoint"
	"github.com/actibeam/actibeam/harmonize/internal/equate"
	"github.com/actibeam/actibeam/schema"
)

// Map is an equipercentile map of an epoch's value. It joins points at which the
// two sites are at the same percentile, and beyond the last it keeps that point's ratio.
type Map struct {
	schema.Conversion
	// EpochS is the length of the epochs that the map is for.
	EpochS int64
	// The points are in rising order. Percentile and From start at zero.
	Percentile, From, To []float64
}

func (m Map) conversion() schema.Conversion { return m.Conversion }

func (m Map) points() equate.Map { return equate.Map{Percentile: m.Percentile, From: m.From, To: m.To} }

// MapsOf gathers the rows of a table of maps, in any order. It passes over those that have no point.
func MapsOf(points []schema.MapPoint) []Map {
	points = slices.Clone(points)
	slices.SortStableFunc(points, func(a, b schema.MapPoint) int {
		return cmp.Compare(a.Percentile.Value, b.Percentile.Value)
	})
	var all []Map
	for _, point := range points {
		if !point.Percentile.Valid {
			continue
		}
		at := slices.IndexFunc(all, func(m Map) bool {
			return m.Conversion == point.Conversion && m.EpochS == point.EpochS.Value
		})
		if at < 0 {
			at = len(all)
			all = append(all, Map{Conversion: point.Conversion, EpochS: point.EpochS.Value})
		}
		m := &all[at]
		m.Percentile = append(m.Percentile, point.Percentile.Value)
		m.From = append(m.From, point.FromValue.Value)
		m.To = append(m.To, point.ToValue.Value)
	}
	return all
}

func validateMaps(saved []Map) error {
	for i, m := range saved {
		err := m.points().Validate()
		switch {
		case err != nil:
		case m.EpochS <= 0:
			err = fmt.Errorf("epoch_s is %d: it must be a number of seconds", m.EpochS)
		case !m.Metric.IsAmount():
			err = fmt.Errorf("%s is not an amount of movement", m.Metric)
		case slices.ContainsFunc(saved[:i], func(other Map) bool { return other.Conversion == m.Conversion }):
			err = errors.New("it is given for two lengths of epoch: keep one")
		}
		if err != nil {
			return fmt.Errorf("the saved map of %s: %w", inWords(m.Conversion), err)
		}
	}
	return nil
}

// hasMaps reports whether a metric's epochs have a scale of intensity for a map to keep.
func hasMaps(metric schema.Metric) bool { return slices.Contains(schema.IntensityMetrics(), metric) }

// fewestForMap is the fewest people that a map is fitted on.
const fewestForMap = 2

// mapPool holds the distributions of the people whose epochs have one length, each weighing the same.
type mapPool struct {
	epochS int64
	people int
	groups map[schema.AgeGroup]int
	// folds holds each fold's distributions at A and at B.
	folds [trialFolds][2]equate.Distribution
}

// mapPools holds a pool for each length of epoch.
type mapPools map[int64]*mapPool

func (pools mapPools) add(fold int, p *contrastPortion) {
	if len(p.Steps.A) == 0 || len(p.Steps.B) == 0 {
		return
	}
	if pools[p.Steps.EpochS] == nil {
		pools[p.Steps.EpochS] = &mapPool{epochS: p.Steps.EpochS, groups: map[schema.AgeGroup]int{}}
	}
	pool := pools[p.Steps.EpochS]
	pool.people++
	pool.groups[p.Group]++
	var own equate.Distribution
	for i, packed := range []cutpoint.Packed{p.Steps.A, p.Steps.B} {
		own.Set(packed.Unpack(nil))
		pool.folds[fold][i].Add(&own)
	}
}

// largest returns the pool with the most people, and among equals the shortest epochs. It is nil if there is none.
func (pools mapPools) largest() *mapPool {
	var best *mapPool
	for _, pool := range pools {
		if best == nil || cmp.Or(cmp.Compare(pool.people, best.people), cmp.Compare(best.epochS, pool.epochS)) > 0 {
			best = pool
		}
	}
	return best
}

// everyFold leaves no fold out of a fit.
const everyFold = -1

func (pool *mapPool) fit(reverse bool, withoutFold int) (equate.Map, error) {
	var a, b equate.Distribution
	for fold := range pool.folds {
		if fold != withoutFold {
			a.Add(&pool.folds[fold][0])
			b.Add(&pool.folds[fold][1])
		}
	}
	return equate.Fit(inDirection(reverse, &a, &b))
}

func (pools mapPools) report(result *Result, lines []fittedLine) {
	pool := pools.largest()
	for _, line := range lines {
		result.Maps = append(result.Maps, pool.rows(line)...)
	}
	if row := lines[0].row; pool != nil && pool.people < row.Participants {
		result.notify(topicUnlikeEpochs,
			"the map of %s is for epochs of %d s, so it rests on %d of the equation's %d participants",
			inWords(row.Conversion()), pool.epochS, pool.people, row.Participants)
	}
}

// rows gives the points of the map in a line's direction, or one row with a reason. The pool may be nil.
func (pool *mapPool) rows(line fittedLine) []schema.MapPoint {
	row := schema.MapPoint{Conversion: line.row.Conversion(), Unit: line.row.Unit}
	switch {
	case line.row.Participants == 0:
		row.Reason = line.row.Reason
	case pool == nil:
		row.Reason = "a map needs epochs of one length at both sites, or of 5 s or less"
	case pool.people < fewestForMap:
		row.Participants = pool.people
		row.Reason = fmt.Sprintf("a map needs at least %d participants", fewestForMap)
	}
	if row.Reason != "" {
		return []schema.MapPoint{row}
	}
	row.EpochS = schema.Known(pool.epochS)
	row.Participants = pool.people
	m, err := pool.fit(line.reverse, everyFold)
	if err != nil {
		row.Reason = err.Error()
		return []schema.MapPoint{row}
	}
	rows := make([]schema.MapPoint, len(m.Percentile))
	for i := range rows {
		rows[i] = row
		rows[i].Percentile = schema.Known(m.Percentile[i])
		rows[i].FromValue = schema.Known(m.From[i])
		rows[i].ToValue = schema.Known(m.To[i])
	}
	return rows
}
