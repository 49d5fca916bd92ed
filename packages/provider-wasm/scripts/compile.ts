// Compiles each kernel in assembly/kernels, joined to modes.ts, into src/binaries.generated.ts.
// Runs in the package's folder.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import asc from 'assemblyscript/asc';
import { expanded } from './expand.ts';

const FLAGS = [
  ...['--enable', 'simd', '--runtime', 'stub', '--noAssert', '--optimizeLevel', '2', '--shrinkLevel', '0'],
  ...['--initialMemory', '1', '--maximumMemory', '1'],
  // This warning is about 64-bit addresses, which the kernels do not use.
  ...['--disableWarning', '201'],
];

/** TypeScript's tools refuse a decorator on a function, so the sources say by its name which ones to inline. */
const markInline = (source: string): string => source.replace(/^(export )?function (?!run)/gm, '@inline $&');

function readSource(file: string, kernel: string): string | null {
  if (basename(file) === 'kernel.ts') return `export * from './kernels/${kernel}';`;
  const source = expanded[basename(file)]?.join('\n') ?? (existsSync(file) ? readFileSync(file, 'utf8') : null);
  return source && markInline(source);
}

async function compile(kernel: string): Promise<Uint8Array> {
  let binary: Uint8Array | undefined;
  const { error, stderr } = await asc.main(['assembly/modes.ts', '--outFile', 'kernel.wasm', ...FLAGS], {
    readFile: (file) => readSource(file, kernel),
    writeFile(_name, contents) {
      binary = contents as Uint8Array;
    },
    listFiles: () => [],
  });
  if (error || !binary || stderr.toString()) throw new Error(`Kernel ${kernel}: ${stderr.toString() || error}`);
  return binary;
}

const lines: string[] = [];
for (const file of readdirSync('assembly/kernels')) {
  const kernel = basename(file, '.ts');
  const base64 = Buffer.from(await compile(kernel)).toString('base64');
  lines.push(`export const ${kernel.replace('-', '')}: string = '${base64}';\n`);
}
writeFileSync('src/binaries.generated.ts', lines.join(''));
