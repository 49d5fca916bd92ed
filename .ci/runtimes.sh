#!/usr/bin/env bash
# Installs the other runtimes that the slow tests use into .runtimes/, which git ignores.
# Node comes from conda-forge. Bun and Deno come from their makers' npm packages.
set -euo pipefail
cd "$(dirname "$0")/.."

# conda-forge's oldest Node 22. Its require cannot load an ES module.
NODE_22_EARLY=22.3.0
NODE_22=22.22.3
NODE_24=24.16.0
BUN=1.5.0
DENO=2.9.6

if ! command -v micromamba >/dev/null; then
  echo 'This needs micromamba on the PATH: see https://mamba.readthedocs.io' >&2
  exit 1
fi

# Each project names its platform packages in its own way. They hold the binaries, so no install script has to run.
case "$(uname -sm)" in
  'Linux x86_64') bun=linux-x64 deno=linux-x64-glibc ;;
  'Linux aarch64') bun=linux-aarch64 deno=linux-arm64-glibc ;;
  'Darwin x86_64') bun=darwin-x64 deno=darwin-x64 ;;
  'Darwin arm64') bun=darwin-aarch64 deno=darwin-arm64 ;;
  *) echo "No runtimes are listed for $(uname -sm)" >&2 && exit 1 ;;
esac

mkdir -p .runtimes
cd .runtimes

install_node() {
  local name=$1 version=$2
  [ -x "conda/$version/bin/node" ] ||
    micromamba create --quiet --yes --prefix "$PWD/conda/$version" --override-channels -c conda-forge "nodejs=$version"
  ln -sf "conda/$version/bin/node" "$name"
}
install_node node22-early "$NODE_22_EARLY"
install_node node22 "$NODE_22"
install_node node24 "$NODE_24"

cat >package.json <<JSON
{
  "private": true,
  "dependencies": {
    "bun": "npm:@oven/bun-$bun@$BUN",
    "deno": "npm:@deno/$deno@$DENO"
  }
}
JSON
npm install --prefix . --ignore-scripts --no-bin-links --no-package-lock --no-audit --no-fund
ln -sf node_modules/bun/bin/bun bun
ln -sf node_modules/deno/deno deno
chmod +x bun deno

for runtime in node22-early node22 node24 bun deno; do
  echo "$runtime: $("./$runtime" --version | sed -n 1p)"
done
