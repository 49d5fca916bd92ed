// Whatever reaches a parser, out comes a result or a CipherloomError.
import { CipherloomError } from '@cipherloom/core';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { utf8 } from '../../../test/support/bytes.ts';
import { isOtherSerialized, unserializeString } from '../src/formats/laravel/serialized.ts';
import { inflate } from '../src/formats/rails/inflate.ts';
import { deserialize, readPayload } from '../src/formats/rails/payload.ts';
import { decrypt, encrypt, prepare } from '../src/index.ts';
import { frameworkCases } from './frameworks-support.ts';
import { loom } from './support.ts';

/** Resolves to whether it gave a result. */
async function survives(run) {
  try {
    await run();
    return true;
  } catch (error) {
    if (error instanceof CipherloomError) return false;
    throw error;
  }
}

const TOKENS = [
  '--',
  '%',
  '%2F',
  '=',
  '"',
  '{',
  '}',
  ':',
  ',',
  '\\',
  '\n',
  ';',
  ' ',
  '\0',
  'null',
  '[]',
  '0',
  'I"',
  '\x04',
];
const scrap = fc.oneof(fc.uint8Array({ maxLength: 3 }), fc.constantFrom(...TOKENS).map(utf8));
const damage = fc.tuple(
  fc.array(fc.tuple(fc.nat(), fc.nat(6), scrap), { maxLength: 3 }),
  fc.option(fc.nat(200), { freq: 2 }),
);

function damaged(file, [edits, cut]) {
  const bytes = [...file];
  for (const [at, removed, added] of edits) bytes.splice(at % (bytes.length + 1), removed, ...added);
  return Uint8Array.from(bytes.slice(0, cut ?? undefined));
}

const check = (numRuns, ...rest) => fc.assert(fc.asyncProperty(...rest), { seed: 1, numRuns });

it('reads damaged messages', async () => {
  // With one iteration no key is right, which parsing does not need.
  const readers = frameworkCases.map(({ file, options }) => {
    const isSlow = options.iterations || options.variant === 'active-record';
    return { file, format: options.format, prepared: prepare({ ...options, ...(isSlow && { iterations: 1 }) }) };
  });
  await check(
    1500,
    fc.constantFrom(...readers),
    damage,
    fc.boolean(),
    async ({ file, format, prepared }, changes, inside) => {
      const wrapping = inside && format === 'laravel' ? 'base64' : 'latin1';
      const inner = Buffer.from(Buffer.from(file).toString('latin1'), wrapping);
      await survives(() =>
        prepared.decrypt(Buffer.from(Buffer.from(damaged(inner, changes)).toString(wrapping), 'latin1')),
      );
    },
  );
});

it('reads damaged payloads, as a holder of the key could write them', async () => {
  const payloads = [
    '\x04\bI"\nhello\x06:\x06ET',
    '\x04\bI"\x01\x05hello\x06:\rencoding"\x0eShift_JIS',
    '\x04\b{\x06I"\v_rails\x06:\x06ET{\x07I"\tdata\x06;\0TI"\x06a\x06;\0TI"\bpur\x06;\0T0',
    `\x04\b${'{\x06'.repeat(90)}`,
    '{"_rails":{"message":"BAhJIgZhBjoGRVQ=","exp":null,"pur":"a"}}',
    '{"_rails":{"data":{"a":[1]},"exp":"2001-01-01","pur":"a"}}',
    's:5:"hello";',
    'x\x9cKLD\x02\0\x14\xe1\x03\xcb',
  ].map((text) => Buffer.from(text, 'latin1'));
  await check(3000, fc.constantFrom(...payloads), damage, async (payload, changes) => {
    const bytes = damaged(payload, changes);
    await survives(() => deserialize(readPayload(bytes).serialized));
    await survives(() => unserializeString(bytes) ?? isOtherSerialized(bytes));
    await survives(() => inflate(bytes));
  });
});

it('takes any layout, reads back what it writes with it, and reads that damaged', async () => {
  const wrappers = ['X', 'X', 'hex(X)', 'base64(X)', 'base64url(X)', 'url(X)', '{a: X}', "{a: base64(X), b: 'c'}"];
  const between = fc.constantFrom(' + ', ':', '--', "'ab'", ',', ')', '{', "'", '');
  const wrapped = (inner) =>
    fc.tuple(fc.constantFrom(...wrappers), inner).map(([wrapper, text]) => wrapper.replace('X', text));
  const three = fc.tuple(
    wrapped(fc.constant('iv')),
    between,
    wrapped(fc.constant('ciphertext')),
    between,
    wrapped(fc.constant('tag')),
  );
  let written = 0;
  await check(600, wrapped(three.map((items) => items.join(''))), damage, async (layout, changes) => {
    const options = { format: 'custom', cipher: 'aes-128-gcm', layout, key: new Uint8Array(16), loom };
    let message: Uint8Array;
    if (!(await survives(async () => (message = await encrypt('text', options))))) return;
    written++;
    expect(await decrypt(message, options), layout).toEqual(utf8('text'));
    await survives(() => decrypt(damaged(message, changes), options));
  });
  expect(written).toBeGreaterThan(50);
});
