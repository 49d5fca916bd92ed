// The AssemblyScript files of each kernel, as the compiler is to see them.
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expanded } from './expand.ts';

export interface KernelSources {
  readonly name: string;
  readonly entry: string;
  /** The text of every file that the entry imports, directly or not, by path. */
  readonly files: ReadonlyMap<string, string>;
}

/** Each cipher in `folder` is compiled with `entry`, in the place of the declarations that `contract` names. */
const FAMILIES = [
  { folder: 'kernels', entry: 'assembly/modes.ts', contract: 'assembly/kernel.ts' },
  { folder: 'streams', entry: 'assembly/stream-modes.ts', contract: 'assembly/stream.ts' },
];

/** TypeScript's tools refuse a decorator on a function, so the sources say by its name which ones to inline. */
const markInline = (source: string): string => source.replace(/^(export )?function (?!run)/gm, '@inline $&');

function collect(entry: string, contract?: string, cipher?: string): Map<string, string> {
  const files = new Map<string, string>();
  const paths = new Set([entry]);
  for (const path of paths) {
    const source =
      path === contract
        ? `export * from '${cipher}';`
        : (expanded[posix.basename(path)]?.join('\n') ?? readFileSync(path, 'utf8'));
    files.set(path, markInline(source));
    for (const [, imported] of source.matchAll(/ from '(\.[^']+)'/g)) {
      paths.add(posix.join(posix.dirname(path), `${imported}.ts`));
    }
  }
  return files;
}

const familyMembers = FAMILIES.flatMap(({ folder, entry, contract }) =>
  readdirSync(`assembly/${folder}`).map((file) => {
    const name = posix.basename(file, '.ts');
    return { name, entry, files: collect(entry, contract, `./${folder}/${name}`) };
  }),
);

export const kernelSources: readonly KernelSources[] = [
  ...familyMembers,
  { name: 'rc4', entry: 'assembly/rc4.ts', files: collect('assembly/rc4.ts') },
];
