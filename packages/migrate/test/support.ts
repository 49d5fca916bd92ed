import { createCipheriv, createHash } from 'node:crypto';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { createLoom, prepareJwe } from 'cipherloom';
import { onTestFinished } from 'vitest';
import { seededBytes } from '../../../test/support/bytes.ts';
import { newTally } from '../src/tables/options.ts';
import { rewrite } from '../src/tables/rewrite.ts';

export const marking = ({ text }) => (text ? { text: `<${text}>` } : 'empty');

/** Runs a table through `convert`, in chunks of `size` bytes. */
export async function run(input, options = {}, convert = marking, size = 1 << 20) {
  const bytes = Buffer.from(input);
  async function* chunks() {
    for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
  }
  const [parts, reports] = [[], []];
  const all = { columns: ['email'], report: (line) => reports.push(line), ...options };
  let error: Error | undefined;
  try {
    for await (const part of rewrite(chunks(), all, convert, newTally())) parts.push(part);
  } catch (thrown) {
    error = thrown;
  }
  const output = Buffer.concat(parts);
  return { output, text: output.toString(), reports, error, said: [...reports, error?.message].join('\n') };
}

/** A folder holding these files, removed when the test ends. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'cipherloom-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export const loom = createLoom();
export const key = seededBytes(32, 99);
const tokens = await prepareJwe({ key });

/** With each token opened between < and >. */
export const withTokensOpened = (text) =>
  text.replace(/eyJ[\w.-]+/g, (token) => `<${Buffer.from(tokens.decrypt(token))}>`);

/** What `openssl enc -md md5` writes, made without our code. */
export function opensslValue(plaintext, password, seed, cipherName = 'aes-128-ctr') {
  const salt = seededBytes(8, seed);
  const md5 = (before) => createHash('md5').update(before).update(password).update(salt).digest();
  const cipher = createCipheriv(cipherName, md5(''), md5(md5('')));
  return Buffer.concat([Buffer.from('Salted__'), salt, cipher.update(plaintext), cipher.final()]).toString('base64');
}

export const openssl = (password, cipher = 'aes-128-ctr') => ({ format: 'openssl', digest: 'md5', cipher, password });

export function encryptedWith(cipherName, rawKey, iv, plaintext) {
  const cipher = createCipheriv(cipherName, rawKey, iv);
  return Buffer.concat([cipher.update(plaintext), cipher.final()]);
}
