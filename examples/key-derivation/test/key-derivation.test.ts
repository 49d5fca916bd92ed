import { createLoom } from 'cipherloom';
import { expect, it } from 'vitest';
import { codeOf, hex, seededBytes, unhex, utf8 } from '../../../test/support/bytes.ts';
import { deriveKey } from '../src/index.ts';

const loom = createLoom();
const masterKey = unhex('000102030405060708090a0b0c0d0e0f');
const purpose = { label: utf8('cookies'), context: utf8('tenant-7') };

// openssl kdf -keylen N -kdfopt mac:CMAC -kdfopt cipher:AES-128-CBC -kdfopt hexkey:KEY
//   -kdfopt salt:cookies -kdfopt info:tenant-7 KBKDF
it.each([
  ['aes-cmac', 'node', '99176e2418dfb5f4c7cba5f32fc002fad44facf4abc62f0dcc52ca10539f8fe2'],
  ['aes-cmac', 'noble', '7984be89d4a1a27d31bf81d7bcb374bca5f56dd7'],
  ['camellia-cmac', 'js', '51737ab00ca17b108178ce33029593c9'],
])("gives OpenSSL's key with %s on %s", (spec, provider, key) => {
  const mac = loom.mac(spec, masterKey, { provider });
  expect(hex(deriveKey(mac, { ...purpose, length: key.length / 2 }))).toBe(key);
});

it("refuses other MACs and odd lengths, and follows the application's policy", () => {
  const derive = (spec, key, length) => codeOf(() => deriveKey(loom.mac(spec, key), { ...purpose, length }));
  expect(derive('poly1305', seededBytes(32), 16)).toBe('UNSUPPORTED');
  expect(derive('aes-cmac', masterKey, 0)).toBe('INVALID_INPUT');
  expect(derive('blowfish-cmac', masterKey, 16)).toBe('POLICY');
});
