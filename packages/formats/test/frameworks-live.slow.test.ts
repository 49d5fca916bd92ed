// The real frameworks open what we write, and write what we open. Each is started once.
import { execFileSync } from 'node:child_process';
import { chownSync, copyFileSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { hex, unhex, utf8 } from '../../../test/support/bytes.ts';
import { describeWith, tool } from '../../../test/support/outside.ts';
import { decrypt } from '../src/index.ts';
import { exchange, ivOf, peerFile, TEXTS, viaLines } from './exchange.ts';
import { loom, textOf } from './support.ts';

const KEY_32 = '0123456789abcdefFEDCBA9876543210';
const SALT = '73616c7473616c74';
const FEW = ['sixteen bytes ok', TEXTS.at(-1)];
const lettersOf = (length) =>
  'The quick brown fox jumps over the lazy dog, 0123456789 times. '.repeat(2).slice(0, length);
const withFew = (recipes) => recipes.map((recipe) => ({ texts: FEW, ...recipe }));

const hasGems = tool('Rails and attr_encrypted', 'ruby', '-e', 'gem "actionpack"; gem "attr_encrypted"');

describeWith([hasGems], 'Rails', () => {
  const ruby = viaLines('ruby', '-W0', peerFile('rails.rb'));
  const derived = { salt: SALT, digest: 'sha1', iterations: 1000 };
  const cookie = { variant: 'cookie', name: '_shop_session', digest: 'sha1', password: 'ab'.repeat(64) };
  exchange(
    'rails',
    [
      // Marshal writes a length in one, two, three or four bytes.
      { password: KEY_32, texts: [...TEXTS, ...[122, 123, 255, 256, 65_536].map((length) => 'x'.repeat(length))] },
      { password: KEY_32, cipher: 'aes-256-cbc' },
      { variant: 'credentials', password: ivOf(16) },
      ...withFew([
        { password: KEY_32, cipher: 'aes-256-cbc', hmac: 'sha256', serializer: 'json' },
        { password: KEY_32, serializer: 'none', purpose: 'löschen' },
        { ...derived, purpose: 'login', expiresIn: 3600 },
        { ...derived, cipher: 'aes-128-gcm', serializer: 'json' },
        { ...derived, cipher: 'aes-256-cbc', signSalt: '7369676e' },
        cookie,
        { ...cookie, serializer: 'marshal' },
        { ...cookie, cipher: 'aes-256-cbc' },
      ]),
    ],
    ruby,
  );

  it("opens each of attr_encrypted's modes", async () => {
    const cbc = { cipher: 'aes-256-cbc' };
    const modes = [
      { iv: ivOf(12) },
      { iv: ivOf(12), salt: SALT },
      { ...cbc, iv: ivOf(16), serializer: 'marshal' },
      cbc,
    ];
    const recipes = modes.map((mode) => ({ format: 'rails', variant: 'attr-encrypted', ...mode }));
    const plaintext = utf8(FEW[1]);
    const answers = ruby(recipes.map((recipe) => ({ recipe, password: KEY_32, plaintext, ours: plaintext })));
    const opened = recipes.map((recipe, at) => decrypt(answers[at][0], { ...recipe, password: KEY_32, loom }));
    expect((await Promise.all(opened)).map(textOf)).toEqual(recipes.map(() => FEW[1]));
  });
});

const LARAVEL = '/usr/share/php/Illuminate/Cookie/autoload.php';

describeWith([tool('PHP', 'php', '-v'), { name: 'Laravel', present: existsSync(LARAVEL) }], 'PHP', () => {
  const php = viaLines('env', `OPENSSL_CONF=${peerFile('legacy.cnf')}`, 'php', peerFile('frameworks.php'));
  const password = `base64:${btoa(KEY_32)}`;
  const short = `base64:${btoa(KEY_32.slice(16))}`;
  exchange(
    'laravel',
    [
      { password },
      { password, cipher: 'aes-256-gcm' },
      ...withFew([
        { password: KEY_32, serializer: 'none' },
        { password: short, cipher: 'aes-128-cbc', serializer: 'php' },
        { password: short, cipher: 'aes-128-gcm', serializer: 'none' },
        { password, variant: 'cookie', name: 'laravel_session' },
        { password, variant: 'cookie', name: 'basket', cipher: 'aes-256-gcm' },
      ]),
    ],
    php,
  );

  const ciphers = 'aes-128-cbc aes-256-ctr aes-192-cfb8 camellia-256-ofb des-ede3-cbc des-cbc bf-cbc cast5-cbc rc2-cbc';
  exchange(
    'php-openssl',
    [
      { cipher: 'aes-256-cbc', ivFirst: true, hmac: 'sha256' },
      ...withFew([
        // Keys and IVs that are too short, and too long.
        ...ciphers
          .split(' ')
          .flatMap((cipher) =>
            [5, 40, 100].map((size) => ({ cipher, password: lettersOf(size), iv: ivOf(Math.min(size, 32)) })),
          ),
        ...['rc4', 'bf-ecb', 'aes-128-ecb', 'aes-256-cbc'].flatMap((cipher) => [
          { cipher },
          { cipher, kdf: 'sha256-hex' },
        ]),
        { cipher: 'aes-256-gcm', ivFirst: true, kdf: 'sha256' },
        { cipher: 'aes-128-gcm', iv: ivOf(16) },
        { cipher: 'aes-256-cbc', kdf: 'md5-hex', iv: ivOf(16), doubleBase64: true },
        { cipher: 'aes-128-cbc', kdf: 'sha512', ivFirst: true, doubleBase64: true, hmac: 'sha1' },
      ]),
    ],
    php,
  );
});

// Debian's own Python, which is the one that has its packages.
const PYTHON = '/usr/bin/python3';

describeWith([tool('cryptography and Ansible', PYTHON, '-c', 'import cryptography, ansible')], 'Python', () => {
  const python = viaLines(PYTHON, peerFile('frameworks.py'));
  exchange(
    'fernet',
    [
      { password: `${'-_'.repeat(21)}A=`, maxAge: 600 },
      ...withFew([
        { kdf: 'sha256' },
        { kdf: 'md5-hex' },
        { kdf: 'pbkdf2', salt: SALT, iterations: 100, digest: 'sha512' },
      ]),
    ],
    python,
  );
  exchange('ansible-vault', [{}, { vaultId: 'prod', texts: FEW }], python);
});

describeWith([tool('a JDK', 'javac', '-version')], 'Java', () => {
  const [cbc, gcm] = ['AES/CBC/PKCS5Padding', 'AES/GCM/NoPadding'];
  const pbkdf2 = { kdf: 'pbkdf2', iterations: 7, keySize: 32, saltLength: 16, ivFirst: true };
  const algorithms =
    'MD5AndDES MD5AndTripleDES SHA1AndDESede SHA1AndRC2_40 SHA1AndRC2_128 SHA1AndRC4_40 SHA1AndRC4_128';
  exchange(
    'java',
    [
      { password: KEY_32 },
      ...withFew([
        { cipher: cbc, keySize: 24, iv: ivOf(16) },
        { cipher: 'AES/CTR/NoPadding', kdf: 'sha256', ivFirst: true },
        { cipher: 'AES/CFB/PKCS5Padding', kdf: 'sha1', keySize: 16, ivFirst: true },
        { cipher: 'AES/CFB8/NoPadding', kdf: 'md5', ivFirst: true },
        { cipher: 'DESede', kdf: 'md5', keySize: 24 },
        { cipher: 'DESede/CBC/PKCS5Padding', kdf: 'sha1prng', keySize: 24, iv: ivOf(8) },
        { cipher: 'DES', kdf: 'sha1prng', keySize: 8 },
        { cipher: 'Blowfish' },
        { cipher: 'RC2', keySize: 10 },
        { cipher: 'RC4' },
        ...[16, 32].flatMap((keySize) =>
          [1, 2, 3].map((size) => ({ kdf: 'sha1prng', keySize, password: lettersOf(size) })),
        ),
        { cipher: cbc, ...pbkdf2 },
        { cipher: gcm, ...pbkdf2, digest: 'sha256', saltAfterIv: true },
        { cipher: gcm, ...pbkdf2, digest: 'sha512', ivLength: 16, tagLength: 12 },
        // Java before 21 refuses passwords outside ASCII here.
        ...algorithms
          .split(' ')
          .map((name) => ({ algorithm: `PBEWith${name}`, iterations: 20, saltLength: 8, password: 'correct horse' })),
        { algorithm: 'PBEWithSHA1AndDESede', iterations: 300, salt: ivOf(20), password: lettersOf(70) },
        { algorithm: 'PBEWithHmacSHA256AndAES_128', iterations: 7, salt: SALT, ivFirst: true, password: 'horse' },
      ]),
    ],
    viaLines('java', '-XX:TieredStopAtLevel=1', peerFile('JavaCipher.java')),
  );
});

function inTemporaryFolder(use) {
  const folder = mkdtempSync(join(tmpdir(), 'cipherloom-'));
  try {
    return use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const answersIn = (output) => [...output.matchAll(/<([\da-f]*),([\da-f]*)>/gi)].map(([, ...both]) => both.map(unhex));

// Both servers run the statements on their standard input and end, so they listen on nothing.
describeWith([tool('MariaDB', 'mariadbd', '--version')], 'MariaDB', () => {
  const keyOf = (kdf, key) =>
    ({ sha512: `UNHEX(SHA2(${key}, 512))`, 'sha256-hex': `SHA2(${key}, 256)`, 'md5-hex': `MD5(${key})` })[kdf] ?? key;
  // Before 11.2, MariaDB has only aes-128-ecb.
  const recipes = [
    {},
    ...withFew([1, 16, 17, 41].map((size) => ({ password: lettersOf(size) }))),
    ...withFew(['sha512', 'sha256-hex', 'md5-hex'].map((kdf) => ({ kdf }))),
  ];
  exchange('mysql', recipes, (cases) =>
    inTemporaryFolder((folder) => {
      const rows = cases.map(({ recipe, password, plaintext, ours }) => {
        const key = keyOf(recipe.kdf, `X'${hex(utf8(password))}'`);
        return `SELECT CONCAT('<', HEX(AES_ENCRYPT(X'${hex(plaintext)}', ${key})), ',', HEX(AES_DECRYPT(X'${hex(ours)}', ${key})), '>')`;
      });
      const input = `${rows.join('\nUNION ALL ')} INTO OUTFILE '${folder}/answers';\n`;
      const flags = ['--no-defaults', '--bootstrap', '--skip-innodb', '--default-storage-engine=myisam'];
      execFileSync('mariadbd', [...flags, `--datadir=${folder}`, `--user=${userInfo().username}`], {
        input,
        stdio: 'pipe',
      });
      return answersIn(readFileSync(`${folder}/answers`, 'utf8'));
    }),
  );
});

const POSTGRES = '/usr/lib/postgresql';

describeWith([{ name: 'PostgreSQL', present: existsSync(POSTGRES) }], 'pgcrypto', () => {
  const bytea = (bytes) => `'\\x${bytes}'::bytea`;
  const ciphers = 'aes aes-ecb rijndael-cbc/pad:pkcs bf bf-ecb des 3des 3des-ecb cast5'.split(' ');
  const recipes = [
    {},
    ...withFew([
      ...ciphers.flatMap((cipher) => [3, 11, 17, 25, 60].map((size) => ({ cipher, password: lettersOf(size) }))),
      ...[7, 16, 20].flatMap((size) => ['aes', 'bf'].map((cipher) => ({ cipher, iv: ivOf(size) }))),
      { kdf: 'sha256' },
      { cipher: 'aes/pad:none', texts: ['x'.repeat(32)] },
    ]),
  ];
  exchange('pgcrypto', recipes, (cases) =>
    inTemporaryFolder((folder) => {
      const statements = cases.map(({ recipe: { cipher = 'aes', kdf, iv }, password, plaintext, ours }) => {
        const secret = bytea(hex(utf8(password)));
        const rest = [kdf ? `digest(${secret}, '${kdf}')` : secret, ...(iv ? [bytea(iv)] : []), `'${cipher}'`].join();
        const call = (name, data) => `encode(${name}${iv ? '_iv' : ''}(${bytea(hex(data))}, ${rest}), 'hex')`;
        return `SELECT '<' || ${call('encrypt', plaintext)} || ',' || ${call('decrypt', ours)} || '>'`;
      });
      // PostgreSQL will not run as root.
      const nobody = userInfo().uid === 0 ? { uid: 65_534, gid: 65_534 } : {};
      if (nobody.uid) chownSync(folder, nobody.uid, nobody.gid);
      copyFileSync(peerFile('legacy.cnf'), `${folder}/openssl.cnf`);
      const env = { ...process.env, OPENSSL_CONF: `${folder}/openssl.cnf` };
      const run = (name, flags, input) => {
        const command = `${POSTGRES}/${readdirSync(POSTGRES).at(-1)}/bin/${name}`;
        return execFileSync(command, flags, { ...nobody, env, cwd: folder, input, encoding: 'utf8', stdio: 'pipe' });
      };
      run('initdb', ['--no-sync', '--no-locale', '-D', 'data']);
      const input = `CREATE EXTENSION pgcrypto\n${statements.join('\n')}\n`;
      return answersIn(run('postgres', ['--single', '-F', '-D', 'data', 'postgres'], input));
    }),
  );
});
