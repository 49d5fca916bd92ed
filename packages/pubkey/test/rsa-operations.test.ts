import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { hex, seededBytes, unhex, utf8 } from '../../../test/support/bytes.ts';
import { RsaKey } from '../src/index.ts';
import { rejectionSecret, unpadImplicitly } from '../src/rsa/implicit-rejection.ts';
import { padOaep, unpadOaep } from '../src/rsa/oaep.ts';
import { data, expectRefusal, LEGACY, legacyRsa, rsa, TINY, text } from './support.ts';

const NONE = { padding: 'none' } as const;
const PKCS1 = { padding: 'pkcs1' } as const;
const HASHES = ['md5', 'sha1', 'sha224', 'sha256', 'sha384', 'sha512', 'ripemd160'];
const publicKey = rsa.toPublic();

describe("Perl's recorded answers", () => {
  const { parameters, cases } = JSON.parse(data('perl.json'));
  const numbers = Object.entries(parameters).map(([name, digits]) => [name, BigInt(`0x${digits}`)]);
  const key = RsaKey.fromParameters(Object.fromEntries(numbers), LEGACY);
  const answers = {
    export: () => ({ pkcs1: key.export('pkcs1-public'), spki: key.export('spki') }),
    decrypt: ({ ciphertext, options }) => ({ plaintext: hex(key.decrypt(unhex(ciphertext), options)) }),
    sign: ({ message, options }) => ({ signature: hex(key.sign(unhex(message), options)) }),
  };
  it.each(cases)('$op $options', (recorded) => expect(recorded).toMatchObject(answers[recorded.op](recorded)));
});

describe('encryption', () => {
  it.each([
    [{}, 190],
    [{ hash: 'SHA-1' }, 214],
    [{ mgf1Hash: 'sha1', label: 'context' }, 190],
    [{ hash: 'whirlpool' }, 126],
    [PKCS1, 245],
    [{ padding: 'sslv23' }, 245],
  ])('%j holds up to %i bytes', (options, max) => {
    expect(publicKey.maxMessageSize(options)).toBe(max);
    const roundTrip = fc.property(fc.uint8Array({ maxLength: max, size: 'max' }), (message) => {
      expect(rsa.decrypt(publicKey.encrypt(message, options), options)).toStrictEqual(message);
    });
    const examples = [[new Uint8Array(0)], [new Uint8Array(max)], [new Uint8Array(max).fill(1)]];
    fc.assert(roundTrip, { seed: 2, numRuns: 20, examples });
    expect(rsa.encrypt('same', options)).not.toEqual(rsa.encrypt('same', options));
    expectRefusal(() => rsa.encrypt(new Uint8Array(max + 1), options), 'INVALID_INPUT', RegExp(`too long.*${max}`));
  });

  it('marks SSLv23 padding with eight 3s', () => {
    const block = rsa.decrypt(rsa.encrypt('hi', { padding: 'sslv23' }), NONE);
    expect(hex(block)).toMatch(/^0002((?!00)..){243}(03){8}006869$/);
  });

  it('fails alike on a wrong hash, mask, label or ciphertext', () => {
    const ciphertext = rsa.encrypt('secret');
    const wrong = [{ hash: 'sha1' }, { mgf1Hash: 'sha1' }, { label: 'other' }];
    const calls = wrong.map((options) => () => rsa.decrypt(ciphertext, options));
    for (const call of [...calls, () => rsa.decrypt(new Uint8Array(256).fill(255))]) {
      expectRefusal(call, 'DECRYPTION_FAILED', /^RSA decryption failed: the key, padding, hash or label is wrong/);
    }
    expectRefusal(() => rsa.decrypt(ciphertext.subarray(1)), 'INVALID_INPUT', /exactly 256 bytes, not 255/);
  });

  it('rejects an OAEP block with any one byte changed', () => {
    const settings = { hash: 'sha256', mgf1Hash: 'sha1', label: utf8('') } as const;
    const block = padOaep(utf8('message'), 128, settings);
    expect(unpadOaep(block.slice(), settings)).toEqual(utf8('message'));
    for (let at = 0; at < block.length; at++) {
      expect(unpadOaep(block.with(at, block[at] ^ 1), settings)).toBeUndefined();
    }
  });

  it('returns bytes that own their memory, and leaves its input alone', () => {
    const input = seededBytes(300).subarray(7, 39);
    for (const output of [
      rsa.decrypt(rsa.encrypt(input, PKCS1), PKCS1),
      rsa.publicDecrypt(rsa.privateEncrypt(input)),
    ]) {
      expect(output).toStrictEqual(seededBytes(300).slice(7, 39));
      expect(output.buffer.byteLength).toBe(32);
    }
  });

  it.each([
    [() => publicKey.decrypt(new Uint8Array(256)), 'INVALID_KEY', /Decrypting needs a private key/],
    [() => publicKey.privateEncrypt('x'), 'INVALID_KEY', /needs a private key/],
    [() => rsa.encrypt('short', NONE), 'INVALID_INPUT', /exactly 256/],
    [() => rsa.encrypt(new Uint8Array(256).fill(255), NONE), 'INVALID_INPUT', /less than the modulus/],
    [() => rsa.encrypt(42), 'INVALID_INPUT', /Uint8Array/],
    [() => rsa.decrypt('base64'), 'INVALID_INPUT', /Uint8Array/],
    [() => rsa.encrypt('x', { padding: 'opea' }), 'INVALID_CONFIG', /oaep/],
    [() => rsa.encrypt('x', { ...PKCS1, label: 'x' }), 'INVALID_CONFIG', /Only oaep padding takes label/],
    [() => rsa.encrypt('x', { hash: 'sha265' }), 'UNKNOWN_ALGORITHM', /sha256/],
    [() => rsa.publicDecrypt(rsa.encrypt('x', PKCS1)), 'DECRYPTION_FAILED', /failed/],
    [() => RsaKey.fromParameters(TINY, LEGACY).encrypt('x'), 'INVALID_KEY', /16 bytes.*takes 66/],
  ])('refuses misuse (%#)', expectRefusal);
});

