package storage

import (
	"context"
	"errors"
	"hash/crc32"
	"io"
	"mime"
	"net/http"
	"path"

	gcs "cloud.google.com/go/storage"

	"github.com/actibeam/actibeam/internal/spool"
)

// cloudDraft gathers an object in a temporary file, so that its upload can be repeated.
type cloudDraft struct {
	ctx       context.Context
	url       string
	content   spool.File
	sizeBytes int64
	checksum  uint32
}

func (cloud) create(ctx context.Context, url string) (draft, error) {
	if _, name := splitURL(url); name == "" {
		return nil, errors.New("it names a bucket, and no object")
	}
	content, err := spool.NewInMemory()
	if err != nil {
		return nil, err
	}
	return &cloudDraft{ctx: ctx, url: url, content: content}, nil
}

func (d *cloudDraft) Write(p []byte) (int, error) {
	n, err := d.content.Write(p)
	d.sizeBytes += int64(n)
	d.checksum = crc32.Update(d.checksum, crc32.MakeTable(crc32.Castagnoli), p[:n])
	return n, err
}

// publish sends the checksum ahead of the content, so that the service refuses an altered upload.
func (d *cloudDraft) publish() (err error) {
	for range transferTries {
		if err = request(d.ctx, d.url, d.upload); !hasStatus(err, http.StatusBadRequest, "crc32c") {
			break
		}
	}
	return explain(err)
}

func (d *cloudDraft) upload(ctx context.Context, bucket *gcs.BucketHandle, moved func()) error {
	_, name := splitURL(d.url)
	writer := bucket.Object(name).NewWriter(ctx)
	writer.ChunkSize = 0 // one request, and no 16 MiB buffer
	writer.CRC32C = d.checksum
	writer.SendCRC32C = true
	writer.ContentType = mime.TypeByExtension(path.Ext(name))
	if _, err := io.Copy(writer, watchedReader{io.NewSectionReader(d.content, 0, d.sizeBytes), moved}); err != nil {
		// Closing tells why the request ended. A part cannot be kept, since its checksum is wrong.
		if cause := writer.Close(); cause != nil {
			return cause
		}
		return err
	}
	return writer.Close()
}

func (d *cloudDraft) discard() { d.content.Close() }
