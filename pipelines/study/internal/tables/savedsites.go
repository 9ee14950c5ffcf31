package tables

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/schema"
)

// conversionSpec describes a saved table whose rows each belong to a [schema.Conversion].
func conversionSpec(name string, needed ...string) table.Spec {
	spec := table.Spec{Name: name}
	for _, column := range append([]string{"metric", "from_site", "to_site"}, needed...) {
		spec.Columns = append(spec.Columns, required(column))
	}
	return spec
}

func (t sheet) conversion() schema.Conversion {
	maker := func(name string) schema.Maker { return schema.Maker(cell.Key(t.Text(t.Index(name)))) }
	c := schema.Conversion{
		Metric:    t.metric("metric"),
		FromSite:  t.neededSite("from_site"),
		ToSite:    t.neededSite("to_site"),
		FromMaker: maker("from_maker"),
		ToMaker:   maker("to_maker"),
	}
	if (c.FromMaker == "") != (c.ToMaker == "") {
		t.Problem(-1, "needs both from_maker and to_maker, or neither")
	}
	return c
}

// exactly returns the place of a column that runs write, or -1. It goes by the exact
// name, since a looser match would confuse window_s with windows.
func (t sheet) exactly(name string) int {
	at := slices.Index(t.Header(), name)
	if at >= 0 {
		t.Use(at)
	}
	return at
}

// ReadEquations reads equations between sites, passing over those that could not be fitted.
func (s *Study) ReadEquations(ctx context.Context, path string) ([]schema.Harmonisation, error) {
	var found []schema.Harmonisation
	err := s.readSaved(ctx, path, conversionSpec(schema.Harmonisations.Name, "intercept", "slope"), func(t sheet) {
		if !t.Missing(t.Index("intercept")) || !t.Missing(t.Index("slope")) {
			found = append(found, t.equation())
		}
	})
	return found, cmp.Or(err, checkNotEmpty(len(found), path, "equation between sites"))
}

func (t sheet) equation() schema.Harmonisation {
	c := t.conversion()
	if t.exactly("log_likelihood") >= 0 {
		t.ignoreOtherColumns() // An earlier run wrote it.
	}
	return schema.Harmonisation{
		Metric:              c.Metric,
		FromSite:            c.FromSite,
		ToSite:              c.ToSite,
		FromMaker:           c.FromMaker,
		ToMaker:             c.ToMaker,
		Unit:                c.Metric.SiteUnit(),
		Intercept:           schema.Known(t.needed("intercept")),
		Slope:               schema.Known(t.needed("slope")),
		ParticipantVariance: t.unsigned("participant_variance"),
		SlopeVariance:       t.unsigned("slope_variance"),
		Covariance:          t.optional("intercept_slope_covariance"),
		ResidualVariance:    t.unsigned("residual_variance"),
		WindowS:             t.count(t.exactly("window_s")).Value,
		Participants:        int(t.count(t.Index("participants")).Value),
		FromEpochS:          t.count(t.Index("from_epoch_s")),
	}
}

// ReadEquationErrors reads the errors that lie beside the equations at a path. There are none
// unless the path is an output folder, or its table of equations, and that run wrote them.
func (s *Study) ReadEquationErrors(ctx context.Context, path string) ([]schema.HarmonisationError, error) {
	places := []string{path}
	if storage.Base(path) == schema.Harmonisations.Name {
		places = append(places, storage.Dir(path))
	}
	run, err := firstOutput(ctx, places...)
	if err != nil || run == "" {
		return nil, err
	}
	var found []schema.HarmonisationError
	err = s.readSaved(ctx, run, conversionSpec(schema.HarmonisationErrors.Name), func(t sheet) {
		found = append(found, schema.HarmonisationError{
			Conversion:      t.conversion(),
			Period:          strings.Clone(t.Text(t.Index("period"))),
			FromMean:        t.optional("from_mean"),
			FromSD:          t.unsigned("from_sd"),
			MeansIntercept:  t.optional("means_intercept"),
			MeansSlope:      t.optional("means_slope"),
			MeansResidualSD: t.unsigned("means_residual_sd"),
			JointHours:      t.unsigned("joint_hours"),
			Participants:    int(t.count(t.Index("participants")).Value),
		})
	})
	return found, err
}

// ReadMaps reads the points of equipercentile maps, passing over the maps that could not be fitted.
func (s *Study) ReadMaps(ctx context.Context, path string) ([]schema.MapPoint, error) {
	spec := conversionSpec(schema.HarmonisationMaps.Name, "epoch_s", "percentile", "from_value", "to_value")
	var found []schema.MapPoint
	err := s.readSaved(ctx, path, spec, func(t sheet) {
		if t.Missing(t.Index("percentile")) && t.Missing(t.Index("from_value")) && t.Missing(t.Index("to_value")) {
			return
		}
		t.ignoreOtherColumns() // They only describe the map.
		t.Require(t.Index("epoch_s"))
		found = append(found, schema.MapPoint{
			Conversion: t.conversion(),
			EpochS:     t.count(t.Index("epoch_s")),
			Percentile: schema.Known(t.needed("percentile")),
			FromValue:  schema.Known(t.needed("from_value")),
			ToValue:    schema.Known(t.needed("to_value")),
		})
	})
	return found, cmp.Or(err, checkNotEmpty(len(found), path, "equipercentile map"))
}
