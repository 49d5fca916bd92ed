import { isBytes } from './checks.ts';

/** Copies the bytes, lists and plain objects in options, so that the caller may wipe its own. `loom` stays itself. */
export function snapshot<Value>(value: Value, depth = 4): Value {
  if (isBytes(value)) return new Uint8Array(value) as Value;
  if (depth === 0 || typeof value !== 'object' || !value) return value;
  if (Array.isArray(value)) return value.map((item) => snapshot(item, depth - 1)) as Value;
  if (value.constructor && value.constructor.name !== 'Object') return value;
  const copy = ([name, item]: [string, unknown]) => [name, name === 'loom' ? item : snapshot(item, depth - 1)];
  return Object.fromEntries(Object.entries(value).map(copy));
}
