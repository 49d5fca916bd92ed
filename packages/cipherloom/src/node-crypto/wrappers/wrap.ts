// A wrapper calls Node's own function wherever Node can do the job, so that all that works today stays as it is.
// The wrappers are small and load at once. What they fall back on is in ../substitutes, which the preload loads late.
import crypto from 'node:crypto';
import type * as Substitutes from '../substitutes/index.ts';

// biome-ignore lint/suspicious/noExplicitAny: a wrapper passes on whatever it is given, for Node to check
export type NodeFunction = (this: any, ...args: any[]) => any;

export type Wrappers<Name extends string> = Record<Name, NodeFunction>;

export interface Host {
  substitutes(): typeof Substitutes;
  /** Is told of each use of a weak algorithm, and of the wrapper that the program called. */
  report?(algorithm: string, wrapper: NodeFunction): void;
}

/** Leads from a wrapper to Node's function, so that our OpenSSL provider offers only what OpenSSL really has. */
const ORIGINAL = Symbol.for('cipherloom.original');

export function standIn(original: NodeFunction, wrapper: NodeFunction): NodeFunction {
  return Object.defineProperties(wrapper, {
    name: { value: original.name },
    length: { value: original.length },
    [ORIGINAL]: { value: Reflect.get(original, ORIGINAL) ?? original },
  });
}

/** Asked at each call, since a program can switch FIPS mode on at any time. */
export const mayAdd = (): boolean => !crypto.getFips();

export const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException | undefined)?.code ?? '';

export const listingAlso = (list: () => string[], added: readonly string[]): NodeFunction =>
  standIn(list, () => (mayAdd() ? [...new Set([...list(), ...added])].sort() : list()));
