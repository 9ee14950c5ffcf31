package storage_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/fsouza/fake-gcs-server/fakestorage"

	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/internal/storage/gcstest"
)

const object = "gs://bucket/a.cwa"

// countDownloads counts the requests for content, and the bytes sent in answer.
func countDownloads(
	server *gcstest.Server, change func(request int64, body []byte) []byte,
) (requests, sent *atomic.Int64) {
	requests = new(atomic.Int64)
	sent = new(atomic.Int64)
	server.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		if !gcstest.IsDownload(r) {
			next.ServeHTTP(w, r)
			return
		}
		gcstest.Alter(w, r, next, func(body []byte) []byte {
			body = change(requests.Add(1), body)
			sent.Add(int64(len(body)))
			return body
		})
	})
	return requests, sent
}

func unchanged(_ int64, body []byte) []byte { return body }

func TestListingIsPagedAndSurvivesALostPage(t *testing.T) {
	server := startCloud(t)
	var want []string
	for i := range 1001 {
		want = append(want, fmt.Sprintf("%04d.cwa", i))
		server.Put("bucket", "raw/"+want[i], nil)
	}
	server.Put("bucket", "raw/empty folder/", nil)
	var pages atomic.Int64
	server.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		if pages.Add(1) == 2 {
			gcstest.Alter(w, r, next, gcstest.Half)
		}
		next.ServeHTTP(w, r)
	})
	wantListed(t, "gs://bucket/raw", want...)
	if pages.Load() != 3 {
		t.Errorf("%d requests, want two pages and one repeat", pages.Load())
	}
}

func TestOpenReadsRanges(t *testing.T) {
	server := startCloud(t)
	content := noise(3 << 20)
	server.Put("bucket", "a.cwa", content)
	requests, sent := countDownloads(server, unchanged)
	file, err := storage.Open(t.Context(), object)
	check(t, err)
	part := make([]byte, 100)
	for _, offset := range []int{len(content) - 100, 0, 512} {
		_, err := file.ReadAt(part, int64(offset))
		if check(t, err); !bytes.Equal(part, content[offset:offset+100]) {
			t.Errorf("wrong bytes at %d", offset)
		}
	}
	if requests.Load() != 2 || sent.Load() > 70_000 {
		t.Errorf("the head and tail took %d requests and %d bytes", requests.Load(), sent.Load())
	}
	all, err := io.ReadAll(file.Reader())
	if check(t, err); !bytes.Equal(all, content) || requests.Load() > 5 {
		t.Errorf("reading on gave %d bytes after %d requests", len(all), requests.Load())
	}
}

func TestCutDownloadGoesOnWhereItStopped(t *testing.T) {
	server := startCloud(t)
	content := noise(1 << 20)
	server.Put("bucket", "a.cwa", content)
	_, sent := countDownloads(server, func(request int64, body []byte) []byte {
		if request <= 5 {
			return gcstest.Half(body)
		}
		return body
	})
	wantContent(t, object, string(content))
	if sent.Load() != int64(len(content)) {
		t.Errorf("%d bytes were sent for %d", sent.Load(), len(content))
	}
}

func TestAlteredDownloadIsNeverReturned(t *testing.T) {
	server := startCloud(t)
	server.Put("bucket", "a.cwa", []byte("samples"))
	countDownloads(server, func(request int64, body []byte) []byte {
		if request != 2 {
			body[0] ^= 1
		}
		return body
	})
	wantContent(t, object, "samples")
	_, err := storage.Fetch(t.Context(), object)
	if !storage.IsFault(err) || !strings.Contains(err.Error(), "checksum") {
		t.Errorf("got %v, want a fault of the checksum", err)
	}
}

func TestTwoGenerationsAreNeverMixed(t *testing.T) {
	server := startCloud(t)
	server.Put("bucket", "a.cwa", []byte("old old old"))
	opened, err := storage.Open(t.Context(), object)
	check(t, err)
	countDownloads(server, func(request int64, body []byte) []byte {
		if request == 1 {
			server.Put("bucket", "a.cwa", []byte("new new new"))
			return gcstest.Half(body)
		}
		return body
	})
	wantContent(t, object, "new new new")
	if _, err := opened.ReadAt(make([]byte, 3), 0); !storage.IsFault(err) {
		t.Errorf("reading the old generation gave %v, want a fault", err)
	}
}

func TestEveryOperationRetries(t *testing.T) {
	server := startCloud(t)
	var requests atomic.Int64
	server.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		switch requests.Add(1) % 4 {
		case 1:
			gcstest.Refuse(w, http.StatusTooManyRequests, "slow down")
		case 2:
			gcstest.Refuse(w, http.StatusServiceUnavailable, "backend error")
		case 3:
			_, _ = io.CopyN(io.Discard, r.Body, 1000)
			panic(http.ErrAbortHandler)
		default:
			next.ServeHTTP(w, r)
		}
	})
	content := noise(2 << 20)
	check(t, storage.WriteFile(t.Context(), object, content))
	wantContent(t, object, string(content))
	wantListed(t, "gs://bucket", "a.cwa")
	check(t, storage.Remove(t.Context(), object))
	wantListed(t, "gs://bucket")
}

