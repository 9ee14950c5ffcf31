#!/usr/bin/env bash
# Runs every fuzz target in turn, and goes on after one that fails.
#
#   scripts/fuzz.sh [TIME [ARGUMENT...]]
#
# TIME is for each target (default: 2m). Further arguments go to `go test`.
set -euo pipefail
cd "$(dirname "$0")/.."
status=0
while IFS=: read -r file target; do
  echo "== $file ${target#func }"
  go test "./$(dirname "$file")" -run '^$' -fuzz "^${target#func }\$" \
    -fuzztime "${1:-2m}" -fuzzminimizetime 20x "${@:2}" | tail -n 20 || status=1
done < <(git grep -oE '^func Fuzz\w+' -- '*_test.go')
exit "$status"
