// Prints what src/answers/fingerprints.ts holds, from OpenSSL, libsodium, CryptX and libgcrypt alone:
//   node --openssl-legacy-provider --import tsx packages/conformance/test/record-fingerprints.ts
import { execFileSync } from 'node:child_process';
import { createCipheriv, getCipherInfo, getCiphers } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import sodium from 'sodium-native';
import { hex, unhex } from '../../../test/support/bytes.ts';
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
  DESX: ['desx'],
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

const askScript = (command, file) => (request) => {
  const input = `${JSON.stringify(request, (_, value) => (value instanceof Uint8Array ? hex(value) : value))}\n`;
  const script = fileURLToPath(new URL(`../../../test/support/${file}`, import.meta.url));
  return unhex(execFileSync(command, [script], { input, encoding: 'utf8' }));
};
const cryptx = askScript('perl', 'cryptx.pl');
const libgcrypt = askScript('python3', 'libgcrypt.py');

function sodiumStream({ spec, key, iv, plaintext }) {
  const output = new Uint8Array(plaintext.length);
  sodium[spec.cipher === 'XSalsa20' ? 'crypto_stream_xor' : 'crypto_stream_xchacha20_xor'](output, plaintext, iv, key);
  return output;
}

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

// OpenSSL has DESX only in CBC, where one block under a zero IV is that block in ECB.
function desxEcb({ key, plaintext }) {
  const blocks = Array.from({ length: plaintext.length / 8 }, (_, index) =>
    plaintext.subarray(8 * index, 8 * index + 8),
  );
  return Buffer.concat(blocks.map((block) => createCipheriv('desx-cbc', key, new Uint8Array(8)).update(block)));
}

const OTHERS = [
  ['DESX', 'ECB', 0, [24], desxEcb],
  ['ChaCha20', 'STREAM', 12, [32], cryptx],
  ['XChaCha20', 'STREAM', 24, [32], sodiumStream],
  ['Salsa20', 'STREAM', 8, [16, 32], cryptx],
  ['XSalsa20', 'STREAM', 24, [32], sodiumStream],
  ['Rabbit', 'STREAM', 8, [16], cryptx],
  ['AES', 'GCM-SIV', 12, [16, 32], libgcrypt],
  ['AES', 'KW', 0, [16, 24, 32], libgcrypt],
  ['AES', 'KWP', 0, [16, 24, 32], libgcrypt],
];

for (const [cipher, mode, ivSize, keyLengths, encrypt] of OTHERS) {
  const name = `${cipher}-${mode}${mode === 'STREAM' ? `-IV${ivSize}` : ''}`;
  for (const keyLength of keyLengths) {
    const { data, ...rest } = recordedMessage({ cipher, mode, ivSize, authenticated: mode !== 'STREAM' }, keyLength);
    const ciphertext = encrypt({ spec: { cipher, mode }, plaintext: data, ...rest });
    table[name] = { ...table[name], [keyLength]: fingerprint(ciphertext) };
  }
}

console.log(JSON.stringify(table));
