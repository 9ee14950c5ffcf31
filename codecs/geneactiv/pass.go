package geneactiv

import (
	"math"

	"github.com/actibeam/actibeam/codecs/internal/sequence"
	"github.com/actibeam/actibeam/codecs/internal/unpack"
	"github.com/actibeam/actibeam/schema"
)

// pass is one pass through the pages.
type pass struct {
	*decoder
	out    *sequence.Sequence
	block  schema.Block
	buffer []schema.Vector
	// lastNumber is that of the last page whose samples were used.
	lastNumber int64
}

func (p *pass) take(page *page) error {
	q := &p.out.Quality
	if err := p.out.Count(); err != nil {
		return err
	}
	n := min(len(page.digits)/unpack.HexDigits, len(p.buffer))
	whole := len(page.digits) == pageDigits
	cut := page.final && len(page.digits) < pageDigits && page.bytes < mostPageBytes
	merelyShort := page.ended && n > 0 && len(page.digits)%unpack.HexDigits == 0
	q.Truncated = cut && !merelyShort
	if cut && n == 0 {
		return nil
	}
	b := &p.block
	b.Samples = p.buffer[:n]
	if !whole && !cut || !page.timeNs.Valid || !unpack.Hex12(b.Samples, page.digits, &p.toG) {
		// Damage may have taken the marks of further pages with it.
		pages := max(int64(math.Round(float64(page.bytes)/usualPageBytes)), 1)
		q.Units += pages - 1
		p.out.Damaged(pages)
		return nil
	}
	b.RateHz = p.header.RateHz
	b.PeriodNs = 1e9 / p.header.RateHz
	b.TemperatureC = page.temperatureC
	b.StartNs = page.timeNs.Value
	b.StartsRun = page.number != p.lastNumber+1
	// Some devices stamp only whole seconds, so a stamp that is a little behind gives way to the count.
	if dueNs := p.out.DueNs(); dueNs.Valid && b.StartNs < dueNs.Value && dueNs.Value-b.StartNs < 1e9 {
		b.StartNs = dueNs.Value
	}
	if page.number == 0 && b.StartsRun {
		p.out.Restarted()
	}
	before := q.Samples
	err := p.out.Block(b, page.offset, page.bytes)
	if q.Samples > before {
		p.lastNumber = page.number
	}
	return err
}
