import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describeWith, tool } from '../../../test/support/outside.ts';
import { exchange, ivOf, peerFile, TEXTS, viaLines } from './exchange.ts';

const SALT = '73616c7473616c74';

describeWith([tool('openssl 3', 'openssl', 'list', '-providers', '-provider', 'legacy')], 'openssl enc', () => {
  const flagsOf = ({ cipher = 'aes-256-cbc', kdf, digest, iterations, salted, salt, iv, padding, encoding }) =>
    [
      [`-${cipher}`, '-provider', 'legacy', '-provider', 'default'],
      kdf && '-pbkdf2',
      digest && ['-md', digest],
      iterations && ['-iter', String(iterations)],
      salted === false && '-nosalt',
      salt && ['-S', salt],
      iv && ['-iv', iv],
      padding && '-nopad',
      encoding && '-a',
    ]
      .flat()
      .filter(Boolean);
  const ciphers = 'aes-128-ecb aes192 aes-128-cfb8 aes-128-cfb1 aes-192-ofb aria-256-ctr des-ede des-ede3-cfb des3';
  const oldCiphers = 'bf-ofb cast5-cfb rc2-40-cbc rc2-64-cbc rc4-40 seed-cbc sm4-cbc camellia-128-cbc chacha20 desx';
  exchange(
    'openssl',
    [
      {},
      { encoding: 'base64', kdf: 'pbkdf2', texts: ['', 'x'.repeat(31), 'x'.repeat(5000)] },
      ...[
        ...['md5', 'sha1', 'ripemd160', 'whirlpool'].flatMap((digest) => [{ digest }, { digest, iterations: 3 }]),
        { salted: false },
        { salted: false, kdf: 'pbkdf2' },
        { salt: SALT },
        { iv: ivOf(16) },
        ...`${ciphers} ${oldCiphers}`.split(' ').map((cipher) => ({ cipher })),
      ].map((recipe) => ({ ...recipe, texts: TEXTS.slice(-1) })),
      { padding: 'none', texts: ['x'.repeat(32)] },
      ...['aes128-wrap', 'id-aes256-wrap', 'id-aes192-wrap-pad'].map((cipher) => ({ cipher, texts: ['x'.repeat(32)] })),
    ],
    (cases) =>
      cases.map(({ recipe, password, plaintext, ours }) => {
        const options = { env: { ...process.env, PASSWORD: password }, stdio: 'pipe' };
        const enc = (direction, input) =>
          execFileSync('openssl', ['enc', direction, ...flagsOf(recipe), '-pass', 'env:PASSWORD'], {
            ...options,
            input,
          });
        return [enc('-e', plaintext), enc('-d', ours)];
      }),
  );
});

describeWith([tool('Crypt::CBC', 'perl', '-MCrypt::CBC 3.04', '-MCrypt::PBKDF2', '-MCryptX', '-e1')], 'Perl', () => {
  const blowfish = 'Cipher::Blowfish';
  exchange(
    'crypt-cbc',
    [
      {},
      { pbkdf: 'opensslv2', cipher: 'Crypt::Cipher::Twofish', keySize: 16 },
      { pbkdf: 'pbkdf2', iterations: 10, cipher: 'Cipher::DES_EDE' },
      ...['pcbc', 'ofb', 'ctr'].map((chainMode) => ({ chainMode })),
      // Crypt::CBC cannot open its own empty CFB message.
      { chainMode: 'cfb', texts: TEXTS.slice(1) },
      ...['space', 'null', 'oneandzeroes'].map((padding) => ({ padding })),
      ...['none', 'rijndael_compat'].map((padding) => ({ padding, texts: ['x'.repeat(32)] })),
      { cipher: blowfish, header: 'randomiv' },
      { cipher: blowfish, header: 'none', pbkdf: 'randomiv', iv: ivOf(8) },
      { cipher: blowfish, header: 'none', salt: SALT },
      { cipher: blowfish, iv: ivOf(8) },
      { pbkdf: 'none', iv: ivOf(16), password: 'k'.repeat(32) },
    ],
    viaLines('perl', peerFile('crypt-cbc.pl')),
  );
});

describeWith([tool('ruby', 'ruby', '-ropenssl', '-rjson', '-e1')], "Ruby's OpenSSL", () => {
  const ruby = viaLines('ruby', peerFile('openssl.rb'));
  const keyivgen = { cipher: 'aes-256-cbc', kdf: 'evp', digest: 'md5', iterations: 2048, texts: TEXTS.slice(-2) };
  exchange(
    'openssl',
    [{ salted: false }, { salt: SALT }].map((salting) => ({ ...keyivgen, ...salting })),
    ruby,
  );
  exchange('gibberish', [{ version: 1 }, ...['', 'abcd', 'é "42"'].map((adata) => ({ adata, iterations: 200 }))], ruby);
});

