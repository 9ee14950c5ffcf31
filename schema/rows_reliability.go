package schema

// Intraclass is an intraclass correlation with its interval.
type Intraclass struct {
	ICC      Float `col:"icc" doc:"Intraclass correlation (ICC); the table's description says which"`
	ICCLower Float `col:"icc_lower" doc:"Lower end of its 95% interval"`
	ICCUpper Float `col:"icc_upper" doc:"Upper end of its 95% interval"`
}

// Repeated describes a variable that was measured several times in each person.
type Repeated struct {
	Site         Site   `col:"site" doc:"Where the device was worn"`
	Variable     string `col:"variable" doc:"The variable, with its unit in its name"`
	Participants int    `col:"participants" doc:"Participants with two or more values"`
	Mean         Float  `col:"mean" doc:"Mean of the participants' means"`
	BetweenSD    Float  `col:"between_sd" doc:"Standard deviation of the participants' usual values"`
	WithinSD     Float  `col:"within_sd" doc:"Standard deviation of one participant's values"`
	Intraclass
}

// DayReliability says how well one day stands for a person's usual day.
type DayReliability struct {
	Repeated
	Days            int    `col:"days" doc:"Valid days or nights of those participants"`
	MeanICC         Float  `col:"reliability_of_mean" doc:"Reliability of a mean over as many days as a participant has on average"`
	DaysNeeded      Float  `col:"days_needed" doc:"Days whose mean has a reliability of 0.8 (Spearman-Brown); round it up"`
	DaysNeededLower Float  `col:"days_needed_lower" doc:"Lower end of its 95% interval"`
	DaysNeededUpper Float  `col:"days_needed_upper" doc:"Upper end of its 95% interval; null if there is none"`
	Reason          string `col:"reason" doc:"Why any value is null"`
}

// DayReliabilities is the table of day-to-day reliability.
var DayReliabilities = newTable[DayReliability]("day_reliability",
	"Day-to-day reliability of the main variables at each site, from each participant's first included wear. "+
		"The ICC is the one-way ICC(1,1) of single days.")

// Repeatability says how well one visit stands for a person's other visits.
type Repeatability struct {
	Repeated
	Visits      int    `col:"visits" doc:"Visits of those participants"`
	Coefficient Float  `col:"repeatability_coefficient" doc:"2.77 times within_sd: two visits of a person differ by less 95% of the time"`
	Reason      string `col:"reason" doc:"Why any value is null, or should be read with care"`
}

// Repeatabilities is the table of repeatability over all visits.
var Repeatabilities = newTable[Repeatability]("repeatability",
	"Repeatability of the main variables over all visits, at each site. "+
		"The ICC is the one-way ICC(1,1) of single visits.")

// VisitChange is the change in one variable from one visit to a later one.
type VisitChange struct {
	Site         Site   `col:"site" doc:"Where the device was worn"`
	Variable     string `col:"variable" doc:"The variable, with its unit in its name"`
	FromVisit    string `col:"from_visit" doc:"The earlier visit"`
	ToVisit      string `col:"to_visit" doc:"The later visit"`
	Participants int    `col:"participants" doc:"Participants with a value at both"`
	FromMean     Float  `col:"from_mean" doc:"Their mean at the earlier visit"`
	ToMean       Float  `col:"to_mean" doc:"Their mean at the later visit"`
	Change       Float  `col:"change" doc:"Mean of later minus earlier"`
	ChangeLower  Float  `col:"change_lower" doc:"Lower end of its 95% interval"`
	ChangeUpper  Float  `col:"change_upper" doc:"Upper end of its 95% interval"`
	ChangeP      Float  `col:"change_p" doc:"p of the paired t test"`
	ChangeSD     Float  `col:"change_sd" doc:"Standard deviation of the participants' changes"`
	Intraclass
	Reason string `col:"reason" doc:"Why any value is null, or should be read with care"`
}

// VisitChanges is the table of change between visits.
var VisitChanges = newTable[VisitChange]("visit_change",
	"Change in the main variables from the first visit to each later one, and from each visit to the next. "+
		"The ICC is the two-way ICC(2,1) for absolute agreement.")
