// Command decode reads a recording once and does nothing with it, for benchmarks.
//
//	go run ./internal/bench/decode [-inflate | -samples] week.gt3x
package main

import (
	"archive/zip"
	"bufio"
	"context"
	"encoding/binary"
	"flag"
	"io"
	"log"
	"math"
	"os"

	"github.com/actibeam/actibeam/codecs"
	"github.com/actibeam/actibeam/internal/inflate"
	"github.com/actibeam/actibeam/schema"
)

func main() {
	inflateOnly := flag.Bool("inflate", false, "only inflate the entries of a zip archive")
	printSamples := flag.Bool("samples", false, "print x, y and z as little-endian float32")
	flag.Parse()
	if flag.NArg() != 1 {
		log.Fatal("usage: decode [-inflate | -samples] FILE")
	}
	var err error
	switch path := flag.Arg(0); {
	case *inflateOnly:
		err = inflateEntries(path)
	case *printSamples:
		out := bufio.NewWriter(os.Stdout)
		if err = decode(path, printer{out: out}); err == nil {
			err = out.Flush()
		}
	default:
		err = decode(path, discard{})
	}
	if err != nil {
		log.Fatal(err)
	}
}

// inflateEntries inflates an archive as the decoders do, and keeps nothing.
func inflateEntries(path string) error {
	archive, err := zip.OpenReader(path)
	if err != nil {
		return err
	}
	defer archive.Close()
	archive.RegisterDecompressor(zip.Deflate, func(r io.Reader) io.ReadCloser {
		return io.NopCloser(inflate.NewReader(r))
	})
	for _, file := range archive.File {
		entry, err := file.Open()
		if err != nil {
			return err
		}
		_, err = io.Copy(io.Discard, entry)
		entry.Close()
		if err != nil {
			return err
		}
	}
	return nil
}

func decode(path string, sink schema.Sink) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	decoder, err := codecs.Open(file, info.Size(), codecs.Options{})
	if err != nil {
		return err
	}
	defer decoder.Close()
	_, err = decoder.Decode(context.Background(), sink)
	return err
}

type discard struct{}

func (discard) Block(*schema.Block) error { return nil }
func (discard) Gap(schema.Gap) error      { return nil }

type printer struct {
	discard
	out *bufio.Writer
}

func (p printer) Block(b *schema.Block) error {
	data := p.out.AvailableBuffer()
	for _, sample := range b.Samples {
		for _, g := range sample[:3] {
			data = binary.LittleEndian.AppendUint32(data, math.Float32bits(float32(g)))
		}
	}
	_, err := p.out.Write(data)
	return err
}
