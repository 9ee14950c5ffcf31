package harmonize

import (
	"cmp"
	"fmt"

	"github.com/actibeam/actibeam/schema"
)

// epochLength is the length in seconds that some recordings' epochs share. It is zero if none is known.
type epochLength int64

// mixedEpochs stands for recordings whose epochs differ in length.
const mixedEpochs epochLength = -1

// and returns the length that these recordings share with others.
func (e epochLength) and(other epochLength) epochLength {
	if e != 0 && other != 0 && e != other {
		return mixedEpochs
	}
	return cmp.Or(e, other)
}

func (e epochLength) seconds() schema.Null[int64] {
	if e <= 0 {
		return schema.Null[int64]{}
	}
	return schema.Known(int64(e))
}

func (e epochLength) String() string {
	if e == mixedEpochs {
		return "several lengths"
	}
	return fmt.Sprintf("%d s", int64(e))
}

// growsWithEpoch reports whether a metric's mean depends on the length of the epochs that it was
// worked out in. MAD is a deviation from the epoch's own mean, so a longer epoch has more of it.
func growsWithEpoch(metric schema.Metric) bool { return metric == schema.MAD }

const topicUnlikeEpochs = "unlike_epochs"

func (r *Reduction) noteUnlikeEpochs(metric schema.Metric, a, b site) {
	if !growsWithEpoch(metric) || a.epochLength().and(b.epochLength()) != mixedEpochs {
		return
	}
	r.notify(r.Sums.origin(), topicUnlikeEpochs,
		"%[1]s comes from epochs of %[2]s at %[3]s and of %[4]s at %[5]s. It grows with the length of the epoch, "+
			"so part of the difference between the two is due to that: work out %[1]s in epochs of one length",
		metric.Label(), a.epochLength(), a, b.epochLength(), b)
}
