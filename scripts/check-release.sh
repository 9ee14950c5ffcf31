#!/usr/bin/env bash
# Checks, on linux/amd64, the two ways to get actibeam: the release archive and `go install`.
# Both are tried outside the checkout; `go install` takes the last commit, from a local git URL.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
work=$(mktemp -d)
trap 'chmod -R u+w "$work"; rm -rf "$work"' EXIT
module=$(go -C "$root" list -m)
version=v0.0.1

# check FOLDER: with an empty environment, the programs know their version and the demo runs.
check() {
  local program
  for program in runlocal submit; do
    [[ $(env -i "$1/$program" --version) == "$program version $version" ]]
  done
  env -i "$1/runlocal" demo --quiet --out "$1/demo"
  grep -q "\"version\": \"$version\"" "$1/demo/run.json"
  grep -q '"finished": true' "$1/demo/run.json"
  [[ -s $1/demo/report.html ]]
}

cd "$work"
DIST=$work "$root/scripts/release.sh" "$version" linux/amd64
shasum -a 256 --check SHA256SUMS
tar --extract --file "actibeam-$version-linux-amd64.tar.gz"
release=$work/actibeam-$version-linux-amd64
check "$release"
[[ -x $release/deploy/flink/job-server.sh && -s $release/LICENSE ]]
# With the system's zone files hidden, the zones must come from the program itself.
# shellcheck disable=SC2016
unshare --map-root-user --mount \
  sh -c 'if [ -d /usr/share/zoneinfo ]; then mount -t tmpfs empty /usr/share/zoneinfo; fi && exec env -i "$@"' sh \
  "$release/runlocal" run --study "$release/demo/simulated/study.yaml" \
  --timezone Pacific/Chatham --dry-run >/dev/null 2>&1
echo "the release archive works"

# A module cache of its own keeps the made-up version out of the user's; the other modules come from that one.
git init --quiet --bare repository.git
git -C repository.git config receive.shallowUpdate true
git -C "$root" push --quiet "$work/repository.git" HEAD:refs/heads/main
git -C repository.git tag "$version" main # A shallow clone cannot push the two refs at once.
git -C repository.git symbolic-ref HEAD refs/heads/main
go -C "$root" mod download
GOPROXY="file://$(go env GOMODCACHE)/cache/download,$(go env GOPROXY)" GOMODCACHE=$work/modules GOBIN=$work/installed \
  GOPRIVATE=${module%/*} GIT_ALLOW_PROTOCOL=file GONOSUMDB='*' CGO_ENABLED=0 \
  GIT_CONFIG_COUNT=1 GIT_CONFIG_KEY_0="url.file://$work/repository.git.insteadOf" GIT_CONFIG_VALUE_0="https://$module" \
  go install -trimpath "$module/cmd/...@$version"
check "$work/installed"
echo "go install works"
