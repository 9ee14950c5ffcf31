package epochtable

import (
	"slices"

	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/schema"
)

// absent is the place of a column that a table lacks.
const absent = -1

// The units of acceleration.
const (
	unitG  = "g"
	unitMg = "mg"
)

// The names by which columns are looked up.
const (
	dateName          = "date"
	recordingName     = "recording_id"
	sampleName        = "sample"
	makerName         = "device_maker"
	stateName         = "state"
	measuredStateName = "measured_state"
	coverageName      = "coverage_fraction"
	heldName          = "held_fraction"
	wearName          = "wear"
	nonwearName       = "nonwear"
	// accelerationName is a column that does not say which metric it holds.
	accelerationName = "acc"
)

// metricName is one name for a column of a metric.
type metricName struct {
	table.Column
	metric schema.Metric
	// unit is the one that the name states, or else the one that its program writes.
	// It is empty if it must be worked out, and for a metric that is no acceleration.
	unit string
	// foreign is true for another program's name, which does not state the unit.
	foreign bool
}

// metricNames lists the names that say which metric a column holds. A metric is read from the first that a table has.
var metricNames = append(ownMetricNames(),
	// Oxford's accelerometer tool.
	metricName{Column: table.Column{Name: "enmoTrunc"}, metric: schema.ENMO, unit: unitG, foreign: true},
	metricName{Column: table.Column{Name: "enmoAbs"}, metric: schema.ENMOa, unit: unitG, foreign: true},
	// GGIR's part 5, and its early releases.
	metricName{Column: table.Column{Name: "angle", Unit: "deg"}, metric: schema.AngleZ, foreign: true},
)

// accelerationNames lists the names that do not say which metric a column holds.
var accelerationNames = []metricName{
	// GGIR's part 5, and Oxford's time series.
	{Column: table.Column{Name: accelerationName, Unit: unitMg}, unit: unitMg, foreign: true},
	// wristpy.
	{Column: table.Column{Name: "physical_activity_metric"}, unit: unitG, foreign: true},
}

func ownMetricNames() []metricName {
	var names []metricName
	for _, metric := range schema.AllMetrics() {
		if !metric.IsAcceleration() {
			column := table.Column{Name: metric.String(), Aliases: []string{metric.Column()}, Unit: metric.Unit()}
			names = append(names, metricName{Column: column, metric: metric})
			continue
		}
		for _, unit := range []string{unitMg, unitG} {
			column := table.Column{Name: metric.String() + "_" + unit, Unit: unit}
			names = append(names, metricName{Column: column, metric: metric, unit: unit})
		}
		names = append(names, metricName{Column: table.Column{Name: metric.String()}, metric: metric})
	}
	return names
}

// flagName is a column that can take an epoch out of wear.
type flagName struct {
	table.Column
	// meaning describes the column for a reader.
	meaning string
	// A row whose flag is when gets the state.
	when  bool
	state schema.State
	// mostScore is 0 for a column of yes and no. Otherwise the column holds scores
	// from 0 to mostScore, and one that is over overScore is yes.
	mostScore, overScore float64
}

var flagNames = []flagName{
	{
		Column:  table.Column{Name: wearName, Aliases: []string{"worn", "is_worn", "wear_flag", "valid"}},
		meaning: "wear",
		when:    false,
		state:   schema.Nonwear,
	},
	{
		// The aliases include wristpy's two names, and that of GGIR's part 5.
		Column: table.Column{Name: nonwearName, Aliases: []string{
			"is_nonwear", "nonwear_status", "nonwear_epoch", "nonwear_flag", "invalid", "invalid_epoch",
		}},
		meaning: "non-wear",
		when:    true,
		state:   schema.Nonwear,
	},
	{
		Column:    table.Column{Name: "nonwear_score"},
		meaning:   "GGIR's count of still axes, of which 2 or 3 is non-wear",
		when:      true,
		state:     schema.Nonwear,
		mostScore: 3,
		overScore: 1,
	},
	{
		Column:    table.Column{Name: "clipping_score"},
		meaning:   "GGIR's share of clipped samples, of which over 0.3 is clipped",
		when:      true,
		state:     schema.Clipped,
		mostScore: 1,
		overScore: 0.3,
	},
	{
		Column:  table.Column{Name: "imputed", Aliases: []string{"is_imputed"}},
		meaning: "imputed, and so missing",
		when:    true,
		state:   schema.Missing,
	},
}

// Oxford's epoch files have the mean and the standard deviation of each axis, in g.
var (
	axisMeanNames = [3]string{"xMean", "yMean", "zMean"}
	axisSDNames   = [3]string{"xStd", "yStd", "zStd"}
)

// knownColumns has every column that is looked for.
var knownColumns = func() []table.Column {
	times := table.TimeColumn.Optional()
	// GGIR's timenum is exact, while a timestamp beside it may have lost its offset.
	times.Aliases = slices.Concat([]string{"timenum"}, times.Aliases,
		[]string{"epoch_start", "start_time", "time_utc", "local_time"})
	columns := []table.Column{
		table.ParticipantColumn.Optional(),
		table.VisitColumn,
		table.SiteColumn.Optional(),
		times,
		{Name: dateName},
		{Name: recordingName},
		{Name: sampleName},
		{Name: makerName, Aliases: []string{"maker", "make", "device_make", "manufacturer", "device_brand"}},
		{Name: stateName, Aliases: []string{"wear_state"}},
		{Name: measuredStateName},
		{Name: coverageName},
		{Name: heldName},
	}
	for _, flag := range flagNames {
		columns = append(columns, flag.Column)
	}
	for _, name := range slices.Concat(metricNames, accelerationNames) {
		columns = append(columns, name.Column)
	}
	return columns
}()

func specOf(opts Options) table.Spec {
	spec := table.Spec{Name: "epochs", Columns: knownColumns, MaxRows: maxRows, Renamed: map[string]string{}}
	for _, r := range opts.renamings() {
		spec.Renamed[r.column] = r.given
	}
	return spec
}
