// Compiles the kernels into src/binaries.generated.ts. Runs in the package's folder.
// A module is cached under the hash of its inputs. KERNEL_CACHE names a folder for several checkouts to share.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { type KernelSources, kernelSources } from './sources.ts';

const OUTPUT = 'src/binaries.generated.ts';
const CACHE = process.env.KERNEL_CACHE ?? '.build/kernels';
const COMPILER_VERSION: string = createRequire(import.meta.url)('assemblyscript/package.json').version;

const FLAGS = [
  ...['--enable', 'simd', '--runtime', 'stub', '--noAssert', '--optimizeLevel', '2', '--shrinkLevel', '0'],
  ...['--initialMemory', '1', '--maximumMemory', '1'],
  // This warning is about 64-bit addresses, which the kernels do not use.
  ...['--disableWarning', '201'],
  // This one is about passing vectors to JavaScript. They pass only between a kernel's own files.
  ...['--disableWarning', '112'],
];

async function compile({ name, entry, files }: KernelSources): Promise<Uint8Array> {
  // Loading the compiler takes longer than all the rest of a run that finds every module cached.
  const { default: asc } = await import('assemblyscript/asc');
  let binary: Uint8Array | undefined;
  const { error, stderr } = await asc.main([entry, '--outFile', 'kernel.wasm', ...FLAGS], {
    readFile: (file) => files.get(file) ?? null,
    writeFile(_name, contents) {
      binary = contents as Uint8Array;
    },
    listFiles: () => [],
  });
  if (error || !binary || stderr.toString()) throw new Error(`Kernel ${name}: ${stderr.toString() || error}`);
  return binary;
}

async function base64Of(kernel: KernelSources): Promise<string> {
  const inputs = JSON.stringify([COMPILER_VERSION, FLAGS, [...kernel.files]]);
  const path = join(CACHE, `${kernel.name}-${createHash('sha256').update(inputs).digest('hex')}.wasm`);
  if (!existsSync(path)) {
    // Another build must never find half a file.
    const partial = `${path}.${process.pid}`;
    writeFileSync(partial, await compile(kernel));
    renameSync(partial, path);
  }
  return readFileSync(path, 'base64');
}

mkdirSync(CACHE, { recursive: true });
let text = '';
for (const kernel of kernelSources) {
  text += `export const ${kernel.name.replace('-', '')}: string = '${await base64Of(kernel)}';\n`;
}
if (!existsSync(OUTPUT) || readFileSync(OUTPUT, 'utf8') !== text) writeFileSync(OUTPUT, text);
