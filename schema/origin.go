package schema

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"reflect"
	"strings"
)

// Origin is the key that says whose a row is. Every row about a recording or a person
// embeds it, and rows are grouped and sorted by it. A part that does not apply is empty.
type Origin struct {
	RecordingID   string `col:"recording_id" doc:"Identifier of the recording, made from its participant, site and path within the study"`
	ParticipantID string `col:"participant_id" doc:"Identifier of the participant, as text"`
	Site          Site   `col:"site" doc:"Where the device was worn"`
	Visit         string `col:"visit" doc:"The occasion on which the participant was measured; null if the study names none"`
}

// NewOrigin names a recording. Its identifier is safe as a file name on every system.
func NewOrigin(participantID string, site Site, studyPath string) Origin {
	sum := sha256.Sum256(fmt.Appendf(nil, "%q %q %q", participantID, site, studyPath))
	return Origin{RecordingID: fmt.Sprintf("r%x", sum[:10]), ParticipantID: participantID, Site: site}
}

// Compare orders keys by participant, then by visit and by site as [CompareVisits] and [Site.Compare]
// do, and then by recording. It returns a negative number if o comes first, and 0 if the two are equal.
func (o Origin) Compare(other Origin) int {
	return cmp.Or(
		cmp.Compare(o.ParticipantID, other.ParticipantID),
		CompareVisits(o.Visit, other.Visit),
		o.Site.Compare(other.Site),
		cmp.Compare(o.RecordingID, other.RecordingID),
	)
}

// OfSite returns the key that all of the visit's recordings at this site share.
func (o Origin) OfSite() Origin {
	o.RecordingID = ""
	return o
}

// OfVisit returns the key that all the recordings of the person's visit share, whatever their site.
func (o Origin) OfVisit() Origin {
	o.RecordingID = ""
	o.Site = ""
	return o
}

// Texts returns each part of the key under the name of its column.
func (o Origin) Texts() map[string]string {
	texts := map[string]string{}
	for _, f := range fieldsOf(reflect.TypeFor[Origin]()) {
		texts[f.Name] = reflect.ValueOf(o).FieldByIndex(f.index).String()
	}
	return texts
}

// CompareVisits orders the names of visits as text, but for a number at the end,
// so that "wave2" comes before "wave10". No visit comes first.
func CompareVisits(a, b string) int {
	const digits = "0123456789"
	stemA := strings.TrimRight(a, digits)
	stemB := strings.TrimRight(b, digits)
	return cmp.Or(cmp.Compare(stemA, stemB), cmp.Compare(len(a), len(b)), cmp.Compare(a, b))
}
