import { describe, expect, it } from 'vitest';
import { checkKeys, equalBytes } from '../src/bytes.ts';

const [one, other] = [Uint8Array.of(1, 2, 3), Uint8Array.of(1, 2, 4)];

describe('equalBytes', () => {
  it.each([
    ['bytes', (bytes) => bytes],
    ['Buffers', Buffer.from],
    ['arrays of numbers', Array.from],
    ['other arrays of integers', (bytes) => Int32Array.from(bytes)],
  ])('compares %s', (_kind, from) => {
    expect(equalBytes(from(one), one.slice())).toBe(true);
    expect(equalBytes(from(one), from(other))).toBe(false);
    expect(equalBytes(from(one), from(one.subarray(0, 2)))).toBe(false);
  });

  it.each([
    ['text', 'abc', 'abd'],
    ['ArrayBuffers', one.buffer, other.buffer],
    ['DataViews', new DataView(one.buffer), new DataView(other.buffer)],
    ['promises', Promise.resolve(one), Promise.resolve(other)],
    ['arrays of text', ['a'], ['b']],
    ['numbers', 1, 2],
    ['missing values', undefined, null],
  ])('refuses %s, which it cannot tell apart', (_kind, a, b) => {
    const refusal = expect.objectContaining({ code: 'INVALID_INPUT' });
    expect(() => equalBytes(a, b)).toThrow(refusal);
    expect(() => equalBytes(a, one)).toThrow(refusal);
    expect(() => equalBytes(one, b)).toThrow(refusal);
  });
});

it('does not take binary data for empty options', () => {
  for (const value of [one, one.buffer, new DataView(one.buffer), new SharedArrayBuffer(1)]) {
    expect(() => checkKeys(value, ['aad'], 'the options')).toThrow('must be an object such as { aad }');
  }
});
