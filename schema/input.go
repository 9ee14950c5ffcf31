package schema

// Sample is the part of a study that a participant belongs to. The zero value is unstated.
type Sample string

// The samples of a cut-point study.
const (
	CalibrationSample Sample = "calibration"
	ValidationSample  Sample = "validation"
)

// Input is one file to process, with what the study says about it.
type Input struct {
	// Path is an absolute path or a gs:// URL.
	Path string
	// StudyPath is the path within the study, with forward slashes. It is unique
	// in a study and stays the same when the study's folder is moved.
	StudyPath string
	SizeBytes int64
	// Version changes whenever the file does.
	Version string
	// EpochTable is true for a table of epochs, and false for raw samples.
	EpochTable bool
	// ParticipantID is used for every recording in the file that does not name its own.
	ParticipantID string
	// Site is as the user gave it. If it is empty the file may give one.
	Site Site
	// DominantHand is the participant's, if known.
	DominantHand Side
	// Timezone is where the device was worn, and DeviceTimezone where it was set up.
	// Each is a name for [LoadZone], or empty.
	Timezone, DeviceTimezone string
	Sample                   Sample
	// Visit is used for every recording in the file that does not name its own. It may be empty.
	Visit string
	// WearStart and WearEnd bound the time for which the device was with its wearer, as far as the
	// study says. WearEnd is excluded, so a last date stands here as the midnight that ends it.
	// They do not change the epochs that are measured.
	WearStart, WearEnd Null[Stamp]
}

// Outcome is what became of an input file in a run.
type Outcome string

// The outcomes. A file has failed if any recording in it has.
const (
	Done   Outcome = "done"
	Reused Outcome = "reused"
	Failed Outcome = "failed"
)

// Recorded is what the per-recording stage passes on for a recording or a file
// that failed. The epochs are in the output folder.
type Recorded struct {
	Recording   Recording
	StillPoints []StillPoint
	// Notices say what was assumed in reading the recording, or the table that holds it.
	Notices []Notice
	// Outcome is that of the file. Only a file's first recording has it, so that files can be counted.
	Outcome Outcome
	// WearStart and WearEnd are those of the [Input].
	WearStart, WearEnd Null[Stamp]
}

// Lookups holds what the per-recording stage can look up only once a file is open.
type Lookups struct {
	// Calibrations holds, by device serial number, the coefficients for a recording that cannot be calibrated.
	Calibrations map[string]Calibration
	// DominantHands holds the hands of the participants that epoch tables may name.
	DominantHands map[string]Side
	// VisitHands holds the hand at a visit, under its [Person.Origin]. It comes before DominantHands.
	VisitHands map[Origin]Side
}
