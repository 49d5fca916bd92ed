// The ES module and CommonJS builds in one process: each takes the other's providers, ciphers and errors.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const NAMES = ['', '/core', '/modes', '/digest', '/pubkey', '/conformance', '/migrate', '/node', '/node-crypto'];

const load = async (how) =>
  Object.fromEntries(await Promise.all(NAMES.map(async (name) => [name, await how(`cipherloom${name}`)])));
const [imported, required] = [await load((name) => import(name)), await load(require)];

for (const name of NAMES.filter((each) => each !== '/node-crypto')) {
  assert.deepEqual(Object.keys(required[name]).sort(), Object.keys(imported[name]).sort(), name);
}
assert.notEqual(imported[''].CipherloomError, required[''].CipherloomError);

const key = new Uint8Array(16).fill(7);
for (const [one, other] of [
  [imported, required],
  [required, imported],
]) {
  const loom = one['/core'].createRegistry({ providers: other[''].builtInProviders, modes: other['/modes'].allModes });
  const cipher = loom.cipher('twofish-gcm', key);
  assert.deepEqual(other[''].createLoom().cipher('twofish-gcm', key).open(cipher.seal(key)), key);
  assert.throws(() => cipher.decrypt(key, { iv: key }), one[''].CipherloomError);
  assert.throws(() => loom.info('no such cipher'), other[''].CipherloomError);

  const jwe = { format: 'jwe', key: new Uint8Array(32) };
  assert.equal(await other[''].decryptText(await other[''].encryptText('hi', { ...jwe, loom }), jwe), 'hi');

  // Eric Young's first Blowfish vector.
  const zeros = Buffer.alloc(8);
  assert.equal(
    one['/node-crypto'].createCipheriv('bf-ecb', zeros, null).update(zeros).toString('hex'),
    '4ef997456198dd78',
  );
}
