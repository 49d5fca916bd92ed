import type { Disposes } from './cipher.ts';

/** What esbuild and Babel compile `using` to look for, in a runtime that lacks the symbol. */
const FALLBACK = Symbol.for('Symbol.dispose');

/** Lets `using` destroy the object. The symbol is read each time, since a polyfill may load after this module. */
export function disposable<Keyed extends { destroy(): void }>(keyed: Keyed): Keyed & Disposes {
  const { dispose = FALLBACK } = Symbol as { dispose?: symbol };
  (keyed as Record<symbol, unknown>)[dispose] = () => keyed.destroy();
  return keyed as Keyed & Disposes;
}