describeWith([tool('mcs', 'mcs', '--version'), tool('mono', 'mono', '--version')], '.NET', () => {
  const rfc2898 = { kdf: 'rfc2898', salt: SALT, iterations: 20 };
  const deriveBytes = { kdf: 'password-derive-bytes', salt: SALT };
  exchange(
    'dotnet',
    [
      { cipher: 'TripleDES', mode: 'ECB', kdf: 'md5' },
      { cipher: 'DES', kdf: 'md5', iv: ivOf(8), passwordEncoding: 'ascii' },
      { kdf: 'sha256', ivFirst: true },
      { kdf: 'none', iv: ivOf(16), password: 'k'.repeat(24) },
      { kdf: 'md5', mode: 'ECB', passwordEncoding: 'utf-16le', textEncoding: 'utf-16le' },
      { kdf: 'rfc2898', salt: SALT, texts: ['the default count'] },
      { ...rfc2898, digest: 'sha256', keySize: 16, padding: 'x923' },
      { ...rfc2898, cipher: 'RC2', padding: 'iso10126' },
      { ...rfc2898, mode: 'CFB' },
      { kdf: 'rfc2898', iterations: 20, cipher: 'Rijndael-256', saltLength: 32, ivFirst: true },
      ...[16, 24, 32].map((keySize) => ({ ...deriveBytes, keySize })),
      ...[1, 2, 3].map((iterations) => ({ ...deriveBytes, iterations, digest: 'md5' })),
      ...['TripleDES', 'DES', 'Rijndael-256'].map((cipher) => ({ ...deriveBytes, cipher })),
      { kdf: 'password-derive-bytes', iv: ivOf(16) },
    ],
    (cases) => {
      const folder = mkdtempSync(join(tmpdir(), 'cipherloom-'));
      try {
        execFileSync('mcs', [`-out:${join(folder, 'peer.exe')}`, peerFile('Dotnet.cs')]);
        return viaLines('mono', join(folder, 'peer.exe'))(cases);
      } finally {
        rmSync(folder, { recursive: true });
      }
    },
  );
});

describeWith([tool('PHP mcrypt', 'php', '--ri', 'mcrypt')], 'PHP', () => {
  const blockSizes = { 'rijndael-128': 16, 'rijndael-192': 24, 'rijndael-256': 32, twofish: 16, serpent: 16 };
  const ciphers = [
    ...Object.keys(blockSizes),
    'blowfish',
    'blowfish-compat',
    'cast-128',
    'des',
    'tripledes',
    'xtea',
    'rc2',
  ];
  const passwords = ['abc', 'sevenés', 'twelve bytes', 'k'.repeat(16), 'abcdefghij'.repeat(2), 'abcdefg'.repeat(10)];
  exchange(
    'mcrypt',
    [
      ...ciphers.flatMap((cipher) => [
        ...['ecb', 'cbc', 'cfb', 'ofb', 'ncfb', 'nofb', 'ctr'].map((mode) => ({
          cipher,
          mode,
          iv: ivOf(blockSizes[cipher] ?? 8),
        })),
        ...passwords.map((password) => ({ cipher, mode: 'cbc', ivFirst: true, password, texts: TEXTS.slice(-1) })),
      ]),
      ...passwords.map((password) => ({ cipher: 'arcfour', mode: 'stream', password })),
    ],
    viaLines('php', peerFile('mcrypt.php')),
  );
});

const JASYPT = '/usr/share/java/jasypt.jar';

describeWith([tool('a JDK', 'javac', '-version'), { name: JASYPT, present: existsSync(JASYPT) }], 'Jasypt', () => {
  const tripleDes = 'PBEWithMD5AndTripleDES';
  exchange(
    'jasypt',
    [
      {},
      { wrap: true, iterations: 7 },
      { encoding: 'hex', iterations: 7 },
      { salt: '00'.repeat(8) },
      { ivFirst: true, iterations: 7 },
      { algorithm: tripleDes, iterations: 7 },
      { algorithm: tripleDes, iterations: 7, ivFirst: true },
      // Java turns the first half of a salt around when the halves are equal.
      { algorithm: tripleDes, iterations: 7, salt: '0102030401020304' },
      ...['DESede', 'RC2_40'].map((cipher) => ({ algorithm: `PBEWithSHA1And${cipher}`, iterations: 7 })),
      // Jasypt cannot open a message that is only a salt.
      { algorithm: 'PBEWithSHA1AndRC4_128', iterations: 7, texts: TEXTS.slice(-2) },
      { algorithm: 'PBEWithHMACSHA512AndAES_256' },
      { algorithm: 'PBEWithHMACSHA1AndAES_128', iterations: 7, salt: ivOf(16) },
      // Java before 21 refuses passwords outside ASCII.
    ].map((recipe) => ({ ...recipe, password: 'correct horse' })),
    viaLines('java', '-XX:TieredStopAtLevel=1', '-cp', JASYPT, peerFile('Jasypt.java')),
  );
});

const OLD_NODE = ['--openssl-legacy-provider', '--no-warnings'];

describeWith(
  [tool('Node 20', process.execPath, ...OLD_NODE, '-e', 'crypto.createCipher("bf", "p")')],
  'createCipher',
  () => {
    const ciphers = 'aes192 aes-256-cbc aes-128-ecb aes-256-ctr aes-256-gcm des des-ede3 bf cast5-cbc rc2 rc4'.split(
      ' ',
    );
    exchange(
      'node-legacy',
      [...ciphers.map((cipher) => ({ cipher })), { cipher: 'aes256', passwordEncoding: 'latin1' }],
      viaLines(process.execPath, ...OLD_NODE, peerFile('create-cipher.cjs')),
    );
  },
);
