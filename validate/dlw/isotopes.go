package dlw

import (
	"errors"
	"fmt"
	"math"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/agreement"
)

// The isotope ratios of Vienna Standard Mean Ocean Water.
const (
	vsmowDeuterium = 0.00015576
	vsmowOxygen18  = 0.0020052
)

const waterKgPerMol = 0.01802

// Kinetics holds the elimination rate and the dilution space of deuterium (d) and oxygen-18 (o).
type Kinetics struct {
	KdPerH, KoPerH, NdMol, NoMol float64
}

// Isotopes finds rates and pools from doses and enrichments. An error gives
// the likely cause in the user's terms.
//
// [MultiPoint] fits a line to the logarithm of the excess over baseline, and
// needs three samples. [TwoPoint] averages the rates between the first two and
// the last two samples, projects the early ones back to the dose, and scales
// the pools to the mean weight if both weights are known.
func Isotopes(data schema.DLW, method Method) (Kinetics, error) {
	if !data.Deuterium.Valid || !data.Oxygen18.Valid {
		return Kinetics{}, errors.New("the mass and enrichment of both doses are needed")
	}
	d, o := tracers(data)
	kd, nd, err := d.solve(data, method)
	if err != nil {
		return Kinetics{}, err
	}
	ko, no, err := o.solve(data, method)
	if err != nil {
		return Kinetics{}, err
	}
	if method == TwoPoint && data.StartWeightKg.Or(0) > 0 && data.EndWeightKg.Or(0) > 0 {
		scale := (1 + data.EndWeightKg.Value/data.StartWeightKg.Value) / 2
		nd, no = nd*scale, no*scale
	}
	return Kinetics{kd, ko, nd, no}, nil
}

// tracer is one isotope and its dose.
type tracer struct {
	name     string
	vsmow    float64
	perMille func(schema.Enrichment) schema.Float
	// fraction is the dose's enrichment, and doseMol its amount of water.
	fraction, doseMol float64
}

func tracers(data schema.DLW) (deuterium, oxygen tracer) {
	fd := data.Deuterium.Value.EnrichmentPPM / 1e6
	fo := data.Oxygen18.Value.EnrichmentPPM / 1e6
	oxygenInD := vsmowOxygen18
	deuteriumInO := vsmowDeuterium
	if data.MixedDose {
		oxygenInD, deuteriumInO = fo, fd
	}
	molarMass := func(fd, fo float64) float64 { return 2*(1+fd) + 16 + 2*fo }
	deuterium = tracer{
		name:     "deuterium",
		vsmow:    vsmowDeuterium,
		perMille: func(e schema.Enrichment) schema.Float { return e.DeuteriumPerMille },
		fraction: fd,
		doseMol:  data.Deuterium.Value.MassG / molarMass(fd, oxygenInD),
	}
	oxygen = tracer{
		name:     "oxygen-18",
		vsmow:    vsmowOxygen18,
		perMille: func(e schema.Enrichment) schema.Float { return e.Oxygen18PerMille },
		fraction: fo,
		doseMol:  data.Oxygen18.Value.MassG / molarMass(deuteriumInO, fo),
	}
	return deuterium, oxygen
}

func (t tracer) ratio(perMille float64) float64 { return (1 + perMille/1000) * t.vsmow }

// point is a sample's isotope ratio in excess of the baseline.
type point struct{ hours, excess float64 }

// baseline is the mean isotope ratio before the dose.
func (t tracer) baseline(data schema.DLW) schema.Float {
	var ratios agreement.Sample
	for _, sample := range data.Baselines {
		if delta := t.perMille(sample); delta.Valid {
			ratios.Add(t.ratio(delta.Value))
		}
	}
	return ratios.Mean()
}

