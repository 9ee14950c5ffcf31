package simulate

import (
	"math"

	"github.com/actibeam/actibeam/schema"
)

// AEEKJDayKg is the wearer's true activity energy: White 2016's linear model of
// the true ENMO at the non-dominant wrist.
// Each hour of the day counts equally, so the Extent must be a day or more.
func (w *Wearer) AEEKJDayKg() float64 {
	const hourS, dayS = 3600, 86400
	var enmoMg float64
	for hour := range int64(24) {
		var sum, seconds float64
		for startS := w.Extent.StartS + hour*hourS; startS < w.Extent.EndS; startS += dayS {
			over := w.Extent.Intersect(schema.Interval{StartS: startS, EndS: startS + hourS})
			sum += w.MeanENMOMg(over) * float64(over.Seconds())
			seconds += float64(over.Seconds())
		}
		enmoMg += sum / seconds / 24
	}
	return 1.44 * (5.01 + enmoMg)
}

// TEEMJDay is the wearer's true total energy, a tenth of which goes on digestion.
func (w *Wearer) TEEMJDay(weightKg, restMJDay float64) float64 {
	return (w.AEEKJDayKg()*weightKg/1000 + restMJDay) / 0.9
}

// Doses returns the separate doses and ten days of exact enrichments of someone
// who spends teeMJDay, by Schoeller 1986 and Weir 1949 with a respiratory quotient of 0.85.
func Doses(teeMJDay, weightKg float64) schema.DLW {
	const deuteriumPerHour = 0.004
	waterMol := 0.55 * weightKg * 1000 / 18.02
	co2MolPerHour := teeMJDay * 1000 / 4.184 / (1.106 + 3.94/0.85) / 22.414 / 24
	difference := co2MolPerHour / (waterMol * (1/2.078 - 0.0246*1.05))
	const standardD, standardO = 0.00015576, 0.0020052
	deuterium := tracer{
		dose:             schema.Dose{MassG: 0.08 * weightKg, EnrichmentPPM: 998000},
		standardRatio:    standardD,
		baselinePerMille: -50,
		gramsPerMol:      18 + 2*0.998 + 2*standardO,
		spaceMol:         1.04 * waterMol,
		perHour:          deuteriumPerHour,
	}
	oxygen := tracer{
		dose:             schema.Dose{MassG: 0.15 * weightKg, EnrichmentPPM: 950000},
		standardRatio:    standardO,
		baselinePerMille: -6,
		gramsPerMol:      18 + 2*standardD + 2*0.95,
		spaceMol:         1.01 * waterMol,
		perHour:          (difference + 1.04*deuteriumPerHour) / 1.01,
	}

	dlw := schema.DLW{
		Deuterium: schema.Known(deuterium.dose),
		Oxygen18:  schema.Known(oxygen.dose),
		Baselines: []schema.Enrichment{{
			HoursAfterDose:    -1,
			DeuteriumPerMille: schema.Known(deuterium.baselinePerMille),
			Oxygen18PerMille:  schema.Known(oxygen.baselinePerMille),
		}},
	}
	for _, hours := range []float64{4, 5, 24, 48, 96, 144, 192, 239, 240} {
		dlw.Samples = append(dlw.Samples, schema.Enrichment{
			HoursAfterDose:    hours,
			DeuteriumPerMille: deuterium.perMille(hours),
			Oxygen18PerMille:  oxygen.perMille(hours),
		})
	}
	return dlw
}

// tracer is one isotope washing out of the body's water.
type tracer struct {
	dose                            schema.Dose
	standardRatio, baselinePerMille float64
	gramsPerMol, spaceMol, perHour  float64
}

func (t tracer) perMille(hours float64) schema.Float {
	doseMol := t.dose.MassG / t.gramsPerMol
	baseline := (1 + t.baselinePerMille/1000) * t.standardRatio
	excess := doseMol * (t.dose.EnrichmentPPM/1e6 - baseline) / (t.spaceMol + doseMol)
	return schema.Known(t.baselinePerMille + 1000*excess*math.Exp(-t.perHour*hours)/t.standardRatio)
}
