import { createCipheriv, createDecipheriv, pbkdf2Sync } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { seededBytes, utf8 } from '../../../test/support/bytes.ts';
import { decrypt, decryptText, encrypt, encryptText, generateAgeKey, identify, prepare } from '../src/index.ts';
import { failure, loom } from './support.ts';

const password = 'correct horse';
const key = seededBytes(32, 1);
const text = '\ufeffGrüße, 世界';

describe('encryptText and decryptText', () => {
  it.each([
    [{ password, workFactor: 2 }, /^-----BEGIN AGE ENCRYPTED FILE-----\n/],
    [{ format: 'jwe', key }, /^eyJ[\w-]+\.\.[\w.-]+$/],
    [{ format: 'sjcl', key }, /^\{"iv":/],
    [{ format: 'cryptojs', password }, /^U2FsdGVkX1[\w+/=]+$/],
    [{ format: 'openssl', password }, /^U2FsdGVkX1[\w+/=\n]+$/],
    [{ format: 'openssl', password, encoding: 'hex' }, /^53616c7465645f5f/],
    [{ format: 'custom', cipher: 'aes-256-cbc', layout: 'hex(iv):hex(ciphertext)', key }, /^[\da-f]{32}:[\da-f]+$/],
  ])('write text and read it back unchanged: %#', async (options, pattern) => {
    const message = await encryptText(text, { ...options, loom });
    expect(message).toMatch(pattern);
    expect(await decryptText(message, { ...options, loom })).toBe(text);
  });

  it('refuse bytes that are not UTF-8, and the binary encoding', async () => {
    const options = { format: 'jwe', key, loom };
    const token = await encryptText(Uint8Array.of(0x47, 0xfc), options);
    await expect(decryptText(token, options)).rejects.toMatchObject(failure('INVALID_INPUT', 'not UTF-8'));
    await expect(encryptText('a', { ...options, encoding: 'binary' })).rejects.toMatchObject(failure('INVALID_CONFIG'));
  });
});

describe('asynchronous derivation', () => {
  const options = { format: 'openssl', iterations: 2000, password, loom };

  function fromOpenssl(plaintext, salt) {
    const material = pbkdf2Sync(password, salt, 2000, 48, 'sha256');
    const cipher = createCipheriv('aes-256-cbc', material.subarray(0, 32), material.subarray(32));
    return Buffer.concat([utf8('Salted__'), salt, cipher.update(plaintext), cipher.final()]);
  }

  it('keeps calls apart that run at once, even when their buffers are reused', async () => {
    const prepared = prepare(options);
    const rows = Array.from({ length: 12 }, (_, row) => `row ${row}`);
    const opening = rows.map((row, at) => {
      const message = fromOpenssl(row, seededBytes(8, at % 5));
      const result = prepared.decrypt(message);
      message.fill(0);
      return result;
    });
    expect((await Promise.all(opening)).map((bytes) => Buffer.from(bytes).toString())).toEqual(rows);
  });

  it('gives the same bytes for a message that is long enough to go in pieces', async () => {
    const plaintext = Buffer.from(seededBytes(700_001, 2));
    const input = fromOpenssl(plaintext, seededBytes(8)).toString('base64');
    expect(plaintext.equals(await decrypt(input, options))).toBe(true);
    const message = Buffer.from(await encryptText(plaintext, options), 'base64');
    const material = pbkdf2Sync(password, message.subarray(8, 16), 2000, 48, 'sha256');
    const decipher = createDecipheriv('aes-256-cbc', material.subarray(0, 32), material.subarray(32));
    expect(plaintext.equals(Buffer.concat([decipher.update(message.subarray(16)), decipher.final()]))).toBe(true);
  });
});

describe('formats', () => {
  const reversed = {
    name: 'openssl',
    fields: {},
    secrets: {},
    prepare: () => ({ encrypt: (data) => data.toReversed(), decrypt: (data) => data.toReversed() }),
  };

  it('replace a built-in one of the same name', async () => {
    expect(await encrypt('abc', { format: 'openssl', formats: [reversed], loom })).toEqual(utf8('cba'));
  });

  it.each([[reversed], [[{ name: 'x' }]], [[null]], [[reversed, reversed]]])('are checked: %#', async (formats) => {
    await expect(encrypt('abc', { formats, password, loom })).rejects.toMatchObject(failure('INVALID_CONFIG'));
  });
});

it('lets identify use a registry that is an instance of a class', async () => {
  class Wrapper {
    #inner = loom;
    policy = loom.policy;
    info(name) {
      return this.#inner.info(name);
    }
    describe(spec) {
      return this.#inner.describe(spec);
    }
    cipher(...parts) {
      return this.#inner.cipher(...parts);
    }
  }
  const token = await encrypt('a', { format: 'jwe', key, loom });
  expect(await identify(token, { key, loom: new Wrapper() })).toMatchObject([{ confidence: 1 }]);
});

describe('input that is no message', async () => {
  const { recipient } = await generateAgeKey();
  const armor = await encryptText('a', { recipients: recipient, loom });

  it.each([
    ['Please find the report attached.', 'does not look encrypted'],
    ['hello world', 'does not look encrypted'],
    ['-----BEGIN CERTIFICATE-----\nMIIBszCC\n-----END CERTIFICATE-----', 'PEM key or certificate'],
    ['-----BEGIN ENCRYPTED PRIVATE KEY-----\nMIIFHDBO', 'cipherloom/pubkey'],
    ['-----BEGIN PGP MESSAGE-----\n\njA0ECQMC', 'gpg --decrypt'],
    [armor.slice(2), 'damaged age armor'],
    [`Here it is:\n${armor}`, 'damaged age armor'],
    ['db.user=app\ndb.password=ENC(oaRxCdf8NlXOByvHsJuAyCK+5dRALxvA)\n', 'give one value'],
    ['$2b$12$R9h/cIPz0gi.URNNX3kh2OPST9/PgBkqquzi.Ss7KIUgO2t0jWMUW', 'password hash'],
    [Buffer.concat([Buffer.from('504b030414000100', 'hex'), seededBytes(60)]), 'ZIP archive'],
    [Buffer.concat([Buffer.from('8c0d04090302', 'hex'), seededBytes(60)]), 'binary OpenPGP'],
  ])('is named by decrypt and identify: %#', async (input, cause) => {
    for (const call of [decrypt, identify]) {
      const error = await call(input, { password, loom }).catch((thrown) => thrown);
      expect(error).toMatchObject(failure('INVALID_INPUT', cause));
      expect(error.message).not.toContain('URL');
    }
  });

  it.each([
    ['-----BEGIN PGP PUBLIC KEY BLOCK-----\n\nmDMEZ', 'The input is an OpenPGP key or signature: use gpg'],
    [
      Buffer.concat([Buffer.from('504b030414000100', 'hex'), seededBytes(60)]),
      'The input is a ZIP archive or an Office file: use 7z or unzip, which ask for any password',
    ],
  ])('is not sent on to identify, which refuses it too: %#', async (input, message) => {
    await expect(decrypt(input, { password, loom })).rejects.toHaveProperty('message', message);
  });
});
