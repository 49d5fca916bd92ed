// Resolving a spec and choosing its provider cost more than a short message does, so both are remembered.
import { isBytes } from './checks.ts';
import type { Spec } from './cipher.ts';
import { SPEC_KEYS } from './request.ts';

const MAX_ENTRIES = 256;

const COUNTER_KEYS = ['endian', 'width', 'preIncrement'];

function identifyValue(value: unknown): string | undefined {
  if (value === undefined) return '';
  if (typeof value === 'number' || typeof value === 'boolean') return `${value}`;
  // The length keeps a comma in the text from passing for a separator.
  return typeof value === 'string' ? `${value.length}:${value}` : undefined;
}

/**
 * A text that only equal options share. It is undefined for whatever the text would not capture, an unknown key
 * included, so that a remembered answer never makes a wrong spec valid.
 */
function identify(options: unknown, keys: readonly string[]): string | undefined {
  if (typeof options !== 'object' || !options || Array.isArray(options) || isBytes(options)) return undefined;
  const values = options as Record<string, unknown>;
  for (const key in values) if (!keys.includes(key)) return undefined;
  let id = '{';
  for (const key of keys) {
    const value = values[key];
    const part = key === 'counter' && value !== undefined ? identify(value, COUNTER_KEYS) : identifyValue(value);
    if (part === undefined) return undefined;
    id += `${part},`;
  }
  return id;
}

export interface SpecCache<Value> {
  /** What `compute` gave for an equal spec before, or else what it gives now. */
  get(spec: Spec, compute: (spec: Spec) => Value): Value;
  clear(): void;
}

export function createSpecCache<Value>(): SpecCache<Value> {
  const byName = new Map<string, Value>();
  const byFields = new Map<string, Value>();
  return {
    get(spec, compute) {
      const [entries, id] = typeof spec === 'string' ? [byName, spec] : [byFields, identify(spec, SPEC_KEYS)];
      if (id === undefined) return compute(spec);
      const known = entries.get(id);
      if (known) return known;
      const value = compute(spec);
      if (entries.size >= MAX_ENTRIES) entries.clear();
      entries.set(id, value);
      return value;
    },
    clear() {
      byName.clear();
      byFields.clear();
    },
  };
}
