package schema

// MovementMethods says how a recording's steps and postures were found.
type MovementMethods struct {
	StepsMethod   StepMethod `col:"steps_method" doc:"The step counter: actibeam_wrist, actibeam_hip, actibeam_thigh or verisense_revised; null for an epoch table"`
	StepsReason   string     `col:"steps_reason" doc:"Why the whole recording has no steps, although they were asked for"`
	PostureReason string     `col:"posture_reason" doc:"Why a whole recording from the thigh has no postures, although they were asked for"`

	ThighOrientation string     `col:"thigh_orientation" doc:"How the sensor lay on the thigh, against Acti4's convention (+x up, -z to the front), with each change"`
	ThighUpAxis      string     `col:"thigh_up_axis" doc:"The axis that read about +1 g in standing, such as -x, in the orientation that lasted longest"`
	ThighFrontAxis   string     `col:"thigh_front_axis" doc:"The axis that read about +1 g in sitting, in the same orientation"`
	ThighChanges     Null[int]  `col:"thigh_orientation_changes" doc:"Times that the sensor was put back on another way"`
	ThighWalkingMin  Float      `col:"thigh_evidence_min" unit:"min" doc:"Walking from which the orientation was found"`
	ThighDoubtful    Null[bool] `col:"thigh_orientation_doubtful" doc:"True if the evidence of any orientation is too thin"`
}

// StepMeasures describes the steps of a day, with unworn time imputed. A minute's cadence is its count of steps.
type StepMeasures struct {
	Steps      Float `col:"steps" unit:"steps" doc:"Steps over the whole day"`
	StepsAwake Float `col:"steps_awake" unit:"steps" doc:"Steps outside the sleep period"`
	WalkingMin Float `col:"walking_min" unit:"min" doc:"Time in epochs with at least 60 steps a minute, running included"`

	Peak1Cadence  Float `col:"cadence_peak_1" unit:"steps/min" doc:"Steps in the day's highest clock minute"`
	Peak30Cadence Float `col:"cadence_peak_30" unit:"steps/min" doc:"Mean steps in the day's 30 highest clock minutes, wherever they fall"`
	Peak60Cadence Float `col:"cadence_peak_60" unit:"steps/min" doc:"The same for the 60 highest"`

	Cadence0Min        Float `col:"cadence_0_min" unit:"min" doc:"Worn clock minutes with no step, sleep included"`
	Cadence1Min        Float `col:"cadence_1_19_min" unit:"min" doc:"Clock minutes with 1 to 19 steps: incidental movement"`
	Cadence20Min       Float `col:"cadence_20_39_min" unit:"min" doc:"Clock minutes with 20 to 39 steps: sporadic movement"`
	Cadence40Min       Float `col:"cadence_40_59_min" unit:"min" doc:"Clock minutes with 40 to 59 steps: purposeful steps"`
	Cadence60Min       Float `col:"cadence_60_79_min" unit:"min" doc:"Clock minutes with 60 to 79 steps: slow walking"`
	Cadence80Min       Float `col:"cadence_80_99_min" unit:"min" doc:"Clock minutes with 80 to 99 steps: medium walking"`
	Cadence100Min      Float `col:"cadence_100_119_min" unit:"min" doc:"Clock minutes with 100 to 119 steps: brisk walking"`
	Cadence120Min      Float `col:"cadence_120_up_min" unit:"min" doc:"Clock minutes with 120 steps or more"`
	CadenceMVPAMin     Float `col:"cadence_100_up_min" unit:"min" doc:"Clock minutes with 100 steps or more: moderate or vigorous in adults"`
	CadenceVigorousMin Float `col:"cadence_130_up_min" unit:"min" doc:"Clock minutes with 130 steps or more: vigorous in adults"`
}

// PostureMeasures describes the postures of a day at the thigh. They are measured, never imputed.
type PostureMeasures struct {
	PostureMin  Float `col:"posture_min" unit:"min" doc:"Time that has a posture; the minutes of the seven postures add up to it"`
	SitOrLieMin Float `col:"sit_or_lie_min" unit:"min" doc:"Sitting or lying over the whole day, sleep included. Far more reliable than either alone"`
	LieMin      Float `col:"lie_min" unit:"min" doc:"Lying over the whole day. Unreliable: lying on the back looks like sitting"`
	SitMin      Float `col:"sit_min" unit:"min" doc:"Sitting over the whole day, with the lying that was not told from it"`
	StandMin    Float `col:"stand_min" unit:"min" doc:"Standing or shuffling over the whole day"`
	WalkMin     Float `col:"walk_min" unit:"min" doc:"Walking, by the thigh's posture, over the whole day"`
	StairsMin   Float `col:"stairs_min" unit:"min" doc:"Stairs over the whole day. Unreliable: add it to walk_min"`
	RunMin      Float `col:"run_min" unit:"min" doc:"Running over the whole day"`
	CycleMin    Float `col:"cycle_min" unit:"min" doc:"Cycling over the whole day"`
	SitToStand  Float `col:"sit_to_stand" doc:"Changes from sitting or lying to an upright posture, over the whole day"`

	PostureAwakeMin  Float `col:"posture_awake_min" unit:"min" doc:"Time outside the sleep period that has a posture"`
	SitOrLieAwakeMin Float `col:"sit_or_lie_awake_min" unit:"min" doc:"Sitting or lying outside the sleep period: sedentary time"`
	LieAwakeMin      Float `col:"lie_awake_min" unit:"min" doc:"Lying outside the sleep period"`
	SitAwakeMin      Float `col:"sit_awake_min" unit:"min" doc:"Sitting outside the sleep period"`
	StandAwakeMin    Float `col:"stand_awake_min" unit:"min" doc:"Standing or shuffling outside the sleep period"`
	WalkAwakeMin     Float `col:"walk_awake_min" unit:"min" doc:"Walking outside the sleep period"`
	StairsAwakeMin   Float `col:"stairs_awake_min" unit:"min" doc:"Stairs outside the sleep period"`
	RunAwakeMin      Float `col:"run_awake_min" unit:"min" doc:"Running outside the sleep period"`
	CycleAwakeMin    Float `col:"cycle_awake_min" unit:"min" doc:"Cycling outside the sleep period"`
	SitToStandAwake  Float `col:"sit_to_stand_awake" doc:"Changes from sitting or lying to an upright posture, outside the sleep period"`

	SittingBouts30Min Float `col:"sitting_bouts_30_min" unit:"min" doc:"Waking time in unbroken bouts of sitting or lying that last 30 minutes or more"`
	SittingBouts60Min Float `col:"sitting_bouts_60_min" unit:"min" doc:"The same for bouts of 60 minutes or more"`
	SittingBouts30    Float `col:"sitting_bouts_30" doc:"Number of such bouts of 30 minutes or more that start in the day"`
	SittingBouts60    Float `col:"sitting_bouts_60" doc:"Number of such bouts of 60 minutes or more that start in the day"`
}
