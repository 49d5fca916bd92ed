#!/usr/bin/env bash
# Makes three projects in the folder given, outside the checkout, for the tests of test/install and of the manual:
#   git     installed from this repository's git URL, at HEAD, beside the tools that users have
#   all     every tarball
#   alone   the cipherloom tarball
set -euo pipefail
mkdir -p "$1"
installs=$(cd "$1" && pwd)
cd "$(dirname "$0")/.."
repo=$PWD

npm run --silent pack -- "$installs/tarballs" >/dev/null

install_into() {
  cp -r "$repo/test/install/project/." "$installs/$1"
  (cd "$installs/$1" && npm install --no-audit --no-fund --engine-strict "${@:2}")
}

install_into all --omit=dev "$installs"/tarballs/*.tgz sodium-native
install_into alone --omit=dev "$installs"/tarballs/cipherloom-[0-9]*.tgz
install_into git --include=dev "git+file://$repo#$(git rev-parse HEAD)"
