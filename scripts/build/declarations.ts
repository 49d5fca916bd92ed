// The types of a library, once for ES modules and once for CommonJS.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isolatedDeclarationSync } from 'rolldown/experimental';
import { relativeImport, write } from './output.ts';
import type { Sources } from './sources.ts';

const FLAVOURS = [
  { folder: 'esm', imported: 'js', declared: 'd.ts' },
  { folder: 'cjs', imported: 'cjs', declared: 'd.cts' },
];

/** `Uint8Array<ArrayBuffer>`, in a spelling that TypeScript before 5.7 can read too. */
export const PORTABLE_BYTES = 'ReturnType<typeof Uint8Array.of>';

const SPECIFIER = /(?<=\bfrom "|\bimport\("|^import ")[^"]+(?=")/gm;

function declare(file: string): string {
  const { code, errors } = isolatedDeclarationSync(file, readFileSync(file, 'utf8'));
  if (errors.length > 0) throw new Error(errors.map(({ message, codeframe }) => codeframe ?? message).join('\n'));
  return code
    .replaceAll('Uint8Array<ArrayBuffer>', PORTABLE_BYTES)
    .replace(/^.*\bUint8Array</gm, '// @ts-ignore Before TypeScript 5.7, Uint8Array takes no type argument.\n$&');
}

/** Writes only the declarations that an entry point leads to. */
export function buildDeclarations(sources: Sources, dist: string): void {
  const pathOf = (file: string, extension: string): string => `types/${sources.nameOf(file)}.${extension}`;
  const sourceOf = (specifier: string, importer: string): string | undefined =>
    specifier.startsWith('.') ? join(dirname(importer), specifier) : sources.resolve(specifier, importer, 'default');

  const reached = new Set(sources.entries.values());
  const withDefault = new Set<string>();
  for (const file of reached) {
    const code = declare(file);
    if (/^export default |^export \{.*\bdefault\b/m.test(code)) withDefault.add(file);
    for (const { imported, declared } of FLAVOURS) {
      const path = pathOf(file, declared);
      const linked = code.replace(SPECIFIER, (specifier) => {
        const source = sourceOf(specifier, file);
        if (!source) return specifier;
        reached.add(source);
        return relativeImport(path, pathOf(source, imported));
      });
      write(join(dist, path), linked);
    }
  }

  for (const [entry, file] of sources.entries) {
    for (const { folder, imported, declared } of FLAVOURS) {
      const path = `${folder}/${entry}.${declared}`;
      const target = relativeImport(path, pathOf(file, imported));
      const exportsDefault = withDefault.has(file) ? `export { default } from "${target}";\n` : '';
      write(join(dist, path), `export * from "${target}";\n${exportsDefault}`);
    }
  }
}
