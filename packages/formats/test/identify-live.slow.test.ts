// Fresh ciphertexts from the real tools, in settings and with plaintexts that the known cases lack.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import CryptoJS from 'crypto-js';
import { describe, expect, it } from 'vitest';
import { hex, utf8 } from '../../../test/support/bytes.ts';
import { describeWith, tool } from '../../../test/support/outside.ts';
import { ivOf, peerFile, viaLines } from './exchange.ts';
import { bestFor, PLAINTEXTS, password, seal } from './identify-support.ts';

const ANY = Object.values(PLAINTEXTS);
const TEXTS = ANY.slice(0, 6);
const salt = '73616c7473616c74';

/** `write` gives the tool's message for each case. */
function identifies(format, recipes, plaintexts, write) {
  it(`identifies ${recipes.length} of its recipes`, async () => {
    const cases = [];
    for (const [index, { password: own = password, ...settings }] of recipes.entries()) {
      const [recipe, plaintext] = [{ format, ...settings }, plaintexts[index % plaintexts.length]];
      cases.push({ recipe, password: own, plaintext, ours: await seal(plaintext, recipe, { password: own }) });
    }
    const missed = [];
    for (const [index, [file]] of write(cases).entries()) {
      const { recipe, password, plaintext } = cases[index];
      const best = await bestFor(file, plaintext, { password, iv: recipe.iv, salt: recipe.salt });
      if (!best.exact || best.confidence <= 0.4) missed.push({ recipe, best });
    }
    expect(missed).toEqual([]);
  });
}

describeWith([tool('openssl 3', 'openssl', 'list', '-providers', '-provider', 'legacy')], 'openssl enc', () => {
  const recipes = [
    { cipher: 'aes-192-ofb', digest: 'sha1' },
    { cipher: 'aria-128-cfb', digest: 'sha256' },
    { cipher: 'des-ede3-cfb8', digest: 'md5' },
    { cipher: 'aes-128-ecb', digest: 'sha512', iterations: 1000 },
    { cipher: 'sm4-ctr', digest: 'sha256', iterations: 10_000 },
    { cipher: 'rc2-40-cbc', digest: 'md5' },
    { cipher: 'aes-256-cbc', digest: 'sha256', salt },
    { cipher: 'bf-ofb', digest: 'md5', salted: false },
    { cipher: 'aes-256-cfb1', digest: 'sha256', iv: ivOf(16) },
    { cipher: 'aes-256-cbc', digest: 'sha256', iterations: 100_000 },
    { cipher: 'camellia-128-cbc', digest: 'whirlpool' },
  ];
  identifies('openssl', recipes, ANY, (cases) =>
    cases.map(({ recipe: { cipher, digest, iterations, salt, salted, iv }, plaintext }) => {
      const flags = [iterations && `-iter ${iterations}`, salt && `-S ${salt}`, iv && `-iv ${iv}`];
      const line = ['enc -provider legacy -provider default -pass env:PASSWORD', `-${cipher} -md ${digest}`, ...flags];
      const args = [...line, salted === false && '-nosalt'].filter(Boolean).join(' ').split(' ');
      const env = { ...process.env, PASSWORD: password };
      return [execFileSync('openssl', args, { input: plaintext, env, stdio: 'pipe' })];
    }),
  );
});

describe('crypto-js', () => {
  const recipes = [
    { cipher: 'aes-256-ctr' },
    { cipher: 'aes-256-cfb' },
    { cipher: 'aes-256-ecb', padding: 'x923' },
    { cipher: 'aes-256-cbc', padding: 'iso10126' },
  ];
  const paddings = { x923: 'AnsiX923', iso10126: 'Iso10126' };
  identifies('cryptojs', recipes, ANY, (cases) =>
    cases.map(({ recipe, plaintext }) => {
      const mode = CryptoJS.mode[recipe.cipher.slice(-3).toUpperCase()];
      const settings = { mode, padding: CryptoJS.pad[paddings[recipe.padding] ?? 'Pkcs7'] };
      return [utf8(CryptoJS.AES.encrypt(CryptoJS.enc.Hex.parse(hex(plaintext)), password, settings).toString())];
    }),
  );
});