describe('implicit rejection', () => {
  const { source, keys } = JSON.parse(data('implicit-rejection.json'));
  const bytes = (base64) => new Uint8Array(Buffer.from(base64, 'base64'));

  it.each(keys)(`gives the bytes of ${source} (%#)`, ({ key: jwk, cases }) => {
    const key = RsaKey.import(jwk);
    const secret = rejectionSecret(key.parameters().d, key.size);
    expect(cases).toHaveLength(10);
    for (const { name, ciphertext, message } of cases) {
      const input = bytes(ciphertext);
      expect(key.decrypt(input, PKCS1), name).toEqual(bytes(message));
      // Where OpenSSL does the work, the line above does not reach our own code.
      expect(unpadImplicitly(key.decrypt(input, NONE), input, secret), name).toEqual(bytes(message));
    }
  });
});

describe('signatures', () => {
  const schemes = [
    ...[...HASHES, 'whirlpool'].map((hash) => ({ padding: 'pkcs1', hash })),
    ...HASHES.map((hash) => ({ padding: 'pss', hash })),
  ];

  it.each(schemes)('$padding with $hash accepts only the right signature', (options) => {
    const signature = legacyRsa.signer(options).update('mess').update(utf8('age')).final();
    expect(publicKey.verify('message', signature, options)).toBe(true);
    expect(publicKey.verify('massage', signature, options)).toBe(false);
    const bad = [signature.with(9, signature[9] ^ 1), signature.subarray(1), Uint8Array.of(0, ...signature)];
    for (const other of [...bad, new Uint8Array(0), new Uint8Array(256), new Uint8Array(256).fill(255)]) {
      expect(publicKey.verify('message', other, options)).toBe(false);
    }
  });

  it('refuses a PSS signature that has lost its leading zero', () => {
    const options = { padding: 'pss', saltLength: 0 } as const;
    let count = 0;
    while (rsa.sign(String(count), options)[0] !== 0) count++;
    expect(rsa.verify(String(count), rsa.sign(String(count), options).subarray(1), options)).toBe(false);
  });

  it('holds PSS to a salt length only when told one', () => {
    const signature = rsa.sign('message', { padding: 'pss', saltLength: 222 });
    const verify = (saltLength) => rsa.verify('message', signature, { padding: 'pss', saltLength });
    expect([undefined, 222, 32].map(verify)).toEqual([true, true, false]);
  });

  it.each([
    [() => publicKey.sign('x'), 'INVALID_KEY', /Signing needs a private key/],
    [() => rsa.sign('x', { padding: 'pss', saltLength: 223 }), 'INVALID_KEY', /2050 bits or more/],
    [() => RsaKey.fromParameters(TINY, LEGACY).sign('x'), 'INVALID_KEY', /489 bits or more, not 128/],
    [() => rsa.sign('x', { padding: 'pss', hash: 'whirlpool' }), 'UNSUPPORTED', /only with pkcs1/],
    [() => rsa.sign('x', { saltLength: 8 }), 'INVALID_CONFIG', /Only pss/],
    [() => rsa.verify('x', 'c2ln'), 'INVALID_INPUT', /signature must be a Uint8Array/],
  ])('refuses misuse (%#)', expectRefusal);

  it('ends a session at final', () => {
    const signer = rsa.signer();
    signer.final();
    expectRefusal(() => signer.update('more'), 'INVALID_INPUT', /ended/);
  });
});

describe('the safe policy', () => {
  const small = RsaKey.generate({ bits: 1024, ...LEGACY });
  const guarded = RsaKey.fromParameters(small.parameters());

  it.each([
    [() => guarded.encrypt('x'), /1024-bit/],
    [() => guarded.toPublic().encrypt('x'), /1024-bit/],
    [() => guarded.sign('x'), /1024-bit/],
    [() => guarded.privateEncrypt('x'), /1024-bit/],
    [() => rsa.sign('x', { hash: 'md5' }), /md5.*sha256.*legacy/],
    [() => rsa.signer({ hash: 'SHA-1', padding: 'pss' }), /sha1.*sha256.*legacy/],
  ])('refuses to write what is weak (%#)', (call, message) => expectRefusal(call, 'POLICY', message));

  it('reads it', () => {
    expect(text(guarded.decrypt(small.encrypt('old')))).toBe('old');
    expect(text(guarded.publicDecrypt(small.privateEncrypt('old')))).toBe('old');
    expect(guarded.verify('old', small.sign('old', { hash: 'md5' }), { hash: 'md5' })).toBe(true);
  });
});
