package schema

// Sex is a participant's sex, as the energy equations use it. The zero value is unknown.
type Sex string

// The sexes.
const (
	Female Sex = "female"
	Male   Sex = "male"
)

// Person is all that a study's tables say about one participant at one visit.
type Person struct {
	ID string
	// Visit is empty for the rows that name no visit. That Person serves every
	// visit of the participant which has no Person of its own.
	Visit        string
	AgeYears     Float
	Sex          Sex
	HeightCm     Float
	WeightKg     Float
	FatMassKg    Float
	DominantHand Side
	Diet         Null[Diet]
	// MeasuredREEMJDay holds the measured resting energy of each visit.
	MeasuredREEMJDay []float64
	// Diary is in order of date, with one entry for a date at most.
	Diary []DiaryNight
	// DiaryUndated is true if the diary's nights are only numbered: their Date then counts from 0.
	DiaryUndated bool
	// Naps holds the diary's naps, in order of time. They are dated as Diary is.
	Naps []DiaryNap
	// Activities holds the segments of a diary of activities, in order of time.
	Activities []DiarySegment
	// Corrections is in the order of the reviewer's table.
	Corrections []Correction
	// Breaths is in order of time.
	Breaths []Breath
	// NearbyBreaths holds those of the participant's other visits that are close in
	// time. They give one MET to a laboratory visit that has no resting test.
	NearbyBreaths []Breath
	DLW           Null[DLW]
	// ZoneChanges holds the wearer's journeys between time zones, in order of time.
	ZoneChanges []ZoneChange
}

// Origin returns the key of the rows that are about the person's visit as a whole.
func (p Person) Origin() Origin { return Origin{ParticipantID: p.ID, Visit: p.Visit} }

// ZoneChange says that the wearer lived by another zone's clock from some time on.
type ZoneChange struct {
	// From is read in the new zone if it has no offset.
	From Stamp
	// Timezone is a name for [LoadZone].
	Timezone string
}

// Diet is a participant's usual diet. The shares are of energy, and sum to 1.
type Diet struct {
	ProteinShare, FatShare, CarbohydrateShare, AlcoholShare float64
	IntakeMJDay                                             Float
}

// DiaryNight is one night of a sleep diary.
type DiaryNight struct {
	// Date is the night's evening.
	Date Date
	// BedS and WakeS are wall-clock seconds since the midnight that starts Date:
	// 23:30 is 84600, and 07:00 on the next morning is 111600.
	BedS, WakeS Null[int]
}

// DiaryNap is a sleep outside the night, as a diary gives it.
type DiaryNap struct {
	Date Date
	// StartS and EndS are wall-clock seconds since the midnight that starts Date.
	StartS, EndS int
}

// DiarySegment is a part of a day that a diary of activities names, such as school or work.
type DiarySegment struct {
	Date Date
	Name string
	// StartS and EndS are wall-clock seconds since the midnight that starts Date.
	StartS, EndS int
}

// Breath is one row of indirect calorimetry.
type Breath struct {
	Time              Stamp
	VO2LMin, VCO2LMin float64
	Activity, Visit   string
}

// DLW is a participant's doubly labelled water measurement: results, or the
// doses and enrichments to work them out from.
type DLW struct {
	TEEMJDay   Float
	AEEKJDayKg Float
	// Deuterium and Oxygen18 are the doses.
	Deuterium, Oxygen18 Null[Dose]
	// MixedDose is true when both isotopes were drunk in one dose.
	MixedDose bool
	// StartWeightKg and EndWeightKg are the weights at the two ends of the measurement.
	StartWeightKg, EndWeightKg Float
	// Baselines were taken before the dose, and Samples after it, in order of time.
	Baselines, Samples []Enrichment
	// Start and End bound the measurement, as far as the table dates it. End is excluded.
	// With samples and no End, the measurement ends at the last of them.
	Start, End Null[Stamp]
	// TimesRestart is true if the table's rows run through the measurement more than once, as those of two doses do.
	TimesRestart bool
}

// Dose is the labelled water that was drunk.
type Dose struct {
	MassG, EnrichmentPPM float64
}

// Enrichment is a sample of body water, with each isotope as δ in ‰ against VSMOW.
type Enrichment struct {
	HoursAfterDose                      float64
	DeuteriumPerMille, Oxygen18PerMille Float
}
