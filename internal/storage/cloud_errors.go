package storage

import (
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"path"
	"regexp"
	"slices"
	"strings"

	gcs "cloud.google.com/go/storage"
	"google.golang.org/api/googleapi"
)

const signInAdvice = "sign in with `gcloud auth application-default login`"

var (
	// rateLimited matches the reasons for which a 403 means the same as a 429.
	rateLimited = regexp.MustCompile(`(?i)rateLimitExceeded`)
	// aboutProject matches the words and reasons of a 403 that says nothing about the object asked for.
	aboutProject = regexp.MustCompile(`(?i)billing|quota|limitExceeded|accountDisabled|accountProblem|` +
		`accessNotConfigured|serviceusage\.|vpcServiceControls|organization's policy`)
)

// Forbidden is the error of one object that may not be read, while others beside it may.
// It matches [fs.ErrPermission].
type Forbidden struct {
	URL string
	// Reason is in Google's words. It names the account and the permission that it lacks.
	Reason string
}

func (f Forbidden) Error() string {
	return fmt.Sprintf("%s: %v: %s", f.URL, fs.ErrPermission, f.Reason)
}

// Unwrap returns [fs.ErrPermission].
func (f Forbidden) Unwrap() error { return fs.ErrPermission }

// cloudError names the object or folder in an error of reading. That it is missing is its
// own failing; all else is a fault.
func cloudError(url string, err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, gcs.ErrBucketNotExist):
		return fmt.Errorf("%s: no such bucket: %w", url, fs.ErrNotExist)
	case errors.Is(err, gcs.ErrObjectNotExist):
		return fmt.Errorf("%s: %w", url, fs.ErrNotExist)
	}
	return fault{fmt.Errorf("cannot read %s: %w", url, explain(err))}
}

// objectError is [cloudError] for one object, which may also be [Forbidden].
//
// Google refuses one object and a whole bucket in the same words, so the two are told
// apart by reading the object's neighbours. If none can be read, the refusal is a fault.
func objectError(ctx context.Context, url string, err error) error {
	answer, answered := errors.AsType[*googleapi.Error](err)
	if !answered || answer.Code != http.StatusForbidden {
		return cloudError(url, err)
	}
	// The object's own name may hold any word.
	_, name := splitURL(url)
	if !aboutProject.MatchString(strings.ReplaceAll(answer.Error(), name, "")) && canReadNeighbour(ctx, url) {
		return Forbidden{URL: url, Reason: googlesReason(answer)}
	}
	return cloudError(url, err)
}

// canReadNeighbour reports whether another object can be read, in the nearest folder that has any.
func canReadNeighbour(ctx context.Context, url string) bool {
	const mostTried = 8
	bucket, _ := splitURL(url)
	for dir := Dir(url); ; dir = Dir(dir) {
		objects, _, err := listPage(ctx, dir, "", largestPage)
		if err != nil {
			return false
		}
		objects = slices.DeleteFunc(objects, func(attrs *gcs.ObjectAttrs) bool {
			return attrs.Size == 0 || scheme+bucket+"/"+attrs.Name == url
		})
		// That a table beside them can be read does not show that any recording can.
		otherKind := func(attrs *gcs.ObjectAttrs) bool { return path.Ext(attrs.Name) != path.Ext(url) }
		if sameKind := slices.DeleteFunc(slices.Clone(objects), otherKind); len(sameKind) > 0 {
			objects = sameKind
		}
		// They are tried from all over the list, since neighbours by name are often refused together.
		for i := range min(mostTried, len(objects)) {
			attrs := objects[i*len(objects)/min(mostTried, len(objects))]
			neighbour := generation{url: scheme + bucket + "/" + attrs.Name, number: attrs.Generation}
			_, err := attributes(ctx, neighbour.url)
			if err == nil && neighbour.copyRange(ctx, io.Discard, 0, 1) == nil {
				return true
			}
		}
		if _, folder := splitURL(dir); len(objects) > 0 || folder == "" {
			return false
		}
	}
}

// googlesReason returns the sentence of an answer, which is JSON or, for a download, XML.
func googlesReason(answer *googleapi.Error) string {
	if answer.Message != "" {
		return answer.Message
	}
	var body struct{ Message, Details string }
	if xml.Unmarshal([]byte(answer.Body), &body) == nil && body.Message != "" {
		return strings.TrimSpace(body.Message + " " + body.Details)
	}
	return strings.Join(strings.Fields(answer.Body), " ")
}

// explain adds the remedy to the errors that have one.
func explain(err error) error {
	switch {
	case hasStatus(err, http.StatusBadRequest, "requester pays"):
		return fmt.Errorf("the bucket charges its readers; name the project that pays with --billing-project: %w", err)
	case hasStatus(err, http.StatusUnauthorized, ""):
		return fmt.Errorf("%s: %w", signInAdvice, err)
	case hasStatus(err, http.StatusForbidden, ""):
		return fmt.Errorf("access was refused; check billing, quotas and the roles of the account in use, "+
			"which on a cluster is the workers' own and not yours: %w", err)
	}
	return err
}

// hasStatus reports whether the service answered with a status, and some words in lower case.
func hasStatus(err error, status int, words string) bool {
	answer, ok := errors.AsType[*googleapi.Error](err)
	return ok && answer.Code == status && strings.Contains(strings.ToLower(answer.Error()), words)
}
