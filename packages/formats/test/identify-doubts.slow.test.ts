// Results under the right key that are still not the plaintext. Each must be exact, or not high.
import { createCipheriv, createHash, createHmac } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { seededBytes, utf8 } from '../../../test/support/bytes.ts';
import { bestFor, HIGH, PROSE, password, seal as write } from './identify-support.ts';

const key = createHash('sha256').update(password).digest();
const iv = Buffer.from(seededBytes(16, 1));
const nonce = iv.subarray(0, 12);
const text = PROSE.slice(0, 73);
const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, 'latin1')));
const b64 = (...parts) => bytes(...parts).toString('base64');

function seal(mode, data, { pads = true, cipherIv = { ecb: null, gcm: nonce }[mode] } = {}) {
  const cipher = createCipheriv(`aes-256-${mode}`, key, cipherIv === undefined ? iv : cipherIv).setAutoPadding(pads);
  return bytes(cipher.update(bytes(data)), cipher.final(), mode === 'gcm' ? cipher.getAuthTag() : '');
}

const unpadded = { pads: false };
const withIv = (...parts) => `${b64(iv)}:${b64(...parts)}`;
const found = (message, plaintext = text) => bestFor(message, utf8(plaintext), { maxIterations: 1 });

describe('is not high, and says why', () => {
  const utf16 = Buffer.from(text.slice(0, 26), 'utf16le');
  it.each([
    ['"{" as filler', b64(seal('ecb', text.padEnd(96, '{'), unpadded)), 'repeated byte'],
    ['one "{"', b64(seal('ecb', `${text.slice(0, 47)}{`, unpadded)), 'repeated byte'],
    ['zeros inside the padding', b64(seal('ecb', text.padEnd(80, '\0'))), 'repeated byte'],
    ['padding that counts one short', b64(seal('ecb', text.padEnd(80, '\x06'), unpadded)), 'control byte'],
    ['spaces in GCM', b64(nonce, seal('gcm', text.padEnd(80))), 'repeated byte'],
    ['a value on each line', [40, 35].map((end) => b64(seal('ecb', text.slice(0, end)))).join('\n'), 'several'],
    ['padded pieces', withIv(seal('cbc', text), seal('cbc', PROSE)), 'several'],
    ['pieces under one IV', withIv(seal('cbc', text.slice(0, 64), unpadded), seal('cbc', text)), 'some noise'],
    ['a hash after the text', withIv(seal('cbc', bytes(text, key))), 'some noise'],
    ['an unused IV before ECB', b64(iv, seal('ecb', text)), 'starts with noise'],
    ['noise before the text', b64(seededBytes(48, 2), seal('ecb', text)), 'starts with noise'],
    ['UTF-16 filled with zeros', withIv(seal('cbc', bytes(utf16, Buffer.alloc(12)), unpadded)), 'add one zero'],
  ])('%s', async (_, message, reason) => {
    const best = await found(message);
    expect(best.confidence).toBeLessThan(HIGH);
    expect(best.said).toContain(reason);
  });

  it.each([{}, { serializer: 'json' }, { purpose: 'login' }])('Rails under a hashed key, with %j', async (more) => {
    const best = await found(await write(text, { format: 'rails', ...more }, { key }));
    expect(best.confidence).toBeLessThan(HIGH);
    expect(best.said).toContain('format "rails"');
  });
});

describe('is exact and high', () => {
  const signed = iv.toString('hex') + b64(seal('cbc', text));
  const hexIv = iv.toString('hex');
  const endingIn = (end) => text.slice(0, 64 - end.length) + end;
  const underHexIv = seal('gcm', text, { cipherIv: hexIv });
  it.each([
    ['0x80 and zeros in CTR', withIv(seal('ctr', `${text}\x80`.padEnd(80, '\0')))],
    ['0x80 and zeros to 32 bytes', b64(seal('ecb', `${text}\x80`.padEnd(96, '\0'), unpadded))],
    ['an HMAC and an IV in hex, then base64', createHmac('sha256', key).update(signed).digest('hex') + signed],
    ['GCM under the hex text of its IV', `${hexIv}:${underHexIv.toString('hex')}`],
    ['text that ends in dots', withIv(seal('cbc', `${text.slice(0, 45)}...`)), `${text.slice(0, 45)}...`],
    ['a whole block of padding, which could pass for a MAC', withIv(seal('cbc', endingIn('.'))), endingIn('.')],
    ['a round number', withIv(seal('cbc', endingIn(' 1000000'))), endingIn(' 1000000')],
    ['nested JSON', withIv(seal('ctr', endingIn('1}}}}'))), endingIn('1}}}}')],
    ['base64 that ends in "=="', withIv(seal('ctr', b64(text.slice(0, 46)))), b64(text.slice(0, 46))],
    ["a terminal's escapes", withIv(seal('cbc', `${text}\x1b[0m\x1b[1m\x1b[2m`)), `${text}\x1b[0m\x1b[1m\x1b[2m`],
  ])('%s', async (_, message, plaintext) => {
    const best = await found(message, plaintext);
    expect(best.exact).toBe(true);
    expect(best.confidence).toBeGreaterThanOrEqual(HIGH);
  });
});
