// What a new user would try first, held to OpenSSL's bytes.
const assert = require('node:assert/strict');
const { createCipheriv } = require('node:crypto');

module.exports = async ({ createLoom, decrypt, encrypt, generateAgeKey }, { loadConfig }, dropIn) => {
  const loom = createLoom({ ...(await loadConfig()), policy: 'legacy' });
  const key = Buffer.from('0123456789abcdefghijklmnopqrstuv');
  const served = new Set();
  for (const name of ['aes-256-ctr', 'des-ede3-cfb']) {
    const { keySize, ivSize } = loom.describe(name);
    const [ownKey, iv] = [key.subarray(0, keySize), key.subarray(0, ivSize)];
    const data = Buffer.alloc(4096, 'data');
    const expected = createCipheriv(name, ownKey, iv).update(data);
    for (const provider of loom.providersFor(name)) {
      assert.deepEqual(Buffer.from(loom.cipher(name, ownKey, { provider }).decrypt(expected, { iv })), data);
      served.add(provider);
    }
  }
  assert.deepEqual([...served].sort(), ['forge', 'js', 'noble', 'node', 'wasm']);

  const { identity, recipient } = await generateAgeKey();
  const sealed = await encrypt('hello', { recipients: [recipient] });
  assert.equal(Buffer.from(await decrypt(sealed, { identities: [identity] })).toString(), 'hello');

  // Eric Young's first Blowfish vector.
  assert.equal(
    dropIn.createCipheriv('bf-ecb', Buffer.alloc(8), null).update(Buffer.alloc(8)).toString('hex'),
    '4ef997456198dd78',
  );
};
