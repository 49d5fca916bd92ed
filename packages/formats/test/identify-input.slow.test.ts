import { CipherloomError } from '@cipherloom/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { seededBytes, utf8 } from '../../../test/support/bytes.ts';
import { identify, parseRecipe } from '../src/index.ts';
import { bestFor, HIGH, PLAINTEXTS, PROSE, password, seal } from './identify-support.ts';
import { failure, knownCases, loom } from './support.ts';

const wrapped = (text, width, end) => text.replace(new RegExp(`.{1,${width}}`, 'g'), `$&${end}`);
const base64 = (bytes) => Buffer.from(bytes).toString('base64');

const SAVED_AS = {
  binary: (bytes) => bytes,
  'one line of base64': (bytes) => utf8(base64(bytes)),
  'quoted base64url': (bytes) => utf8(`"${Buffer.from(bytes).toString('base64url')}"\n`),
  'base64 in 64 columns': (bytes) => utf8(wrapped(base64(bytes), 64, '\n')),
  'base64 in 70 columns, with BOM and CRLF': (bytes) => utf8(`\ufeff\r\n${wrapped(base64(bytes), 70, '\r\n')}\r\n`),
  'base64 in UTF-16': (bytes) => Buffer.from(`\ufeff${wrapped(base64(bytes), 76, '\r\n')}`, 'utf16le'),
  'hex in 60 columns': (bytes) => utf8(wrapped(Buffer.from(bytes).toString('hex'), 60, '\n')),
  'hex with colons': (bytes) =>
    utf8(
      Buffer.from(bytes)
        .toString('hex')
        .replace(/..(?!$)/g, '$&:'),
    ),
};

function metered(bytes, most = Number.POSITIVE_INFINITY) {
  const source = {
    size: bytes.length,
    total: 0,
    async read(offset, length) {
      const part = bytes.subarray(offset, offset + Math.min(length, most));
      source.total += part.length;
      return part;
    },
  };
  return source;
}

describe('a large input', async () => {
  const plaintext = utf8(PROSE.repeat(9001));
  const file = await seal(plaintext, { format: 'openssl', cipher: 'des-ede3-cbc', digest: 'md5' });
  const padding = `pkcs7 padding of ${8 - (plaintext.length % 8)} bytes`;

  async function check(source) {
    const [best] = await identify(source, { password, loom });
    expect(best.recipe).toMatchObject({ cipher: 'des-ede3-cbc', digest: 'md5' });
    expect(best.reasons.join(' ')).toContain(padding);
    const [{ reasons }] = await identify(source, { loom });
    expect(reasons[0]).toContain(`${file.length.toLocaleString('en-US')} bytes`);
  }

  it.each(Object.entries(SAVED_AS))('is read only at its ends as %s', async (_, save) => {
    const source = metered(save(file), 5000);
    await check(source);
    expect(source.total / 2).toBeLessThan(70_000);
  });

  it('is read through when its lines are uneven', async () => {
    const text = base64(file);
    await check(metered(utf8(wrapped(text.slice(0, 400_004), 64, '\n') + wrapped(text.slice(400_004), 76, '\n'))));
  });

  it('may be a Blob', () => check(new Blob([file])));

  it.each([
    [{ format: 'openssl', cipher: 'aes-256-ofb' }, true],
    // Its padding is out of reach.
    [{ format: 'crypt-cbc', chainMode: 'pcbc' }, false],
  ])('needs only its start in %j', async (recipe, sure) => {
    const best = await bestFor(await seal(plaintext, recipe), plaintext);
    expect(best.exact).toBe(true);
    expect(best.confidence >= HIGH).toBe(sure);
  });

  it('is not read past the first chunks of age', async () => {
    const source = metered(await seal(seededBytes(2_000_000), { workFactor: 2 }));
    expect(await identify(source, { password, loom })).toMatchObject([{ confidence: 1 }]);
    expect(source.total).toBeLessThan(500_000);
  });
});

describe('a small input', () => {
  it.each(Object.entries(SAVED_AS))('gives one answer as %s', async (_, save) => {
    const file = await seal(PLAINTEXTS.json, { format: 'openssl' });
    expect(await identify(save(file), { password, loom })).toEqual(await identify(file, { password, loom }));
  });

  it('gets its encoding into the recipe where it has two readings', async () => {
    const recipe = { format: 'mcrypt', cipher: 'des', mode: 'ecb', encoding: 'hex' };
    const best = await bestFor(await seal('admin', recipe), utf8('admin'), { iterations: 1 });
    expect(best).toMatchObject({ exact: true, recipe: { encoding: 'hex' } });
  });
});

describe('bad input', () => {
  it.each([[null], [42], [{ size: -1, read() {} }], [{ size: 9, read: () => new Uint8Array(0) }]])(
    'refuses %j',
    async (input) => {
      await expect(identify(input, { password, loom })).rejects.toMatchObject(failure('INVALID_INPUT'));
    },
  );

  it('treats binary that was read as text as decrypt does', async () => {
    const text = Buffer.from(await seal(PROSE, { format: 'openssl' })).toString('latin1');
    await expect(identify(text, { password, loom })).rejects.toMatchObject(
      failure('INVALID_INPUT', 'read or saved as text'),
    );
    expect((await bestFor(text, utf8(PROSE), { encoding: 'binary' })).exact).toBe(true);
  });

  it('yields only results or a CipherloomError', async () => {
    const damaged = fc
      .tuple(fc.constantFrom(...knownCases), fc.nat(200), fc.nat(40), fc.uint8Array({ maxLength: 6 }))
      .map(([{ file }, at, lost, added]) => Buffer.concat([file.subarray(0, at), added, file.subarray(at + lost)]));
    const headed = fc
      .tuple(
        fc.constantFrom('Salted__', 'RandomIV', 'age-encryption.org/v1\n', 'eyJhbGciOiJ9.', '{"iv":', ''),
        fc.string(),
      )
      .map((parts) => utf8(parts.join('')));
    const inputs = fc.oneof(damaged, headed, fc.uint8Array({ maxLength: 40 }), fc.string({ unit: 'binary' }));
    const bytes = (maxLength) => fc.uint8Array({ maxLength });
    const secrets = fc.oneof(
      { weight: 8, arbitrary: fc.constant({}) },
      fc.record({ password: bytes(70), iv: bytes(17), salt: bytes(9) }, { requiredKeys: ['password'] }),
      fc.record({ key: bytes(33), iv: bytes(17) }, { requiredKeys: ['key'] }),
    );
    const property = fc.asyncProperty(inputs, secrets, async (input, secret) => {
      const results = await identify(input, { ...secret, maxIterations: 1, loom }).catch((error) => {
        if (!(error instanceof CipherloomError)) throw error;
        return [];
      });
      for (const { recipe, confidence } of results) {
        expect(parseRecipe(recipe)).toEqual(recipe);
        expect(confidence >= 0 && confidence <= 1).toBe(true);
      }
    });
    await fc.assert(property, { seed: 5, numRuns: 200 });
  });
});
