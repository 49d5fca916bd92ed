#!/usr/bin/env bash
# Packs every public package, lints the tarballs, and uses the project from outside the checkout as installed two ways.
set -euo pipefail
cd "$(dirname "$0")/.."
repo=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/tarballs"

for folder in packages/* apps/cli; do
  tarball=$work/tarballs/$(npm pack --silent --workspace "$folder" --pack-destination "$work/tarballs")
  tar -tzf "$tarball" package/README.md package/LICENSE >/dev/null
  npx publint run "$tarball" --strict --level warning
  # The packages are ES modules; Node 20.19 and later can require them, which the consumer below tries.
  [ "$folder" = apps/cli ] || npx attw "$tarball" --profile esm-only --format table-flipped --no-color >"$work/attw" || { cat "$work/attw" && exit 1; }
done

# Installs the arguments into an empty project, then runs the library and the command there.
use_from() {
  cp -r "$repo/.ci/consumer" "$work/$1"
  cd "$work/$1"
  echo '{ "private": true }' >package.json
  npm install --no-audit --no-fund --engine-strict "${@:2}"
  node by-import.mjs
  node by-require.cjs
  echo 'a secret' >plain.txt
  npx --no cipherloom keygen -o key.txt 2>/dev/null
  npx --no cipherloom encrypt plain.txt -r "$(age-keygen -y key.txt)"
  age --decrypt -i key.txt plain.txt.age | cmp - plain.txt
  npx --no cipherloom key generate -o rsa.pem 2>/dev/null
  openssl pkey -in rsa.pem -check -noout
  echo "Installed from $1: the library and the command work."
}

use_from packed "$work"/tarballs/*.tgz "second-core@file:$(echo "$work"/tarballs/cipherloom-core-*.tgz)"
node two-cores.mjs
use_from git "git+file://$repo#$(git -C "$repo" rev-parse HEAD)"

git clone --quiet "$repo" "$work/release"
cd "$work/release"
ln -s "$repo/node_modules" node_modules
if compgen -G '.changeset/*.md' >/dev/null; then
  npx changeset version
  git diff --quiet -- packages/cipherloom/package.json && echo 'changeset version changed no version' >&2 && exit 1
fi
echo 'The packages are in order.'
