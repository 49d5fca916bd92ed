// Node fixes the named exports of node:crypto when it first loads it, so from Node 22 on `import { createCipher }` is a
// syntax error whatever we patch. A file that mentions a removed name gets a module that has them too.
import { readFileSync } from 'node:fs';
import Module from 'node:module';

interface ResolveContext {
  readonly conditions: Iterable<string>;
  readonly parentURL?: string;
}

type Resolve = (specifier: string, context: ResolveContext) => { url: string; shortCircuit?: boolean };

const WITH_REMOVED_NAMES = `data:text/javascript,${encodeURIComponent(`
import crypto from 'node:crypto';
export * from 'node:crypto';
export const { createCipher, createDecipher, Cipher, Decipher } = crypto;
export default crypto;`)}`;

function mayNeedRemovedNames({ conditions, parentURL = '' }: ResolveContext): boolean {
  if (parentURL === WITH_REMOVED_NAMES || ![...conditions].includes('import')) return false;
  try {
    return /\b(create)?(Cipher|Decipher)\b/.test(readFileSync(new URL(parentURL), 'latin1'));
  } catch {
    // Code from `--eval` or a loader has no file to look at.
    return true;
  }
}

export function restoreRemovedImports(): void {
  // From Node 22.15 on. The older `register` starts a thread, which takes far longer than a preload may.
  const { registerHooks } = Module as { registerHooks?(hooks: object): unknown };
  registerHooks?.({
    resolve: (specifier: string, context: ResolveContext, next: Resolve): ReturnType<Resolve> =>
      (specifier === 'crypto' || specifier === 'node:crypto') && mayNeedRemovedNames(context)
        ? { url: WITH_REMOVED_NAMES, shortCircuit: true }
        : next(specifier, context),
  });
}
