import type { Spec } from 'cipherloom/core';
import { UsageError } from './errors.ts';

/** A cipher on the command line: a name, or a spec object as JSON. */
export function parseSpec(text: string): Spec {
  if (!/^\s*[{[]/.test(text)) return text;
  try {
    return JSON.parse(text);
  } catch {
    throw new UsageError(
      'The spec is not valid JSON',
      `Quote it so that the shell keeps the double quotes: '{"cipher":"Twofish","mode":"CBC"}'`,
    );
  }
}
