package inspect

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"strconv"
	"time"

	"github.com/actibeam/actibeam/schema"
)

// writeSamples prints a row for each measured sample. Gaps have no rows.
func writeSamples(ctx context.Context, decoder schema.Decoder, out, warnings io.Writer) error {
	rows := &sampleRows{out: bufio.NewWriterSize(out, 64<<10)}
	_, _ = rows.out.WriteString("time,x_g,y_g,z_g\n") // Flush reports any error.
	quality, err := decoder.Decode(ctx, rows)
	if err != nil {
		return err
	}
	for _, warning := range quality.Warnings {
		fmt.Fprintln(warnings, "warning:", warning)
	}
	return rows.out.Flush()
}

type sampleRows struct {
	out *bufio.Writer
	// second is the text of the time up to its decimal point, for secondUs.
	second   []byte
	secondUs int64
	text     []byte
}

func (r *sampleRows) Block(b *schema.Block) error {
	text := r.text[:0]
	for i, v := range b.Samples {
		us := schema.Floor(b.TimeNs(i)+500, 1000) / 1000
		if whole := schema.Floor(us, 1e6); whole != r.secondUs || r.second == nil {
			r.second = time.UnixMicro(whole).UTC().AppendFormat(r.second[:0], "2006-01-02T15:04:05")
			r.secondUs = whole
		}
		// A leading 1 keeps the fraction's zeros, and then gives way to the point.
		text = strconv.AppendInt(append(text, r.second...), 1e6+us-r.secondUs, 10)
		text[len(text)-7] = '.'
		for _, g := range v[:3] {
			text = strconv.AppendFloat(append(text, ','), g, 'f', -1, 64)
		}
		text = append(text, '\n')
	}
	r.text = text
	_, err := r.out.Write(text)
	return err
}

func (*sampleRows) Gap(schema.Gap) error { return nil }
