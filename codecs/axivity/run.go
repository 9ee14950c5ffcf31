package axivity

import (
	"math"
	"slices"

	"github.com/actibeam/actibeam/codecs/internal/sequence"
	"github.com/actibeam/actibeam/schema"
)

const (
	// rateTolerance is how far from nominal the rate between two anchors may be.
	rateTolerance = 0.1
	// jitterNs, or one sample if that is longer, is allowed on top, for anchors that lie close together.
	jitterNs = 10e6
	// mostWaiting bounds the blocks held back until an anchor lies beyond them.
	mostWaiting = 256
	// batchBlocks is how many blocks are timed before they are sent. The time of one block takes a
	// long chain of divisions, and the processor can work on several such chains at once.
	batchBlocks = 16
)

// anchor ties a sample's index to a reading of the clock.
type anchor struct{ index, ns int64 }

func (a anchor) timeAt(index int64, periodNs float64) int64 {
	return a.ns + int64(float64(index-a.index)*periodNs)
}

// queued is a block that has been read, and has not been sent yet.
type queued struct {
	block
	offset    int64
	startsRun bool
	// startNs and periodNs are set once an anchor lies beyond the block.
	startNs  int64
	periodNs float64
}

// run times a stretch of consecutive blocks. The edges of each block are placed
// by linear interpolation between anchors, and its samples evenly between them.
type run struct {
	out  *sequence.Sequence
	last blockIdentity
	// anchors count samples from the start of the run. There are none between runs.
	anchors []anchor
	// queue holds the blocks that have not been sent. The first timedBlocks of them have their times.
	queue       []queued
	timedBlocks int
	// added and timed count samples, and edgeNs is the time of the first that has not been timed.
	added, timed, edgeNs int64

	// kept holds the payloads of the blocks that were still queued at the last release.
	kept [][blockBytes - payloadAt]byte

	sent    schema.Block
	samples *[mostBlockSamples]schema.Vector // allocated alone, which aligns it
}

// blockIdentity is what tells whether the next block repeats a block, or follows on from it.
type blockIdentity struct {
	sequence    uint32
	anchor      anchor
	rateHz      float64
	sampleBytes int
}

func newRun(out *sequence.Sequence) *run {
	return &run{out: out, samples: new([mostBlockSamples]schema.Vector)}
}

// vacancy returns the place in which to parse the next block, which saves copying it.
func (r *run) vacancy() *block {
	r.queue = slices.Grow(r.queue, 1)
	return &r.queue[:len(r.queue)+1][len(r.queue)].block
}

// add takes the block of samples that was parsed into the vacancy, and lies at an offset in the
// file. The block's payload must stay as it is until [run.release] or [run.end] has been called.
func (r *run) add(offset int64) error {
	b := r.vacancy()
	if len(r.anchors) > 0 && b.sequence == r.last.sequence && b.anchor == r.last.anchor {
		r.out.Quality.Duplicates++
		return nil
	}
	if !r.continuedBy(b) {
		first := *b
		if err := r.end(); err != nil {
			return err
		}
		if first.resumed || first.sequence == 0 {
			r.out.Restarted()
		}
		b = r.vacancy()
		*b = first
	}
	r.addAnchor(anchor{index: r.added + b.anchor.index, ns: b.anchor.ns})
	r.queue = r.queue[:len(r.queue)+1]
	newest := &r.queue[len(r.queue)-1]
	newest.offset = offset
	newest.startsRun = r.added == 0
	r.last.sequence = b.sequence
	r.last.anchor = anchor{index: b.anchor.index, ns: b.anchor.ns}
	r.last.rateHz = b.rateHz
	r.last.sampleBytes = b.sampleBytes
	r.added += int64(b.count)
	for r.canTimeNext() {
		r.timeNext()
	}
	if r.timedBlocks < batchBlocks {
		return nil
	}
	return r.send()
}

// addAnchor keeps an anchor if it is later than the last, both by its sample and by the clock.
func (r *run) addAnchor(a anchor) {
	if n := len(r.anchors); n == 0 || a.index > r.anchors[n-1].index && a.ns > r.anchors[n-1].ns {
		r.anchors = append(r.anchors, a)
	}
}

