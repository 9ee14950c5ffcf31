package schema

import (
	"fmt"
	"slices"
	"strings"
)

// Metric is one of the quantities measured in each epoch. What is known of each
// one is declared in quantities.go, and the methods here read that declaration.
type Metric uint8

// Combination says how the values of short epochs give the value of a longer one.
type Combination uint8

// The ways of combining.
const (
	// ByMean suits a level, such as an acceleration or an angle.
	ByMean Combination = iota
	// BySum suits an amount that grows with the length of the epoch, such as counts.
	BySum
	// ByMode suits a class. The value of an epoch is an index into [Metric.Classes].
	ByMode
)

// Imputation says what stands in for a metric in an epoch that was not worn.
type Imputation uint8

// The ways of imputing.
const (
	// NotImputed leaves the epoch unknown.
	NotImputed Imputation = iota
	// ImputedByMean takes the mean at the same clock time on the other days.
	ImputedByMean
	// ImputedByRoundedMean rounds that mean to a tenth of the unit, as GGIR does for accelerations.
	ImputedByRoundedMean
	// ImputedByMedian takes the median in place of the mean, as GGIR does for steps. The metric must not be signed.
	ImputedByMedian
)

// quantity is the declaration of a [Metric].
type quantity struct {
	// name stands in settings and tables, label in prose, and column in the epochs table.
	name, label, column string
	// shortNames are further names for --metrics. Several metrics may share one.
	shortNames []string
	unit, doc  string
	// method names the metric in the methods paragraph. It is empty for one that
	// another's words cover. A setting under filters may stand in it in braces.
	method string

	combines Combination
	// classes names the values of a metric that combines ByMode.
	classes []string
	// components are the metrics of which this one is the vector magnitude.
	components []Metric
	imputed    Imputation
	signed     bool
	// limit is the greatest size that a value can have, or 0 if there is no limit.
	limit float64
	// intensity is true if the metric alone stands for the intensity of movement.
	intensity bool
	// wornOnly is true if the metric describes the wearer and not the device,
	// and so is unknown unless the epoch was worn.
	wornOnly bool
	// onRequest is true if the metric is worked out only when it is asked for.
	onRequest bool
	// dailyColumn is the column of [MetricMeans] that holds the mean, or empty if there is
	// none. It has %s where the columns for waking and sleeping time have _awake and _asleep.
	dailyColumn string
}

// AllMetrics lists every metric.
func AllMetrics() []Metric {
	return metricsWhere(func(*quantity) bool { return true })
}

// DefaultMetrics lists the metrics that are worked out unless others are asked for.
func DefaultMetrics() []Metric {
	return metricsWhere(func(q *quantity) bool { return !q.onRequest })
}

// IntensityMetrics lists the metrics that each stand for the intensity of movement.
func IntensityMetrics() []Metric {
	return metricsWhere(func(q *quantity) bool { return q.intensity })
}

// MetricsCalled lists the metrics that a short name in lower case stands for, such as
// "counts" or "angle". It returns nil for any other name.
func MetricsCalled(shortName string) []Metric {
	return metricsWhere(func(q *quantity) bool { return slices.Contains(q.shortNames, shortName) })
}

func metricsWhere(keep func(*quantity) bool) []Metric {
	var kept []Metric
	for i := range quantities {
		if keep(&quantities[i]) {
			kept = append(kept, Metric(i))
		}
	}
	return kept
}

// String is the metric's name in settings and tables, such as "enmo".
func (m Metric) String() string { return quantities[m].name }

// Label is the metric's name in prose, such as "ENMO".
func (m Metric) Label() string { return quantities[m].label }

// Unit is the unit of the metric's values, such as "mg", "deg" or "counts". A class has none.
func (m Metric) Unit() string { return quantities[m].unit }

// SiteUnit is the unit in which sites are compared. A sum is given for 5 seconds,
// whatever the length of the epoch.
func (m Metric) SiteUnit() string {
	if m.Combines() == BySum {
		return m.Unit() + "/5s"
	}
	return m.Unit()
}

// Column is the metric's column in the epochs table, such as "enmo_mg".
func (m Metric) Column() string { return quantities[m].column }

// Method gives the words that name the metric in a paper's methods, or nothing if another
// metric's words cover it. A name in braces stands for the value of that setting of the filters.
func (m Metric) Method() string { return quantities[m].method }

// Combines says whether the metric is a mean, a sum or a class.
func (m Metric) Combines() Combination { return quantities[m].combines }

// Classes names the values of a metric that combines [ByMode]. The caller must not change the result.
func (m Metric) Classes() []string { return quantities[m].classes }

// Components lists the metrics of which this one is the vector magnitude, or none if
// it is measured directly. The caller must not change the result.
func (m Metric) Components() []Metric { return quantities[m].components }

// Imputed says what stands in for the metric where the device was not worn.
func (m Metric) Imputed() Imputation { return quantities[m].imputed }

// WornOnly reports whether the metric is unknown in an epoch that has samples but was not worn.
func (m Metric) WornOnly() bool { return quantities[m].wornOnly }

// Signed reports whether the metric can be negative.
func (m Metric) Signed() bool { return quantities[m].signed }

// Limit is the greatest absolute value that the metric can have, if it has one.
func (m Metric) Limit() Float {
	return Float{Value: quantities[m].limit, Valid: quantities[m].limit > 0}
}

// IsAmount reports whether the metric measures how much movement there was, so that 0 means
// none. Only an amount can have cut-points or be compared between sites; an angle or a class cannot.
func (m Metric) IsAmount() bool { return !m.Signed() && m.Combines() != ByMode }

// IsAcceleration reports whether the metric is measured in mg.
func (m Metric) IsAcceleration() bool { return m.Unit() == milliG }

// HasDailyMeans reports whether [MetricMeans] has columns for the metric.
func (m Metric) HasDailyMeans() bool { return quantities[m].dailyColumn != "" }

// MarshalText gives the metric's name.
func (m Metric) MarshalText() ([]byte, error) { return []byte(m.String()), nil }

// UnmarshalText reads a metric's name or column, in any case.
func (m *Metric) UnmarshalText(text []byte) error {
	given := strings.ToLower(strings.TrimSpace(string(text)))
	var names []string
	for _, metric := range AllMetrics() {
		if given == metric.String() || given == metric.Column() {
			*m = metric
			return nil
		}
		names = append(names, metric.String())
	}
	return fmt.Errorf("%q is not a metric: use %s", text, strings.Join(names, ", "))
}
