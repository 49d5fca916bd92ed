import { execFileSync } from 'node:child_process';
import { createHash, getHashes } from 'node:crypto';
import sodium from 'sodium-native';
import { expect, it } from 'vitest';
import { hex, seededBytes } from '../../../test/support/bytes.ts';
import { describeWith, tool } from '../../../test/support/outside.ts';
import { onNoble, onNode } from './backends.ts';

describeWith([tool('CryptX', 'perl', '-MCrypt::KeyDerivation', '-e1')], 'against CryptX', () => {
  const perl = (script) =>
    execFileSync('perl', ['-MCrypt::KeyDerivation=:all', '-MCrypt::Digest=:all', '-le', script], { encoding: 'utf8' })
      .trim()
      .split('\n');

  it('hashes every length around the Whirlpool block edges', () => {
    expect(Array.from({ length: 131 }, (_, length) => hex(onNode.hash('whirlpool', 'x'.repeat(length))))).toEqual(
      perl('print digest_data_hex("Whirlpool", "x" x $_) for 0..130'),
    );
  });

  const inCryptX = onNode.listDigests().filter((name) => !/^(sm3|shake|md5-sha1)/.test(name));

  it.each(inCryptX)('agrees on %s at every length, whole and in pieces, and on its PBKDF2', (name) => {
    const theirName = name
      .toUpperCase()
      .replace('-', '_')
      .replace('KECCAK', 'Keccak')
      .replace('WHIRLPOOL', 'Whirlpool');
    const perlName = theirName.replace(/(BLAKE2)([BS])/, (_, stem, letter) => `${stem}${letter.toLowerCase()}_`);
    const data = seededBytes(300, 7);
    const theirs = perl(`$d = pack "H*", "${hex(data)}";
      print digest_data_hex("${perlName}", substr $d, 0, $_) for 0..299;
      print unpack "H*", pbkdf2($d, "salt", 3, "${perlName}", 100)`);
    for (const digest of [onNode, onNoble]) {
      const ours = Array.from(data, (_, length) =>
        length % 2
          ? digest.hash(name, data.subarray(0, length))
          : digest
              .createHash(name)
              .update(data.subarray(0, length / 2))
              .update(data.subarray(length / 2, length))
              .digest(),
      );
      expect([...ours, digest.pbkdf2(name, data, 'salt', { iterations: 3, length: 100 })].map(hex)).toEqual(theirs);
    }
  });

  it('derives the same keys', () => {
    const ours = [
      onNode.pbkdf2('whirlpool', 'p'.repeat(70), 'salt', { iterations: 5, length: 100 }),
      onNode.pbkdf1('sha1', 'password', 'saltsalt', { iterations: 5, length: 20 }),
      onNode.hkdf('whirlpool', 'key', { salt: 'salt', info: 'info', length: 100 }),
    ];
    expect(ours.map(hex)).toEqual(
      perl(`print unpack "H*", $_ for pbkdf2("p" x 70, "salt", 5, "Whirlpool", 100),
        pbkdf1("password", "saltsalt", 5, "SHA1", 20), hkdf("key", "salt", "Whirlpool", 100, "info")`),
    );
  });
});

it.runIf(getHashes().includes('sm3'))("agrees with OpenSSL's SM3 at every length around the block edges", () => {
  for (let length = 0; length < 200; length++) {
    const data = seededBytes(length, length + 1);
    expect(hex(onNoble.hash('sm3', data))).toBe(createHash('sm3').update(data).digest('hex'));
  }
});

it("agrees with libsodium's crypto_pwhash", () => {
  const variants = { argon2i: sodium.crypto_pwhash_ALG_ARGON2I13, argon2id: sodium.crypto_pwhash_ALG_ARGON2ID13 };
  for (const [variant, algorithm] of Object.entries(variants)) {
    for (const [memory, iterations, length] of [
      [8, 3, 16],
      [67, 4, 65],
      [1024, 3, 200],
    ]) {
      const [password, salt] = [seededBytes(length, memory), seededBytes(16, iterations)];
      const theirs = Buffer.alloc(length);
      sodium.crypto_pwhash(theirs, password, salt, iterations, 1024 * memory, algorithm);
      expect(hex(onNode.argon2(password, salt, { variant, memory, iterations, length }))).toBe(hex(theirs));
    }
  }
});
