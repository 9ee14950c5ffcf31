#!/usr/bin/env bash
# Builds the release archives, and their SHA256SUMS.
#
#   scripts/release.sh VERSION [OS/ARCH...]
#
# The default is Linux, macOS and Windows, on amd64 and arm64. DIST names the folder (default: dist).
set -euo pipefail
version=${1:-}
if [[ ! $version =~ ^v[0-9]+\.[0-9]+\.[0-9]+([-+][0-9A-Za-z.+-]+)?$ ]]; then
  echo "usage: $0 VERSION [OS/ARCH...], with a version such as v1.2.0" >&2
  exit 2
fi
shift
if (($# == 0)); then
  set -- {linux,darwin,windows}/{amd64,arm64}
fi
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
mkdir -p "${DIST:=$root/dist}"
dist=$(cd "$DIST" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$root"

# build OS/ARCH OUTPUT PACKAGE...
build() {
  CGO_ENABLED=0 GOOS=${1%/*} GOARCH=${1#*/} go build -trimpath \
    -ldflags "-s -w -X $(go list -m)/internal/version.release=$version" -o "${@:2}"
}

# Only tracked files are packed, so that nothing left in the checkout goes out.
git ls-files -z LICENSE NOTICE README.md docs examples deploy |
  tar --null --files-from - --create --file "$work/common.tar"

archives=()
for target; do
  name=actibeam-$version-${target/\//-}
  mkdir "$work/$name"
  build "$target" "$work/$name/" ./cmd/runlocal ./cmd/submit
  if [[ $target != linux/amd64 ]]; then
    build linux/amd64 "$work/worker" ./cmd/submit
    cp "$work/worker" "$work/$name/submit-linux-amd64"
  fi
  tar --extract --file "$work/common.tar" --directory "$work/$name"
  if [[ $target == windows/* ]]; then
    archive=$name.zip
    (cd "$work" && zip -qr "$archive" "$name")
  else
    archive=$name.tar.gz
    tar --create --gzip --file "$work/$archive" --directory "$work" "$name"
  fi
  mv "$work/$archive" "$dist/"
  rm -r "${work:?}/$name"
  archives+=("$archive")
  echo "$dist/$archive"
done
(cd "$dist" && shasum -a 256 "${archives[@]}" >SHA256SUMS)
