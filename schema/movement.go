package schema

// PostureClass is a posture or a kind of movement, and the value of the metric [Posture].
type PostureClass uint8

// The postures. Shuffling on the spot is standing, and coasting is cycling.
const (
	Lie PostureClass = iota
	Sit
	Stand
	Walk
	Stairs
	Run
	Cycle
)

// PostureCount is the number of postures.
const PostureCount = int(Cycle) + 1

var postureNames = [PostureCount]string{"lie", "sit", "stand", "walk", "stairs", "run", "cycle"}

// String is the posture's name in the epochs table.
func (p PostureClass) String() string { return postureNames[p] }

// OnFoot reports whether the wearer takes steps in this posture.
func (p PostureClass) OnFoot() bool { return p == Walk || p == Stairs || p == Run }

// Seated reports whether the posture is sitting or lying, which a thigh does not tell apart well.
func (p PostureClass) Seated() bool { return p == Lie || p == Sit }

// StepMethod names the method that counted a recording's steps.
type StepMethod string

// The methods. Only Verisense has been published.
const (
	StepsAtWrist     StepMethod = "actibeam_wrist"
	StepsAtHip       StepMethod = "actibeam_hip"
	StepsAtThigh     StepMethod = "actibeam_thigh"
	StepsByVerisense StepMethod = "verisense_revised"
)
