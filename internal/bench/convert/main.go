// Command convert writes the samples of a recording again in another device's
// format, for benchmarks. They are laid end to end at the nominal rate.
//
//	go run ./internal/bench/convert [-deflate] week.cwa week.gt3x
package main

import (
	"context"
	"errors"
	"flag"
	"log"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/actibeam/actibeam/codecs"
	"github.com/actibeam/actibeam/internal/simulate/devicefile"
	"github.com/actibeam/actibeam/schema"
)

func main() {
	deflate := flag.Bool("deflate", false, "compress the entries of a .gt3x")
	if flag.Parse(); flag.NArg() != 2 {
		log.Fatal("usage: convert [-deflate] FROM TO.{cwa,gt3x,bin}")
	}
	if err := convert(flag.Arg(0), flag.Arg(1), *deflate); err != nil {
		log.Fatal(err)
	}
}

func convert(from, to string, deflate bool) error {
	in, err := os.Open(from)
	if err != nil {
		return err
	}
	defer in.Close()
	info, err := in.Stat()
	if err != nil {
		return err
	}
	decoder, err := codecs.Open(in, info.Size(), codecs.Options{})
	if err != nil {
		return err
	}
	defer decoder.Close()
	out, err := os.Create(to)
	if err != nil {
		return err
	}
	format := devicefile.Format(strings.TrimPrefix(filepath.Ext(to), "."))
	c := &copier{
		out:   out,
		setup: devicefile.Setup{Format: format, Serial: 1, Site: decoder.Header().Site, Deflate: deflate},
	}
	if _, err = decoder.Decode(context.Background(), c); err == nil {
		err = c.writer.Close()
	}
	return errors.Join(err, out.Close())
}

// copier starts its file at the first block.
type copier struct {
	out    *os.File
	setup  devicefile.Setup
	writer *devicefile.Writer
}

func (c *copier) Block(b *schema.Block) (err error) {
	if c.writer == nil {
		c.setup.Start = time.Unix(0, b.StartNs).UTC().Round(time.Second)
		c.setup.RateHz = b.RateHz
		if c.writer, err = devicefile.New(c.out, c.setup); err != nil {
			return err
		}
	}
	return c.writer.Write(b.Samples, b.TemperatureC)
}

func (*copier) Gap(schema.Gap) error { return nil }
