import { chmodSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { decrypt, generateAgeKey } from 'cipherloom';
import { expect, it, onTestFinished } from 'vitest';
import { leftoversOf, writeAtomically } from '../src/io.ts';
import { migrateFiles } from '../src/node.ts';
import { encryptedWith, folderWith, key, loom, openssl, opensslValue } from './support.ts';

const { identity, recipient } = await generateAgeKey();
const TEXT = 'The minutes of the March meeting.';
const old = (password = 'pw', text = TEXT) => opensslValue(text, password, 1, 'aes-128-cbc');
const opened = async (...path) =>
  Buffer.from(await decrypt(readFileSync(join(...path)), { identities: identity })).toString();

async function migrate(folder, options = {}) {
  const failures = [];
  const onFailure = (path, error) => failures.push(`${relative(folder, path)}: ${error.message}`);
  const all = { from: openssl('pw', 'aes-128-cbc'), to: { recipients: recipient }, loom, report() {}, onFailure };
  return { ...(await migrateFiles([folder], { ...all, ...options })), failures };
}

it('gives each file to the secret that opens it, and names the others in order', async () => {
  const folder = folderWith({ a: old('x', TEXT.repeat(9999)), b: old('one', `b ${TEXT}`), c: old('y'), d: old('two') });
  const { failures } = await migrate(folder, {
    from: ['one', 'two'].map((password) => openssl(password, 'aes-128-cbc')),
  });
  expect(failures).toEqual([expect.stringMatching(/^a: None/), expect.stringMatching(/^c: None/)]);
  expect([await opened(folder, 'b.age'), await opened(folder, 'd.age')]).toEqual([`b ${TEXT}`, TEXT]);
});

it('keeps no PKCS#7 padding as data, unless told that it is', async () => {
  const texts = [1, 10, 13, 16].map((gap) => 'x'.repeat(64 - gap));
  const folder = folderWith(
    Object.fromEntries(texts.map((text, at) => [at, encryptedWith('aes-256-ecb', key, null, text)])),
  );
  const from = { format: 'mcrypt', cipher: 'rijndael-128', mode: 'ecb', key };
  expect((await migrate(folder, { from })).failures).toEqual(Array(4).fill(expect.stringContaining('pkcs7')));
  expect(await migrate(folder, { from: { ...from, padding: 'zero', trustPassword: true } })).toMatchObject({
    migrated: 4,
  });
});

it.runIf(process.platform === 'linux')('goes on past a folder whose name is not UTF-8', async () => {
  const folder = folderWith({ a: old(), z: old() });
  const latin1 = Buffer.from(`${folder}/B\xfccher`, 'latin1');
  mkdirSync(latin1);
  writeFileSync(Buffer.concat([latin1, Buffer.from('/b')]), old());
  expect(await migrate(folder)).toMatchObject({
    migrated: 2,
    failures: [expect.stringMatching(/cher: The name is not UTF-8/)],
  });
});

/** Root may read anything, so it becomes nobody for the test. Some builds of Node 20 refuse that. */
function leaveRoot(skip) {
  if (process.geteuid() !== 0) return;
  try {
    process.seteuid(65534);
  } catch (error) {
    skip(`needs a user other than root: ${error.message}`);
  }
  onTestFinished(() => process.seteuid(0));
}

it.runIf(process.seteuid)('goes on past a folder that it may not read', async ({ skip }) => {
  const folder = folderWith({ a: old(), 'locked/b': old(), z: old() });
  chmodSync(join(folder, 'locked'), 0);
  chmodSync(folder, 0o777);
  // These hooks run in reverse order, so root is back by then.
  onTestFinished(() => chmodSync(join(folder, 'locked'), 0o700));
  leaveRoot(skip);
  expect(await migrate(folder)).toMatchObject({ migrated: 2, failures: [expect.stringMatching(/^locked: EACCES/)] });
});

it('fails a dry run for a destination that it could not write', async () => {
  const output = folderWith({ sub: 'a file, not a folder' });
  const folder = folderWith({ 'sub/deep/a': old(), [`new/${'n'.repeat(253)}`]: old(), 'new/deep/b': old() });
  expect(await migrate(folder, { output, dryRun: true })).toMatchObject({ migrated: 1, failed: 2 });
  expect(readdirSync(output)).toEqual(['sub']);
});

it("does not take another target's temporary file for its own", async () => {
  const folder = folderWith();
  const [one, two] = ['1', '2'].map((end) => join(folder, 'n'.repeat(60) + end));
  const verify = (temporary) => expect([leftoversOf([one]), leftoversOf([two])]).toEqual([[temporary], []]);
  await writeAtomically(one, [new Uint8Array(1)], { verify });
});

it('leaves nothing behind when it is stopped', async () => {
  const [folder, controller] = [folderWith({ a: old(), b: old() }), new AbortController()];
  await expect(migrate(folder, { signal: controller.signal, onProgress: () => controller.abort() })).rejects.toThrow(
    /abort/,
  );
  expect(readdirSync(folder)).toEqual(['a', 'b']);
});
