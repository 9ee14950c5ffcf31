package harmonize

import (
	"cmp"
	"errors"

	"github.com/actibeam/actibeam/harmonize/internal/robust"
	"github.com/actibeam/actibeam/harmonize/mixed"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/agreement"
)

// regressions gathers the joined windows of one contrast.
type regressions struct {
	params   Params
	contrast contrast
	// anyDLW is true if anybody in the study has doubly labelled water.
	anyDLW bool

	// fitted holds the people of the table of equations, and withoutDLW those who may serve a validation.
	fitted, withoutDLW cohortWindows
	// means holds the means of each of fitted, and inverseHours the sum of 1 over their joined hours.
	means        [][allWorn + 1]schema.Null[[2]float64]
	inverseHours float64
	// someHadWindows is true if anybody had any, and reason is the first why someone had none.
	someHadWindows bool
	reason         string
}

// cohortWindows holds each person's windows, and the length of the epochs behind them at A and at B.
type cohortWindows struct {
	people []agreement.Moments
	epochS [2]epochLength
}

func (w *cohortWindows) add(p *contrastPortion) {
	w.people = append(w.people, p.Windows)
	for i, length := range p.EpochS {
		w.epochS[i] = w.epochS[i].and(length)
	}
}

func (r *regressions) add(p *contrastPortion) {
	if p.Windows.N == 0 {
		r.reason = cmp.Or(r.reason, p.Reason)
		return
	}
	r.someHadWindows = true
	if r.anyDLW && !p.HasDLW {
		r.withoutDLW.add(p)
	}
	if p.fitted(r.params) {
		r.fitted.add(p)
		r.means = append(r.means, p.Means)
		r.inverseHours += 1 / p.Hours
	}
}

// fittedLine is an equation in one direction. Its fit is nil if it has no coefficients.
type fittedLine struct {
	row     schema.Harmonisation
	reverse bool
	fit     *robust.Fit
}

// fitBothWays gives the equation from A to B, and then the reverse.
func (r *regressions) fitBothWays() []fittedLine {
	return []fittedLine{r.fit(r.fitted, false), r.fit(r.fitted, true)}
}

func (r *regressions) report(result *Result, lines []fittedLine) {
	for _, line := range lines {
		result.Harmonisation = append(result.Harmonisation, line.row)
		result.Errors = append(result.Errors, r.errorRows(line)...)
		// Energy equations are carried between sites, and have no use for two makes.
		if r.anyDLW && !r.contrast.betweenMakes() {
			if len(r.withoutDLW.people) < len(r.fitted.people) {
				line = r.fit(r.withoutDLW, line.reverse)
			}
			result.WithoutDLW = append(result.WithoutDLW, line.row)
		}
	}
	if epochS := r.fitted.epochS; growsWithEpoch(r.contrast.Metric) && epochS[0].and(epochS[1]) == mixedEpochs {
		result.notify(topicUnlikeEpochs,
			"the equation for %s relates epochs of %s to epochs of %s. %s grows with the length of the epoch, "+
				"so the equation does not hold for other lengths",
			inWords(r.contrast.conversion(false)), epochS[0], epochS[1], r.contrast.Metric.Label())
	}
}

// fit predicts site B from site A, or the reverse.
func (r *regressions) fit(windows cohortWindows, reverse bool) fittedLine {
	choices := r.params.Regression
	conversion := r.contrast.conversion(reverse)
	fromEpoch, toEpoch := inDirection(reverse, windows.epochS[0], windows.epochS[1])
	line := fittedLine{reverse: reverse, row: schema.Harmonisation{
		Metric:       conversion.Metric,
		FromSite:     conversion.FromSite,
		ToSite:       conversion.ToSite,
		FromMaker:    conversion.FromMaker,
		ToMaker:      conversion.ToMaker,
		FromEpochS:   fromEpoch.seconds(),
		ToEpochS:     toEpoch.seconds(),
		Unit:         conversion.Metric.SiteUnit(),
		Participants: len(windows.people),
		Method:       choices.Method,
		RandomSlope:  choices.RandomSlope,
		WindowS:      r.params.Window.seconds(),
	}}
	people := make([]agreement.Moments, len(windows.people))
	groups := make([]mixed.Group, len(people))
	for i, m := range windows.people {
		m.MeanX, m.MeanY = inDirection(reverse, m.MeanX, m.MeanY)
		m.XX, m.YY = inDirection(reverse, m.XX, m.YY)
		people[i] = m
		groups[i] = mixed.GroupOf(m)
		line.row.Windows += int64(m.N)
	}
	model, err := mixed.Fit(groups, mixed.Options{ML: choices.Method == "ml", RandomSlope: choices.RandomSlope})
	if err != nil {
		line.row.Reason = r.whyNoFit(line.row, err)
		return line
	}
	setEstimates(&line.row, model)
	line.fit = robust.New(people, relativeVariances(model))
	if model.SE != nil {
		setRobustErrors(&line.row, line.fit)
	}
	return line
}

func (r *regressions) whyNoFit(row schema.Harmonisation, err error) string {
	switch {
	case row.Participants == 0 && r.someHadWindows:
		return "everybody with joined windows has doubly labelled water, and is kept for validating the equations"
	case row.Participants == 0:
		return "nobody has joined windows: " + r.reason
	case errors.Is(err, mixed.ErrConstantPredictor):
		return "the signal at " + placeInWords(row.FromSite, row.FromMaker) + " is constant"
	case errors.Is(err, mixed.ErrConstantResponse):
		return "the signal at " + placeInWords(row.ToSite, row.ToMaker) + " is constant within every participant"
	}
	return err.Error()
}

func relativeVariances(model mixed.Model) robust.Variances {
	residual := model.VarResidual.Value
	if residual == 0 {
		// The relation is exact within every participant, which is the limit of a large ratio.
		return robust.Variances{Intercept: 1e6}
	}
	return robust.Variances{
		Intercept:  model.VarIntercept.Value / residual,
		Slope:      model.VarSlope.Value / residual,
		Covariance: model.CovInterceptSlope.Value / residual,
	}
}

func setRobustErrors(row *schema.Harmonisation, fit *robust.Fit) {
	intercept, slope, err := fit.Errors()
	if err != nil {
		row.Reason = agreement.Reasons(row.Reason, err.Error())
		return
	}
	row.InterceptRobustSE = intercept.SE
	row.InterceptLower = intercept.CI95.Lower()
	row.InterceptUpper = intercept.CI95.Upper()
	row.SlopeRobustSE = slope.SE
	row.SlopeLower = slope.CI95.Lower()
	row.SlopeUpper = slope.CI95.Upper()
}

func setEstimates(row *schema.Harmonisation, model mixed.Model) {
	row.Intercept = schema.Finite(model.Fixed[0])
	row.Slope = schema.Finite(model.Fixed[1])
	if model.SE != nil {
		row.InterceptSE = schema.Finite(model.SE[0])
		row.SlopeSE = schema.Finite(model.SE[1])
	}
	row.ParticipantVariance = model.VarIntercept
	row.ResidualVariance = model.VarResidual
	row.SlopeVariance = model.VarSlope
	row.Covariance = model.CovInterceptSlope
	row.R2Within = model.R2.Within
	row.R2Between = model.R2.Between
	row.R2Overall = model.R2.Overall
	row.LogLikelihood = model.LogLikelihood
	row.Singular = schema.Known(model.Singular)
	row.Reason = model.Reason
	if row.Reason == "" && (!row.R2Within.Valid || !row.R2Between.Valid) {
		row.Reason = "an R² is null because a signal does not vary at that level"
	}
}
