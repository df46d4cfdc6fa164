#!/usr/bin/env bash
# For the tests that use Thalweg from outside: a scratch folder to work in, and a user's project to build there.
set -euo pipefail
source_tree=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# outside_project LANGUAGE [CMAKE OPTION]...
outside_project() {
  cmake -S "$source_tree/tests/outside/$1" -B "$1" --log-level=WARNING "${@:2}"
  cmake --build "$1" --parallel "$(nproc)"
  "$1/host"
}

# main_job PREFIX: the installed command routes the installed example, with the installed library.
main_job() {
  ldd "$1/bin/thalweg" | grep "libthalweg.* => $1/"
  "$1/bin/thalweg" run "$1/share/doc/thalweg/examples/river/case.toml" -o results
  test -s results/stations.nc
}
