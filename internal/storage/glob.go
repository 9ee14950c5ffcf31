package storage

import (
	"context"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// IsPattern reports whether a path has wildcards. A file's own name may have the
// same characters, so try [Stat] first.
func IsPattern(name string) bool { return strings.ContainsAny(name, "*?[{") }

// Glob returns the files that match a pattern, and those in folders that match it,
// sorted by path. It knows *, ?, [a-z], {a,b}, and ** for any depth of folders.
func Glob(ctx context.Context, pattern string) ([]Info, error) {
	dir, rest := splitPattern(ctx, pattern)
	if !doublestar.ValidatePattern(rest) {
		return nil, fmt.Errorf("%s: %w", pattern, doublestar.ErrBadPattern)
	}
	var files []Info
	var err error
	if IsRemote(dir) {
		files, err = List(ctx, dir)
	} else {
		files, err = walk(ctx, dir, func(folder string) bool { return mayHoldMatch(rest, below(dir, folder)) })
	}
	return sorted(slices.DeleteFunc(files, func(file Info) bool { return !matches(rest, below(dir, file.Path)) })), err
}

// splitPattern parts the folder in which a search starts from the pattern below it.
// A folder that exists is taken by its name, even if that looks like a pattern.
func splitPattern(ctx context.Context, pattern string) (dir, rest string) {
	dir = Dir(pattern)
	rest = Base(pattern)
	for IsPattern(dir) && Dir(dir) != dir {
		if info, err := Stat(ctx, dir); err == nil && info.IsDir {
			break
		}
		rest = Base(dir) + "/" + rest
		dir = Dir(dir)
	}
	return dir, rest
}

// below returns the part of a listed path that follows its folder.
func below(dir, name string) string {
	if dir != "." {
		name = strings.TrimPrefix(name, dir)
	}
	return strings.TrimPrefix(filepath.ToSlash(name), "/")
}

// matches reports whether a path, or a folder above it, matches.
func matches(pattern, name string) bool {
	for ; name != "." && name != "/"; name = path.Dir(name) {
		if doublestar.MatchUnvalidated(pattern, name) {
			return true
		}
	}
	return false
}

// mayHoldMatch is false for a folder that need not be searched.
func mayHoldMatch(pattern, folder string) bool {
	parts := strings.Split(pattern, "/")
	names := strings.Split(folder, "/")
	for i := range min(len(parts), len(names)) {
		if parts[i] == "**" || !doublestar.ValidatePattern(parts[i]) {
			return true
		}
		if !doublestar.MatchUnvalidated(parts[i], names[i]) {
			return false
		}
	}
	return true
}
