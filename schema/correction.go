package schema

// Action is what a correction does.
type Action string

// The actions.
const (
	// SetNight gives a night's onset and wake.
	SetNight Action = "set_night"
	// DropNight and DropDay make a night or a day not valid.
	DropNight Action = "drop_night"
	DropDay   Action = "drop_day"
	// MarkWorn and MarkNotWorn overrule the detection of wear.
	MarkWorn    Action = "worn"
	MarkNotWorn Action = "not_worn"
)

// AllActions lists every action.
func AllActions() []Action { return []Action{SetNight, DropNight, DropDay, MarkWorn, MarkNotWorn} }

// MarksWear reports whether the action overrules the detection of wear.
func (a Action) MarksWear() bool { return a == MarkWorn || a == MarkNotWorn }

// Correction is one row of a reviewer's table of corrections.
type Correction struct {
	// Site and RecordingID narrow the correction to some of the person's wears. Either may be empty.
	Site        Site
	RecordingID string
	Action      Action
	// Date is the day, or the evening of the night. It is not used for marks of wear.
	Date Date
	// Start and End are a night's onset and wake, or the ends of the time that is marked.
	Start, End Stamp
	Note       string
	// Place names the file and the row, for messages.
	Place string
}

// Covers reports whether the correction is meant for a wear.
func (c Correction) Covers(wear Origin) bool {
	return (c.Site == "" || c.Site == wear.Site) && (c.RecordingID == "" || c.RecordingID == wear.RecordingID)
}
