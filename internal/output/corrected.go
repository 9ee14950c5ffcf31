package output

import "github.com/actibeam/actibeam/schema"

// WearMark is a reviewer's word on whether some time was worn. Of two that overlap, the later in a list wins.
type WearMark struct {
	schema.Interval
	Worn bool
}

// applyMarks changes the state of an epoch that starts within a mark. An epoch with no samples stays missing.
func applyMarks(marks []WearMark, epoch *schema.Epoch) {
	for _, mark := range marks {
		switch {
		case epoch.State == schema.Missing || epoch.TimeS < mark.StartS || epoch.TimeS >= mark.EndS:
		case mark.Worn:
			epoch.State = schema.Worn
		default:
			epoch.State = schema.Nonwear
		}
	}
}