func (r *run) continuedBy(b *block) bool {
	if len(r.anchors) == 0 || b.resumed || b.sequence != r.last.sequence+1 ||
		b.rateHz != r.last.rateHz || b.sampleBytes != r.last.sampleBytes {
		return false
	}
	previous := r.anchors[len(r.anchors)-1]
	periodNs := 1e9 / b.rateHz
	nominalNs := float64(r.added+b.anchor.index-previous.index) * periodNs
	elapsedNs := float64(b.anchor.ns - previous.ns)
	return math.Abs(elapsedNs-nominalNs) <= rateTolerance*math.Abs(elapsedNs)+max(jitterNs, periodNs)
}

// canTimeNext reports whether an anchor lies beyond the first block that has no times, or too many are waiting.
func (r *run) canTimeNext() bool {
	waiting := r.queue[r.timedBlocks:]
	if len(waiting) > mostWaiting {
		return true
	}
	return len(waiting) > 0 && len(r.anchors) > 1 &&
		r.timed+int64(waiting[0].count) <= r.anchors[len(r.anchors)-1].index
}

// timeNext gives its times to the first block that has none.
func (r *run) timeNext() {
	next := &r.queue[r.timedBlocks]
	r.timedBlocks++
	if next.startsRun {
		r.edgeNs = r.timeOf(0, next.rateHz)
	}
	r.timed += int64(next.count)
	// A block cannot take less than half its nominal time, whatever jitter does to the anchors.
	shortestNs := int64(float64(next.count) * 0.5e9 / next.rateHz)
	next.startNs = r.edgeNs
	r.edgeNs = max(r.timeOf(r.timed, next.rateHz), r.edgeNs+shortestNs)
	next.periodNs = float64(r.edgeNs-next.startNs) / float64(next.count)
}

// timeOf interpolates between the anchors on either side of a sample, or extends
// the nearest slope. It forgets the anchors that later samples will not need.
func (r *run) timeOf(index int64, rateHz float64) int64 {
	if len(r.anchors) == 1 {
		return r.anchors[0].timeAt(index, 1e9/rateHz)
	}
	for len(r.anchors) > 2 && r.anchors[1].index <= index {
		for i := 1; i < len(r.anchors); i++ { // There are so few that copy would be slower.
			r.anchors[i-1] = r.anchors[i]
		}
		r.anchors = r.anchors[:len(r.anchors)-1]
	}
	before, after := r.anchors[0], r.anchors[1]
	return before.timeAt(index, float64(after.ns-before.ns)/float64(after.index-before.index))
}

// send unpacks and passes on the blocks that have their times.
func (r *run) send() error {
	for i := range r.queue[:r.timedBlocks] {
		next := &r.queue[i]
		r.sent.StartNs = next.startNs
		r.sent.PeriodNs = next.periodNs
		r.sent.RateHz = next.rateHz
		r.sent.TemperatureC = next.temperatureC
		r.sent.StartsRun = next.startsRun
		r.sent.Samples = r.samples[:next.count]
		next.unpack(r.sent.Samples)
		if err := r.out.Block(&r.sent, next.offset, blockBytes); err != nil {
			return err
		}
	}
	r.queue = r.queue[:copy(r.queue, r.queue[r.timedBlocks:])]
	r.timedBlocks = 0
	return nil
}

// release sends what it can, and copies the payloads of the rest, so that the caller may reuse its bytes.
func (r *run) release() error {
	err := r.send()
	r.kept = slices.Grow(r.kept[:0], len(r.queue))[:len(r.queue)]
	for i := range r.queue { // A payload that was kept before can only move nearer to the start.
		copy(r.kept[i][:], r.queue[i].payload)
		r.queue[i].payload = r.kept[i][:]
	}
	return err
}

// end sends the blocks that are still waiting. The next block starts a run.
func (r *run) end() error {
	for r.timedBlocks < len(r.queue) {
		r.timeNext()
	}
	r.anchors = r.anchors[:0]
	r.added = 0
	r.timed = 0
	return r.send()
}
