#!/usr/bin/env bash
# Installs the other runtimes that the slow tests use from npm into .runtimes/, which git ignores.
# They are too large to be dependencies of the workspace.
set -euo pipefail
cd "$(dirname "$0")/.."

# The oldest Node 22, whose require cannot load an ES module.
NODE_22_0=22.0.0
NODE_22=22.24.0
NODE_24=24.24.0
BUN=1.5.0
DENO=2.9.6

# Each project names its platform packages in its own way. They hold the binaries, so no install script has to run.
case "$(uname -sm)" in
  'Linux x86_64') node=linux-x64 bun=linux-x64 deno=linux-x64-glibc ;;
  'Linux aarch64') node=linux-arm64 bun=linux-aarch64 deno=linux-arm64-glibc ;;
  'Darwin x86_64') node=darwin-x64 bun=darwin-x64 deno=darwin-x64 ;;
  'Darwin arm64') node=bin-darwin-arm64 bun=darwin-aarch64 deno=darwin-arm64 ;;
  *) echo "No runtimes are listed for $(uname -sm)" >&2 && exit 1 ;;
esac

mkdir -p .runtimes
cat >.runtimes/package.json <<JSON
{
  "private": true,
  "dependencies": {
    "node22-0": "npm:node-$node@$NODE_22_0",
    "node22": "npm:node-$node@$NODE_22",
    "node24": "npm:node-$node@$NODE_24",
    "bun": "npm:@oven/bun-$bun@$BUN",
    "deno": "npm:@deno/$deno@$DENO"
  }
}
JSON
npm install --prefix .runtimes --ignore-scripts --no-bin-links --no-package-lock --no-audit --no-fund

cd .runtimes
ln -sf node_modules/node22-0/bin/node node22.0
ln -sf node_modules/node22/bin/node node22
ln -sf node_modules/node24/bin/node node24
ln -sf node_modules/bun/bin/bun bun
ln -sf node_modules/deno/deno deno
for runtime in node22.0 node22 node24 bun deno; do
  chmod +x "$runtime"
  echo "$runtime: $("./$runtime" --version | sed -n 1p)"
done
