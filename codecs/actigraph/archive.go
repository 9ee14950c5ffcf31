package actigraph

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"path"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/codecs/internal/limits"
	"github.com/actibeam/actibeam/codecs/internal/refusal"
	"github.com/actibeam/actibeam/codecs/internal/sequence"
	"github.com/actibeam/actibeam/codecs/internal/source"
	"github.com/actibeam/actibeam/internal/inflate"
)

const (
	infoName        = "info.txt"
	logName         = "log.bin"
	streamName      = "activity.bin"
	epochsName      = "epoch.bin"
	calibrationName = "calibration.json"
	thermometerName = "temperature_calibration.json"

	// mostDirectoryBytes bounds the memory that a foreign archive's directory can take.
	mostDirectoryBytes = 1 << 20
	mostSmallBytes     = 1 << 20
)

var (
	entryNames    = []string{infoName, logName, streamName, epochsName, calibrationName, thermometerName}
	errForeignZip = fmt.Errorf("%w: it is a zip archive or workbook, but not one ActiGraph recording; "+
		"if it holds recordings, unzip it first", refusal.ErrForeign)
)

// rationed stops reading once a number of bytes have been read.
type rationed struct {
	source.File
	leftBytes int64
}

func (r *rationed) ReadAt(p []byte, offset int64) (int, error) {
	r.leftBytes -= int64(len(p))
	if r.leftBytes < 0 {
		return 0, errForeignZip
	}
	return r.File.ReadAt(p, offset)
}

// openArchive returns the known entries by name. They include info.txt and one with samples.
func openArchive(file source.File) (map[string]*entry, error) {
	reader := &rationed{file, mostDirectoryBytes}
	archive, err := zip.NewReader(reader, file.Size())
	if source.IsFault(err) || errors.Is(err, errForeignZip) {
		return nil, err
	} else if archive == nil {
		return nil, withoutDirectory(file)
	}
	reader.leftBytes = math.MaxInt64
	entries := map[string]*entry{}
	for _, f := range archive.File {
		// A recording that was unzipped and zipped again has its entries in a folder.
		name := strings.ToLower(path.Base(f.Name))
		if entries[name] != nil {
			return nil, errForeignZip
		}
		if slices.Contains(entryNames, name) {
			entries[name] = &entry{File: f, archive: file}
		}
	}
	switch hasSamples := entries[logName] != nil || entries[streamName] != nil; {
	case hasSamples && entries[infoName] == nil:
		return nil, fmt.Errorf("%w: the archive has no info.txt; %s", refusal.ErrDamaged, refusal.CopyAgain)
	case hasSamples:
		return entries, nil
	case entries[epochsName] != nil:
		return nil, errEpochsOnly
	case entries[infoName] != nil && entries[infoName].mentions("Serial Number:"):
		return nil, sequence.ErrHeaderOnly
	}
	return nil, errForeignZip
}

var errEpochsOnly = fmt.Errorf("%w: the device stored only counts per epoch; it must be set up, and downloaded, "+
	"with raw data", refusal.ErrNotRaw)

// withoutDirectory words the refusal of an archive whose directory cannot be read.
func withoutDirectory(file source.File) error {
	head, err := file.Head(source.ChunkBytes)
	if err != nil {
		return err
	}
	named := func(name string) bool { return bytes.Contains(head, []byte(name)) }
	if len(head) >= 64 && !slices.ContainsFunc(entryNames, named) && !named("firmware.bin") {
		return errForeignZip
	}
	return fmt.Errorf("%w: the end of the .gt3x archive, which lists its contents, is missing or damaged; %s",
		refusal.ErrCut, refusal.CopyAgain)
}

// entry is a file within the archive.
type entry struct {
	*zip.File
	archive  source.File
	inflated *source.Inflated
}

func (e *entry) damaged(err error) error {
	if source.IsFault(err) {
		return err
	}
	return fmt.Errorf("%w: %s cannot be read from the archive (%w); %s",
		refusal.ErrDamaged, path.Base(e.Name), err, refusal.CopyAgain)
}

// check refuses an entry that cannot be expanded, or says that it is too large.
func (e *entry) check() error {
	if e.Flags&1 != 0 || e.Method != zip.Store && e.Method != zip.Deflate {
		return fmt.Errorf("%w: the archive is encrypted or was compressed again by another program; "+
			"give the .gt3x that ActiLife wrote", refusal.ErrForeign)
	}
	return limits.Inflation(e.archive.Size(), e.UncompressedSize64)
}

// stored returns the entry's bytes as they lie in the archive.
func (e *entry) stored() (source.File, error) {
	offset, err := e.DataOffset()
	if err != nil {
		return source.File{}, e.damaged(err)
	}
	return e.archive.Section(offset, int64(min(e.CompressedSize64, uint64(e.archive.Size())))), nil
}

func (e *entry) stream(stored source.File) io.Reader {
	r := io.NewSectionReader(stored, 0, stored.Size())
	if e.Method == zip.Store {
		return r
	}
	return inflate.NewReader(r)
}

// prefix returns up to n bytes from the start of the entry.
func (e *entry) prefix(n int64) ([]byte, error) {
	stored, err := e.stored()
	if err != nil {
		return nil, err
	}
	return source.Prefix(e.stream(stored), n)
}

func (e *entry) mentions(text string) bool {
	data, _ := e.prefix(mostSmallBytes)
	return bytes.Contains(data, []byte(text))
}

// text returns the whole of a small entry, without any byte-order mark.
func (e *entry) text() ([]byte, error) {
	data, err := e.prefix(mostSmallBytes)
	if err != nil {
		return nil, err
	}
	if crc32.ChecksumIEEE(data) != e.CRC32 {
		return nil, e.damaged(zip.ErrChecksum)
	}
	return bytes.TrimPrefix(data, []byte("\xEF\xBB\xBF")), nil
}

// content returns as much of the entry as can be had, expanding it once if need be.
func (e *entry) content(ctx context.Context) (source.File, error) {
	if e.inflated == nil {
		stored, err := e.stored()
		if err != nil || e.Method == zip.Store {
			return stored, err
		}
		if e.inflated, err = source.Inflate(ctx, e.stream(stored), e.archive.Size()); err != nil {
			return source.File{}, err
		}
	}
	return e.inflated.File, nil
}

func (e *entry) close() error {
	if e.inflated == nil {
		return nil
	}
	return e.inflated.Close()
}