func TestUploadCarriesItsChecksum(t *testing.T) {
	server := startCloud(t)
	var uploads atomic.Int64
	server.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		body, _ := io.ReadAll(r.Body)
		// 0xE3069283 is the check value of CRC-32C, for "123456789".
		if !bytes.Contains(body, []byte(`"crc32c":"4waSgw=="`)) {
			t.Errorf("no checksum in %s", body)
		}
		if uploads.Add(1) == 1 {
			gcstest.Refuse(w, http.StatusBadRequest, "Provided CRC32C doesn't match calculated CRC32C")
			return
		}
		r.Body = io.NopCloser(bytes.NewReader(body))
		next.ServeHTTP(w, r)
	})
	check(t, storage.WriteFile(t.Context(), object, []byte("123456789")))
	server.Intercept(nil)
	wantContent(t, object, "123456789")
}

func TestLastingFailures(t *testing.T) {
	server := startCloud(t)
	ctx := storage.WithOptions(t.Context(), storage.Options{Patience: 200 * time.Millisecond})
	for _, status := range []int{http.StatusServiceUnavailable, http.StatusUnauthorized, http.StatusForbidden} {
		server.Intercept(func(w http.ResponseWriter, _ *http.Request, _ http.Handler) {
			gcstest.Refuse(w, status, "no")
		})
		_, err := storage.Fetch(ctx, object)
		if !storage.IsFault(err) || errors.Is(err, fs.ErrPermission) || !strings.Contains(err.Error(), object) {
			t.Errorf("reading with status %d gave %v", status, err)
		}
		if err := storage.WriteFile(ctx, object, nil); !storage.IsFault(err) {
			t.Errorf("writing with status %d gave %v", status, err)
		}
	}
	server.Intercept(nil)
	if _, err := storage.List(ctx, "gs://absent/raw"); err == nil || !strings.Contains(err.Error(), "no such bucket") {
		t.Errorf("listing a missing bucket gave %v", err)
	}
}

func TestStalledConnectionIsGivenUp(t *testing.T) {
	server := startCloud(t)
	server.Put("bucket", "a.cwa", []byte("samples"))
	var downloads atomic.Int64
	server.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		if gcstest.IsDownload(r) && downloads.Add(1) == 1 {
			<-r.Context().Done()
			return
		}
		next.ServeHTTP(w, r)
	})
	content, err := storage.ReadFile(storage.WithOptions(t.Context(), storage.Options{Patience: time.Second}), object)
	if string(content) != "samples" {
		t.Errorf("got %q, %v", content, err)
	}
}

func TestRequesterPays(t *testing.T) {
	startCloud(t).Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		if r.URL.Query().Get("userProject") != "payer" && r.Header.Get("X-Goog-User-Project") != "payer" {
			gcstest.Refuse(w, http.StatusBadRequest, "Bucket is a requester pays bucket but no user project provided.")
			return
		}
		next.ServeHTTP(w, r)
	})
	_, err := storage.List(t.Context(), "gs://bucket")
	if !storage.IsFault(err) || !strings.Contains(err.Error(), "--billing-project") {
		t.Errorf("with no project, got %v", err)
	}
	ctx := storage.WithOptions(t.Context(), storage.Options{BillingProject: "payer"})
	check(t, storage.WriteFile(ctx, object, []byte("samples")))
	_, err = storage.ReadFile(ctx, object)
	check(t, err)
	check(t, storage.RemoveAll(ctx, "gs://bucket"))
}

func TestObjectCompressedOnUpload(t *testing.T) {
	var stored bytes.Buffer
	compressor := gzip.NewWriter(&stored)
	_, err := compressor.Write([]byte("participant_id\n1\n"))
	check(t, errors.Join(err, compressor.Close()))
	startCloud(t).Fake().CreateObject(fakestorage.Object{
		ObjectAttrs: fakestorage.ObjectAttrs{BucketName: "bucket", Name: "people.csv", ContentEncoding: "gzip"},
		Content:     stored.Bytes(),
	})
	wantContent(t, "gs://bucket/people.csv", "participant_id\n1\n")
}

func TestObjectThatInflatesWithoutEndIsRefused(t *testing.T) {
	// A gzip file may be many members, one after another.
	var member bytes.Buffer
	compressor := gzip.NewWriter(&member)
	_, err := compressor.Write(make([]byte, 1<<20))
	check(t, errors.Join(err, compressor.Close()))
	startCloud(t).Fake().CreateObject(fakestorage.Object{
		ObjectAttrs: fakestorage.ObjectAttrs{BucketName: "bucket", Name: "a.cwa", ContentEncoding: "gzip"},
		Content:     bytes.Repeat(member.Bytes(), 2000),
	})
	_, err = storage.Fetch(t.Context(), object)
	if err == nil || storage.IsFault(err) || !strings.Contains(err.Error(), "more than 512 MiB") {
		t.Errorf("got %v, want the object's own error", err)
	}
}
