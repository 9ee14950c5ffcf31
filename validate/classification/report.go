package classification

import "github.com/actibeam/actibeam/schema"

// Report holds every statistic of a table.
type Report struct {
	N          int              `json:"n"`
	Counts     Table            `json:"counts"`
	RowPercent [][]schema.Float `json:"row_percent"`
	Unweighted Rated            `json:"kappa_unweighted"`
	Linear     Rated            `json:"kappa_linear"`
	Quadratic  Rated            `json:"kappa_quadratic"`
	Binary     Binary           `json:"binary"`
	OrdinalAUC Rated            `json:"auc_ordinal"`
}

// Report works out every statistic.
func (t Table) Report() Report {
	return Report{
		N:          t.Total(),
		Counts:     t,
		RowPercent: t.RowPercent(),
		Unweighted: t.Kappa(Unweighted),
		Linear:     t.Kappa(Linear),
		Quadratic:  t.Kappa(Quadratic),
		Binary:     t.Binary(),
		OrdinalAUC: t.OrdinalAUC(),
	}
}
