import { execFileSync } from 'node:child_process';
import { createCipheriv, createHash, createHmac, pbkdf2Sync, scryptSync } from 'node:crypto';
import CryptoJS from 'crypto-js';
import { describe, expect, it } from 'vitest';
import { ROOT } from '../../../scripts/workspaces.ts';
import { seededBytes, utf8 } from '../../../test/support/bytes.ts';
import { decrypt, identify, parseRecipe } from '../src/index.ts';
import { calibrationCase } from './calibration.ts';
import { bestFor, HIGH, PROSE, password } from './identify-support.ts';
import { loom } from './support.ts';

const bytes = (length, seed) => Buffer.from(seededBytes(length, seed));
const [iv, nonce, salt, key] = [bytes(16, 1), bytes(12, 2), bytes(16, 3), bytes(32, 4)];
const digest = (name, data, as?) => Buffer.from(createHash(name).update(data).digest(as));
const sha = digest('sha256', password);
const b64 = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part))).toString('base64');
const hex = (part) => part.toString('hex');

function seal(name, cipherKey, cipherIv, text = PROSE) {
  const cipher = createCipheriv(name, cipherKey, cipherIv);
  const ciphertext = Buffer.concat([cipher.update(text), cipher.final()]);
  return Object.assign(ciphertext, { tag: /gcm|poly/.test(name) && cipher.getAuthTag() });
}

const cbc = seal('aes-256-cbc', sha, iv);
const gcm = seal('aes-256-gcm', sha, nonce);
const salted = seal('aes-256-gcm', pbkdf2Sync(password, salt, 1000, 32, 'sha512'), nonce);
const fromCryptoJs = CryptoJS.AES.encrypt(PROSE, password);

describe("a program's own construction", () => {
  it.each([
    ['a version and dots', `v1.${nonce.toString('base64url')}.${Buffer.concat([gcm, gcm.tag]).toString('base64url')}`],
    ['upper-case hex and a bar', `${hex(cbc)}|${hex(iv)}`.toUpperCase()],
    ['a dash', `${hex(iv)}-${hex(cbc)}`],
    ['two lines', `${b64(iv)}\r\n${b64(cbc)}\r\n`],
    ['base64 parts that touch', b64(iv) + b64(cbc)],
    ['a raw IV, then base64, in base64', b64(iv, b64(cbc))],
    ['URL-escaped parts', encodeURIComponent(`${b64(nonce)}:${b64(gcm.tag)}:${b64(gcm)}`)],
    ['JSON in base64', b64(JSON.stringify({ v: 2, n: hex(nonce), authTag: b64(gcm.tag), body: b64(gcm) }))],
    ['a count in the message', `pbkdf2$1000$${hex(salt)}$${hex(nonce)}$${hex(salted)}$${hex(salted.tag)}`],
    ['the IV last', b64(cbc, iv)],
    ['scrypt', `${hex(iv)}:${hex(seal('aes-192-cbc', scryptSync(password, 'salt', 24), iv))}`],
    ['an IV hashed from the password', b64(seal('aes-256-cbc', sha, digest('md5', password)))],
    ["old Ruby's IV", b64(seal('aes-256-cbc', sha, utf8('OpenSSL for Ruby')))],
    ['crypto-js in base64 again', b64(fromCryptoJs.toString())],
    ['crypto-js in a URL', encodeURIComponent(fromCryptoJs.toString())],
    [
      "crypto-js's JSON",
      JSON.stringify({
        ct: fromCryptoJs.ciphertext.toString(CryptoJS.enc.Base64),
        iv: `${fromCryptoJs.iv}`,
        s: `${fromCryptoJs.salt}`,
      }),
    ],
  ])('is found with %s', async (_, message) => {
    const best = await bestFor(message, utf8(PROSE));
    expect(best.exact).toBe(true);
    expect(parseRecipe(best.recipe)).toEqual(best.recipe);
    expect(JSON.stringify(best)).not.toContain(password);
  });

  it('has its MAC checked where the key is known, and otherwise says that it is skipped', async () => {
    const withMac = (macKey) =>
      `${hex(iv)}:${hex(cbc)}:${createHmac('sha256', macKey).update(iv).update(cbc).digest('hex')}`;
    expect(await bestFor(withMac(sha), utf8(PROSE))).toMatchObject({ exact: true, recipe: { macKeyFrom: 'key' } });
    expect(await bestFor(withMac(key), utf8(PROSE))).toMatchObject({
      exact: true,
      said: expect.stringContaining('skips'),
    });
  });

  it('shows its layout without a password', async () => {
    const [{ recipe }] = await identify(`${hex(iv)}:${hex(cbc)}`, { loom });
    expect(recipe).toMatchObject({ format: 'custom', layout: 'hex(iv):hex(ciphertext)' });
    expect((await identify(b64(b64(cbc)), { loom }))[0].recipe.layout).toBe('base64(base64(ciphertext))');
  });

  it('is not named after a tool that did not write it', async () => {
    const secret = 'sixteen byte key';
    const fromNode = b64(seal('aes-128-cbc', utf8(secret), iv));
    expect((await bestFor(fromNode, utf8(PROSE), { password: secret, iv })).recipe.format).toBe('custom');
    const singleDes = b64(seal('des-ede3', utf8('eight by'.repeat(3)), null));
    const { recipe, exact } = await bestFor(singleDes, utf8(PROSE), { password: 'eight by' });
    expect([exact, recipe.cipher]).toEqual([true, expect.stringMatching(/^des(-ecb)?$/i)]);
  });
});

