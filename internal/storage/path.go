package storage

import (
	"fmt"
	"path"
	"path/filepath"
	"strings"
)

const scheme = "gs://"

// IsRemote reports whether a path is a gs:// URL.
func IsRemote(name string) bool { return strings.HasPrefix(name, scheme) }

// Join is [filepath.Join] for local paths and gs:// URLs.
func Join(dir string, parts ...string) string {
	if rest, ok := strings.CutPrefix(dir, scheme); ok {
		return scheme + path.Join(rest, filepath.ToSlash(filepath.Join(parts...)))
	}
	return filepath.Join(dir, filepath.Join(parts...))
}

// Dir is [filepath.Dir] for local paths and gs:// URLs. A bucket is its own parent.
func Dir(name string) string {
	rest, ok := strings.CutPrefix(name, scheme)
	switch {
	case !ok:
		return filepath.Dir(name)
	case !strings.Contains(rest, "/"):
		return name
	}
	return scheme + path.Dir(rest)
}

// Base is [filepath.Base] for local paths and gs:// URLs.
func Base(name string) string {
	if IsRemote(name) {
		return path.Base(name)
	}
	return filepath.Base(name)
}

// IsAbs reports whether a path is absolute or a gs:// URL.
func IsAbs(name string) bool { return IsRemote(name) || filepath.IsAbs(name) }

// Abs makes a local path absolute, and takes the last slash off a gs:// URL.
// It refuses any other kind of URL.
func Abs(name string) (string, error) {
	if rest, ok := strings.CutPrefix(name, scheme); ok {
		if rest == "" || rest[0] == '/' {
			return "", fmt.Errorf("%s names no bucket", name)
		}
		return strings.TrimRight(name, "/"), nil
	}
	if kind, _, ok := strings.Cut(name, "://"); ok && len(kind) > 1 && !strings.ContainsAny(kind, `/\`) {
		return "", fmt.Errorf("%s: only local paths and gs:// URLs can be used", name)
	}
	return filepath.Abs(name)
}

// Rel returns the way from a folder to a path, with forward slashes. It may start with "..".
// It fails if there is none, as between two buckets or drives.
func Rel(dir, name string) (string, error) {
	if IsRemote(dir) || IsRemote(name) {
		dirBucket, dirObject := splitURL(dir)
		bucket, object := splitURL(name)
		if IsRemote(dir) != IsRemote(name) || dirBucket != bucket {
			return "", fmt.Errorf("%s cannot be reached from %s", name, dir)
		}
		dir = "/" + dirObject
		name = "/" + object
	}
	way, err := filepath.Rel(dir, name)
	return filepath.ToSlash(way), err
}

func splitURL(url string) (bucket, object string) {
	bucket, object, _ = strings.Cut(strings.TrimPrefix(url, scheme), "/")
	return bucket, object
}
