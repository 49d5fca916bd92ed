#!/usr/bin/env bash
# Lints the tarballs in the folder given, and tries a release.
set -euo pipefail
cd "$(dirname "$0")/.."
repo=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

for tarball in "$1"/*.tgz; do
  tar -tzf "$tarball" package/README.md package/LICENSE >/dev/null
  npx publint run "$tarball" --strict --level warning
  # The command has no types, and the stand-in takes those of crypto-js.
  case $tarball in */cipherloom-cli-* | */cipherloom-crypto-js-*) continue ;; esac
  npx attw "$tarball" --format table-flipped --no-color >"$work/attw" || { cat "$work/attw" && exit 1; }
done

git clone --quiet "$repo" "$work/release"
cd "$work/release"
ln -s "$repo/node_modules" node_modules
if compgen -G '.changeset/*.md' >/dev/null; then
  npx changeset version
  git diff --quiet -- packages/cipherloom/package.json && echo 'changeset version changed no version' >&2 && exit 1
fi
echo 'The packages are in order.'
