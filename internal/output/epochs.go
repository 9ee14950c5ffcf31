package output

import (
	"crypto/md5"
	"fmt"
	"path"
	"strings"

	"github.com/actibeam/actibeam/schema"
)

// participantHashBytes is how much of the MD5 of a participant's identifier starts the name of their epochs.
const participantHashBytes = 8

// asStored returns text as the tables spell it. They hold only UTF-8.
func asStored(text string) string { return strings.ToValidUTF8(text, "\uFFFD") }

// epochsName returns the name of a recording's file in the epochs table. It starts with a hash of the
// participant that DuckDB can work out too, so that a query for one person opens only that person's files.
func (f Folder) epochsName(origin schema.Origin) string {
	participant := md5.Sum([]byte(asStored(origin.ParticipantID)))
	return fmt.Sprintf("%x-%s.%s", participant[:participantHashBytes], origin.RecordingID, f.Format)
}

func (f Folder) epochsPath(origin schema.Origin) string {
	return f.Path(schema.Epochs.Name, f.epochsName(origin))
}

// recordingIDOf returns the identifier in the name of a file of epochs.
func recordingIDOf(epochsName string) string {
	_, rest, _ := strings.Cut(epochsName, "-")
	return strings.TrimSuffix(rest, path.Ext(rest))
}
