#!/usr/bin/env bash
# Starts Beam's job server for Flink 1.20 at localhost:8099. Needs Java 17, and its JDK and Maven the first time.
#
#   job-server.sh                              jobs run in a Flink inside this process
#   job-server.sh --flink-master HOST:8081     jobs run on a Flink cluster
#   job-server.sh --fetch                      only fetch the libraries, and print their folder
#
# Other arguments go to the server, such as --job-port and --artifact-port.
# ACTIBEAM_FLINK_LIB names a folder that already holds the libraries; JAVA_OPTS goes to Java.
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)

checksum=$(cat "$here/pom.xml" "$here/JobServer.java" | cksum | cut -d' ' -f1)
lib=${ACTIBEAM_FLINK_LIB:-${XDG_CACHE_HOME:-$HOME/.cache}/actibeam/flink-$checksum}
if [[ ! -d $lib ]]; then
  echo "Fetching Beam's Flink runner (170 MB) into $lib" >&2
  mkdir -p "$(dirname "$lib")"
  partial=$(mktemp -d "$lib.XXXXXX")
  trap 'rm -rf "$partial"' EXIT
  mvn --batch-mode --quiet --file "$here/pom.xml" dependency:copy-dependencies \
    -DincludeScope=runtime -DoutputDirectory="$partial" >&2
  javac -proc:none --release 17 -cp "$partial/*" -d "$partial/classes" "$here/JobServer.java"
  jar --create --file "$partial/job-server.jar" -C "$partial/classes" .
  rm -r "$partial/classes"
  chmod 755 "$partial"
  mv "$partial" "$lib"
fi
if [[ ${1:-} == --fetch ]]; then
  echo "$lib"
  exit
fi

conf=$here/embedded
if [[ " $* " == *" --flink-master"* ]]; then
  conf=$here/cluster
fi
read -ra java_options <<<"${JAVA_OPTS:-}"
exec java "@$here/java.options" -Dorg.slf4j.simpleLogger.defaultLogLevel=warn \
  -Dorg.slf4j.simpleLogger.log.org.apache.beam.runners.jobsubmission.JobServerDriver=info \
  ${java_options[@]+"${java_options[@]}"} -cp "$lib/*" JobServer \
  --expansion-port -1 --flink-conf-dir "$conf" "$@"
