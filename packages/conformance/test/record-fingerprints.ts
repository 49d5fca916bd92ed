// Prints what src/answers/fingerprints.ts holds, from OpenSSL and libsodium alone:
//   node --openssl-legacy-provider --import tsx packages/conformance/test/record-fingerprints.ts
import { execFileSync } from 'node:child_process';
import { createCipheriv, getCipherInfo, getCiphers } from 'node:crypto';
import { recordedMessage } from '../src/answers/recorded-message.ts';
import { fingerprint } from '../src/sample.ts';

const OPENSSL_STEMS = {
  AES: ['aes-128', 'aes-192', 'aes-256'],
  ARIA: ['aria-128', 'aria-192', 'aria-256'],
  Blowfish: ['bf'],
  Camellia: ['camellia-128', 'camellia-192', 'camellia-256'],
  CAST5: ['cast5'],
  ChaCha20: ['chacha20'],
  DES: ['des'],
  DES_EDE: ['des-ede', 'des-ede3'],
  IDEA: ['idea'],
  RC2: ['rc2'],
  RC4: ['rc4-40', 'rc4'],
  SEED: ['seed'],
  SM4: ['sm4'],
};
const AUTHENTICATED = ['GCM', 'CCM', 'OCB', 'POLY1305'];
const MODES = ['ECB', 'CBC', 'CFB', 'CFB1', 'CFB8', 'OFB', 'CTR', 'XTS', ...AUTHENTICATED];
const SODIUM_CALLS = {
  XSalsa20: 'sodium_crypto_secretbox($data, $iv, $key)',
  XChaCha20: 'sodium_crypto_aead_xchacha20poly1305_ietf_encrypt($data, $aad, $iv, $key)',
};

const table = {};

function recordOpenssl(cipher, mode, name) {
  const { keyLength, ivLength = 0 } = getCipherInfo(name);
  const authenticated = AUTHENTICATED.includes(mode);
  const ivSize = mode === 'ECB' ? 0 : ivLength;
  const { key, iv, aad, data } = recordedMessage({ cipher, mode, ivSize, authenticated }, keyLength);
  const openssl = createCipheriv(name, key, iv, authenticated ? { authTagLength: 16 } : {}).setAutoPadding(false);
  if (authenticated) openssl.setAAD(aad, { plaintextLength: data.length });
  const parts = [openssl.update(data), openssl.final(), ...(authenticated ? [openssl.getAuthTag()] : [])];
  table[`${cipher}-${mode}`] = { ...table[`${cipher}-${mode}`], [keyLength]: fingerprint(Buffer.concat(parts)) };
}

for (const [cipher, stems] of Object.entries(OPENSSL_STEMS)) {
  for (const stem of stems) {
    if (cipher === 'RC4') recordOpenssl(cipher, 'STREAM', stem);
    for (const mode of MODES) {
      const name = `${stem}-${mode.toLowerCase()}`;
      if (getCiphers().includes(name)) recordOpenssl(cipher, mode, name);
    }
  }
}

for (const [cipher, call] of Object.entries(SODIUM_CALLS)) {
  const { key, iv, aad, data } = recordedMessage({ cipher, mode: 'POLY1305', ivSize: 24, authenticated: true }, 32);
  const script = `[$key, $iv, $aad, $data] = array_map('hex2bin', explode(',', fgets(STDIN))); echo ${call};`;
  const input = [key, iv, aad, data].map((bytes) => Buffer.from(bytes).toString('hex')).join();
  table[`${cipher}-POLY1305`] = { 32: fingerprint(execFileSync('php', ['-r', script], { input })) };
}

console.log(JSON.stringify(table));