describe('a pasted key and IV', () => {
  const message = b64(seal('aes-256-cbc', key, iv));
  const zeros = b64(seal('aes-128-cbc', utf8('sixteen byte key'), utf8('0'.repeat(16)), 'ttsrtiat'));

  it.each([
    [hex(key), b64(iv)],
    [b64(key), `0x${hex(iv)}`],
    [key.toString('base64url'), `{ ${[...new Int8Array(iv)].join(', ')} }`],
  ])('are read in each way that fits: %#', async (pasted, pastedIv) => {
    const best = await bestFor(message, utf8(PROSE), { password: pasted, iv: pastedIv });
    expect(best).toMatchObject({ exact: true, confidence: expect.closeTo(1, 1) });
  });

  it('may be text that looks like hex', async () => {
    const best = await bestFor(zeros, utf8('ttsrtiat'), { password: 'sixteen byte key', iv: '0'.repeat(16) });
    expect(best).toMatchObject({ exact: true, confidence: expect.closeTo(1, 1) });
  });

  it('keep the key out of the recipe when it is the IV too', async () => {
    const secret = 'sixteen byte key';
    const best = await bestFor(b64(seal('aes-128-cbc', utf8(secret), utf8(secret))), utf8(PROSE), {
      password: secret,
      iv: secret,
    });
    expect(best.exact).toBe(true);
    expect(JSON.stringify(best.recipe)).not.toMatch(/sixteen|7369787465656e/);
  });

  it.each([[{ iv: hex(iv) }], [{ salt: 'pepper' }], [{ iterations: 77 }]])(
    'are never dropped in silence: %j',
    async (given) => {
      const best = await bestFor(b64(seal('aes-256-ecb', sha, null)), utf8(PROSE), given);
      expect(best).toMatchObject({
        exact: true,
        ignored: Object.keys(given),
        said: expect.stringContaining('does not use'),
      });
      expect(best.confidence).toBeLessThan(HIGH);
    },
  );
});

it('is exact whenever it is confident, with a right, wrong or missing IV', async () => {
  let confident = 0;
  // 80 is CFB, whose last block alone also opens as CTR.
  for (const seed of [80, ...Array.from({ length: 12 }, (_, at) => at)]) {
    const { message, plaintext, how, ...known } = calibrationCase(seed);
    const best = await bestFor(message, plaintext, { password: known.password, iv: known.iv, maxIterations: 1 });
    if (best.confidence >= HIGH) confident++;
    expect(best.exact || !(best.confidence >= HIGH), how).toBe(true);
  }
  expect(confident).toBeGreaterThan(1);
});

it('settles with other values what one short value cannot', async () => {
  const [first, ...others] = ['Ada', 'Bob', 'Eve', 'Kim', 'Lee', 'Max', 'Ned', 'Zoe', 'Ian', 'Joy'].map((name, row) => {
    const rowIv = bytes(16, row);
    return `${hex(rowIv)}:${hex(seal('aes-256-ctr', sha, rowIv, name))}`;
  });
  const [alone] = await identify(first, { password, maxIterations: 1, loom });
  expect(alone?.confidence ?? 0).toBeLessThan(0.5);
  const [best] = await identify(first, { password, others, maxIterations: 1, loom });
  expect(best.confidence).toBeGreaterThanOrEqual(HIGH);
  expect(await decrypt(others[0], { ...best.recipe, password, loom })).toEqual(utf8('Bob'));
  const wrong = await identify(first, { password: 'another', others, maxIterations: 1, loom });
  expect(wrong.filter(({ confidence }) => confidence >= 0.5)).toEqual([]);
});

it('reports progress, and stops when its signal aborts', async () => {
  const controller = new AbortController();
  const fractions = [];
  const onProgress = ({ fraction }) => fractions.push(fraction) === 3 && controller.abort(new Error('enough'));
  const search = identify(bytes(64, 9), { password, signal: controller.signal, onProgress, loom });
  await expect(search).rejects.toThrow('enough');
  expect(fractions).toEqual(fractions.toSorted());
  expect(fractions[2]).toBeLessThan(1);
  await expect(identify(bytes(64, 9), { password, signal: controller.signal, loom })).rejects.toThrow('enough');
});

it('has types that take widened options and still check literals', () => {
  const flags = '--noEmit --ignoreConfig --strict --skipLibCheck --module nodenext --target es2022'.split(' ');
  const check = () => execFileSync('npx', ['tsc', ...flags, 'packages/formats/test/data/call-types.ts'], { cwd: ROOT });
  expect(check).not.toThrow();
});
