import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as typage from 'age-encryption';
import fc from 'fast-check';
import { afterAll, describe, expect, it } from 'vitest';
import { seededBytes } from '../../../test/support/bytes.ts';
import { describeWith, tool } from '../../../test/support/outside.ts';
import { ageRecipients, decrypt, decryptStream, encrypt, encryptStream } from '../src/index.ts';
import { asMe, CHUNK, drain, identity, loom, recipient, reusing, SIZES, same, text, toMe } from './age-support.ts';

describeWith([tool('age', 'age', '--version'), tool('script', 'script', '--version')], 'Go age', () => {
  const cwd = mkdtempSync(join(tmpdir(), 'cipherloom-age-'));
  afterAll(() => rmSync(cwd, { recursive: true }));
  writeFileSync(join(cwd, 'key'), `${identity}\n`);
  const goAge = (args, input) => execFileSync('age', args, { cwd, input });
  // It reads a passphrase only from a terminal.
  const onTerminal = (command, input) => execFileSync('script', ['-qec', command, '/dev/null'], { cwd, input });

  it.each(SIZES.flatMap((size) => [false, true].map((armor) => ({ size, armor }))))(
    'and we open each other’s files of $size bytes, armor $armor',
    async ({ size, armor }) => {
      const data = seededBytes(size);
      expect(same(goAge(['-d', '-i', 'key'], await encrypt(data, { ...toMe, armor })), data)).toBe(true);
      expect(same(await decrypt(goAge(['-r', recipient, ...(armor ? ['-a'] : [])], data), asMe), data)).toBe(true);
    },
  );

  it('and we open each other’s files under a passphrase', async () => {
    const password = 'pässwörd 密码';
    const data = seededBytes(CHUNK + 1);
    writeFileSync(join(cwd, 'ours.age'), await encrypt(data, { loom, password, workFactor: 15 }));
    onTerminal('age -d -o plain ours.age', `${password}\n`);
    expect(same(readFileSync(join(cwd, 'plain')), data)).toBe(true);
    onTerminal('age -p -o theirs.age plain', `${password}\n${password}\n`);
    expect(same(await decrypt(readFileSync(join(cwd, 'theirs.age')), { loom, password }), data)).toBe(true);
  }, 30_000);

  it('writes identity files that we read', async () => {
    const file = execFileSync('age-keygen', { stdio: 'pipe' });
    expect(await ageRecipients(file)).toEqual([/public key: (\S+)/.exec(text(file))[1]]);
  });
});

describe('age', () => {
  it('is the default, with a work factor of 18', async () => {
    expect(text(await encrypt('x', { loom, password: 'p' }))).toMatch(/^age-encryption.org\/v1\n-> scrypt \S{22} 18\n/);
  }, 30_000);

  it('counts past 256 chunks, and takes post-quantum keys, as age-encryption does', async () => {
    const hybrid = await typage.generateHybridIdentity();
    const data = new Uint8Array(257 * CHUNK + 5);
    const theirs = new typage.Decrypter();
    theirs.addIdentity(hybrid);
    const file = await encrypt(data, { loom, recipients: await ageRecipients(hybrid) });
    expect(same(await theirs.decrypt(file), data)).toBe(true);
  }, 30_000);

  it('armors as age-encryption does, at every length of the last line', async () => {
    for (let size = 0; size < 49; size++) {
      const armored = text(await encrypt(seededBytes(size), { ...toMe, armor: true }));
      expect(typage.armor.encode(typage.armor.decode(armored))).toBe(armored);
      expect(await decrypt(armored, asMe)).toEqual(seededBytes(size));
    }
  });

  it('streams however the input is cut', async () => {
    const cut = fc.oneof(fc.integer({ min: 50, max: 200_000 }), fc.constantFrom(CHUNK, CHUNK + 16, 2 * CHUNK));
    const property = fc.asyncProperty(fc.constantFrom(...SIZES), cut, cut, fc.boolean(), async (size, a, b, armor) => {
      const data = seededBytes(size);
      const { output: file } = await drain(encryptStream(reusing(data, a), { ...toMe, armor }));
      const { output, error } = await drain(decryptStream(reusing(file, b), asMe));
      expect(error).toBeUndefined();
      expect(same(output, data)).toBe(true);
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });
});