func (t tracer) solve(data schema.DLW, method Method) (ratePerH, poolMol float64, err error) {
	baseline := t.baseline(data)
	if !baseline.Valid {
		return 0, 0, fmt.Errorf("there is no baseline sample of %s from before the dose", t.name)
	}
	points, err := t.points(data.Samples, baseline.Value, method)
	if err != nil {
		return 0, 0, err
	}
	fit := logLinear
	if method == TwoPoint {
		fit = twoPoint
	}
	ratePerH, atDose := fit(points)
	// Body water turns over by some 5 to 25% a day; this is a quarter of 1%.
	if !(ratePerH > 1e-4) {
		return 0, 0, fmt.Errorf("the %s enrichments do not fall with time: check the sample times and their order",
			t.name)
	}
	for _, excess := range atDose {
		poolMol += t.doseMol * (t.fraction - baseline.Value - excess) / excess / float64(len(atDose))
	}
	if kg := poolMol * waterKgPerMol; !(kg >= 1 && kg <= 150) {
		return 0, 0, fmt.Errorf("the %s dose gives %.3g kg of body water: "+
			"its mass should be in g, its enrichment in ppm and the samples in ‰", t.name, kg)
	}
	return ratePerH, poolMol, nil
}

func (t tracer) points(samples []schema.Enrichment, baseline float64, method Method) ([]point, error) {
	var points []point
	for _, sample := range samples {
		delta := t.perMille(sample)
		if !delta.Valid {
			continue
		}
		if t.ratio(delta.Value) <= baseline {
			return nil, fmt.Errorf(
				"the %s sample at %.4g h is not above the baseline: it may be a baseline, or mislabelled",
				t.name, sample.HoursAfterDose)
		}
		points = append(points, point{sample.HoursAfterDose, t.ratio(delta.Value) - baseline})
	}
	switch n := len(points); {
	case n < 2:
		return nil, fmt.Errorf("too few samples: %d of %s after the dose, where multi_point needs 3 and two_point 2",
			n, t.name)
	case n < 3 && method == MultiPoint:
		return nil, fmt.Errorf(
			"too few samples: 2 of %s after the dose, where multi_point needs 3 (the method two_point takes 2)", t.name)
	case points[n-1].hours-points[0].hours < 24:
		return nil, fmt.Errorf("the %s samples span under a day: check the unit of their times", t.name)
	}
	return points, nil
}

// logLinear returns the rate, and the excess at the time of the dose.
func logLinear(points []point) (ratePerH float64, atDose []float64) {
	var m agreement.Moments
	for _, p := range points {
		m.Add(p.hours, math.Log(p.excess))
	}
	line := m.Regression()
	return -line.Slope.Value, []float64{math.Exp(line.Intercept.Value)}
}

// twoPoint returns the rate, and each early sample's excess projected back to
// the dose. A second sample counts at either end only if it lies in that end's
// half of the period.
func twoPoint(points []point) (ratePerH float64, atDose []float64) {
	n := len(points)
	early, late := points[:1], points[n-1:]
	middle := (points[0].hours + points[n-1].hours) / 2
	if points[1].hours < middle {
		early = points[:2]
	}
	if points[n-2].hours > middle {
		late = points[n-2:]
	}
	for _, a := range early {
		for _, b := range late {
			ratePerH += math.Log(a.excess/b.excess) / (b.hours - a.hours) / float64(len(early)*len(late))
		}
	}
	for _, a := range early {
		atDose = append(atDose, a.excess*math.Exp(ratePerH*a.hours))
	}
	return ratePerH, atDose
}

// constants returns the dilution spaces of oxygen-18 and deuterium over body water, and the molar volume of CO2.
func (e Equation) constants() (p, q, litresPerMol float64) {
	if e == Speakman {
		return 1.007, 1.043, 22.26
	}
	return 1.01, 1.04, 22.414
}

// WaterMol is total body water.
func (k Kinetics) WaterMol(equation Equation) float64 {
	p, q, _ := equation.constants()
	return (k.NoMol/p + k.NdMol/q) / 2
}

// CO2 is carbon dioxide production, corrected for fractionated water loss
// (Schoeller 1986, equation A6 as revised in 1988; Speakman 2021, equation 1).
func (k Kinetics) CO2(equation Equation) (molPerH, litresPerDay float64) {
	p, q, litresPerMol := equation.constants()
	molPerH = k.WaterMol(equation) * (p*k.KoPerH - q*k.KdPerH) * (1/2.078 - 0.0246*1.05)
	return molPerH, molPerH * litresPerMol * 24
}
