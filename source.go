package actibeam

import (
	"crypto/sha256"
	"embed"
	"fmt"
	"io"
	"io/fs"
	"strings"
)

// source holds the code and the constants that decide a recording's epochs.
//
//go:embed schema/*.go
//go:embed codecs/*.go codecs/*/*.go codecs/*/*/*.go codecs/*/*/*/*.go codecs/*/*/*.s
//go:embed transforms/*/*.go transforms/*/*/*.go transforms/*/*/*.s transforms/*/*.csv
//go:embed internal/*/*.go
var source embed.FS

// SourceDigest returns a short hash of the source code that this build decodes and
// measures recordings with. It tells builds apart where Go records no version for
// them, as under "go run". It is the same on every system and in every program that
// is built from one copy of the module, and no test counts towards it.
func SourceDigest() string { return digest(source) }

func digest(files fs.FS) string {
	hash := sha256.New()
	buffer := make([]byte, 32<<10)
	err := fs.WalkDir(files, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := files.Open(path)
		if err != nil {
			return err
		}
		defer file.Close()
		sizeBytes, err := io.CopyBuffer(hash, file, buffer)
		fmt.Fprintf(hash, "%s %d\n", path, sizeBytes)
		return err
	})
	if err != nil {
		panic("actibeam: the embedded source cannot be read: " + err.Error())
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:6])
}
