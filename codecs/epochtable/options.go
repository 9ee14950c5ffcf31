package epochtable

import (
	"errors"
	"fmt"
	"strings"

	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/schema"
)

// inStudyFile ends advice on a setting.
const inStudyFile = "under epoch_tables in the study file"

// Options says what a table cannot say about itself.
type Options struct {
	EpochS int64  `yaml:"epoch_s" json:"epoch_s" doc:"Length of the epochs in seconds; 0 works it out from the times"`
	Unit   string `yaml:"unit" json:"unit" doc:"g or mg, for metric columns whose names have no unit; empty works it out from the values"`

	AssumeWorn bool `yaml:"assume_worn" json:"assume_worn" doc:"In a table with no wear flag, count every row as worn; false finds non-wear from the angle, and epochs that GGIR imputed"`

	AccelerationMetric string `yaml:"acceleration_metric" json:"acceleration_metric" doc:"The metric in a column whose name does not say, such as acc or the acceleration_column: enmo, mad and so on; empty is enmo"`
	AccelerationColumn string `yaml:"acceleration_column" json:"acceleration_column" doc:"Name of the column of acceleration, if it is not a usual one"`
	AngleColumn        string `yaml:"angle_column" json:"angle_column" doc:"Name of the column of the z angle, in degrees"`
	TimeColumn         string `yaml:"time_column" json:"time_column" doc:"Name of the column of times"`
	WearColumn         string `yaml:"wear_column" json:"wear_column" doc:"Name of a column that says yes or 1 where the device was worn"`
	NonwearColumn      string `yaml:"nonwear_column" json:"nonwear_column" doc:"Name of a column that says yes or 1 where it was not worn"`
	ParticipantColumn  string `yaml:"participant_column" json:"participant_column" doc:"Name of the column of participants"`
	VisitColumn        string `yaml:"visit_column" json:"visit_column" doc:"Name of the column of visits"`
	SiteColumn         string `yaml:"site_column" json:"site_column" doc:"Name of the column of sites"`

	// Tables is shared with the study's other tables.
	Tables table.Options `yaml:"-" json:"tables"`
}

// DefaultOptions leaves everything to be worked out from each table.
func DefaultOptions() Options { return Options{} }

// Validate reports every setting that is wrong.
func (o Options) Validate() error {
	var problems []error
	if o.EpochS < 0 || o.EpochS > maxEpochS {
		problems = append(problems,
			fmt.Errorf("epoch_s is %d: give 1 to %d seconds, or 0 to work it out", o.EpochS, maxEpochS))
	}
	if o.Unit != "" && o.Unit != unitG && o.Unit != unitMg {
		problems = append(problems, fmt.Errorf("unit is %q: use g or mg", o.Unit))
	}
	_, err := o.accelerationMetric()
	return errors.Join(append(problems, err)...)
}

// accelerationMetric returns the metric of a column whose name does not say. It is ENMO if there is an error.
func (o Options) accelerationMetric() (schema.Metric, error) {
	if o.AccelerationMetric == "" {
		return schema.ENMO, nil
	}
	var metric schema.Metric
	if metric.UnmarshalText([]byte(o.AccelerationMetric)) == nil && metric.IsAcceleration() {
		return metric, nil
	}
	var names []string
	for _, metric := range schema.AllMetrics() {
		if metric.IsAcceleration() {
			names = append(names, metric.String())
		}
	}
	return schema.ENMO, fmt.Errorf("acceleration_metric is %q: use %s", o.AccelerationMetric, strings.Join(names, ", "))
}

// renaming is a setting that gives a table's own name for a column.
type renaming struct{ setting, column, given string }

// renamings lists those that are set.
func (o Options) renamings() []renaming {
	var set []renaming
	for _, r := range []renaming{
		{"acceleration_column", accelerationName, o.AccelerationColumn},
		{"angle_column", schema.AngleZ.String(), o.AngleColumn},
		{"time_column", table.TimeColumn.Name, o.TimeColumn},
		{"wear_column", wearName, o.WearColumn},
		{"nonwear_column", nonwearName, o.NonwearColumn},
		{"participant_column", table.ParticipantColumn.Name, o.ParticipantColumn},
		{"visit_column", table.VisitColumn.Name, o.VisitColumn},
		{"site_column", table.SiteColumn.Name, o.SiteColumn},
	} {
		if r.given != "" {
			set = append(set, r)
		}
	}
	return set
}