describeWith([tool('Crypt::CBC', 'perl', '-MCrypt::CBC 3.04', '-MCrypt::PBKDF2', '-MCryptX', '-e1')], 'Perl', () => {
  const recipes = [
    { cipher: 'Cipher::Serpent', chainMode: 'pcbc' },
    { cipher: 'Cipher::RC6', pbkdf: 'pbkdf2' },
    { cipher: 'Cipher::IDEA', padding: 'oneandzeroes' },
    { cipher: 'Cipher::Twofish', keySize: 16, pbkdf: 'opensslv2' },
    { cipher: 'Cipher::CAST5', header: 'randomiv', padding: 'null' },
    { cipher: 'Cipher::Blowfish', header: 'none', pbkdf: 'randomiv', iv: ivOf(8) },
    { cipher: 'Cipher::Anubis', chainMode: 'ofb' },
  ];
  identifies('crypt-cbc', recipes, ANY, viaLines('perl', peerFile('crypt-cbc.pl')));
});

describeWith([tool('mcs', 'mcs', '--version'), tool('mono', 'mono', '--version')], '.NET', () => {
  const recipes = [
    { kdf: 'sha256', ivFirst: true },
    { kdf: 'rfc2898', cipher: 'Rijndael-256', saltLength: 32, ivFirst: true },
    { kdf: 'rfc2898', digest: 'sha256', iterations: 10_000, keySize: 16, salt },
    { kdf: 'password-derive-bytes', iterations: 2, salt, iv: ivOf(16) },
    { kdf: 'md5', cipher: 'DES', iv: ivOf(8), passwordEncoding: 'ascii', password: 'pässwörd' },
    { kdf: 'md5', mode: 'ECB', passwordEncoding: 'utf-16le', padding: 'x923' },
  ];
  identifies('dotnet', recipes, TEXTS, (cases) => {
    const folder = mkdtempSync(join(tmpdir(), 'cipherloom-'));
    try {
      execFileSync('mcs', [`-out:${join(folder, 'peer.exe')}`, peerFile('Dotnet.cs')]);
      return viaLines('mono', join(folder, 'peer.exe'))(cases);
    } finally {
      rmSync(folder, { recursive: true });
    }
  });
});

describeWith([tool('PHP mcrypt', 'php', '--ri', 'mcrypt')], 'PHP', () => {
  const recipes = [
    { cipher: 'rijndael-192', mode: 'cbc', iv: ivOf(24) },
    { cipher: 'rijndael-256', mode: 'cbc', ivFirst: true },
    { cipher: 'blowfish-compat', mode: 'nofb', iv: ivOf(8) },
    { cipher: 'twofish', mode: 'cfb', ivFirst: true },
    { cipher: 'rc2', mode: 'ecb' },
    { cipher: 'arcfour', mode: 'stream' },
  ];
  identifies('mcrypt', recipes, TEXTS, viaLines('php', peerFile('mcrypt.php')));
});

const JASYPT = '/usr/share/java/jasypt.jar';

describeWith([tool('a JDK', 'javac', '-version'), { name: JASYPT, present: existsSync(JASYPT) }], 'Jasypt', () => {
  const recipes = [
    { wrap: true },
    { encoding: 'hex', iterations: 10_000 },
    { algorithm: 'PBEWithMD5AndTripleDES', ivFirst: true },
    { algorithm: 'PBEWithHMACSHA256AndAES_128' },
    { salt },
  ];
  const java = viaLines('java', '-XX:TieredStopAtLevel=1', '-cp', JASYPT, peerFile('Jasypt.java'));
  identifies('jasypt', recipes, [utf8('s3cr3t'), ...TEXTS], java);
});
