package stage

import (
	"crypto/sha256"
	"fmt"
	"io"

	"github.com/actibeam/actibeam/internal/storage"
)

// contentHash tells copies of a file from other files without reading it all: it
// covers the size and 64 pieces spread evenly, which for a file of up to 1 MiB is everything.
func contentHash(file *storage.File) (string, error) {
	const pieces, pieceBytes = 64, 16 << 10
	hash := sha256.New()
	buffer := make([]byte, pieceBytes)
	fmt.Fprint(hash, file.Size())
	step := max(file.Size()/pieces, pieceBytes)
	for offset := int64(0); offset < file.Size(); offset += step {
		piece := io.NewSectionReader(file, offset, min(pieceBytes, file.Size()-offset))
		if _, err := io.CopyBuffer(hash, piece, buffer); err != nil {
			return "", err
		}
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:16]), nil
}
