// The ways in which programs give MessageEncryptor its key.
import { describe, expect, it } from 'vitest';
import { utf8 } from '../../../test/support/bytes.ts';
import { decrypt, encrypt, identify } from '../src/index.ts';
import { bestFor } from './identify-support.ts';
import { loom, textOf } from './support.ts';

const password = '71bc09de'.repeat(16);
const rails = { format: 'rails', loom };
const write = async (options) => textOf(await encrypt('a token', { ...rails, password, ...options }));

describe.each(['aes-256-gcm', 'aes-256-cbc'])('salt$$message in %s', (cipher) => {
  const stored = async (salt, options = {}) => `${salt}$$${await write({ cipher, salt: `text:${salt}`, ...options })}`;

  it('opens without a format, also under a short password', async () => {
    const secret = { password: 'short' };
    expect(textOf(await decrypt(await stored('0f1e2d3c4b5a', secret), { ...secret, loom }))).toBe('a token');
  });

  it('has one recipe for every salt', async () => {
    const { recipe, exact } = await bestFor(await stored('aaaabbbb', { iterations: 1000 }), utf8('a token'), {
      password,
    });
    expect(exact).toBe(true);
    const other = await stored('ccccdddd', { iterations: 1000 });
    expect(textOf(await decrypt(other, { ...recipe, password, loom }))).toBe('a token');
  });

  it("refuses a recipe's salt that differs", async () => {
    const opening = decrypt(await stored('aaaabbbb', { iterations: 1 }), { ...rails, password, salt: 'text:other' });
    await expect(opening).rejects.toThrow('holds its own salt');
  });
});

it.each([
  ['a secret cut to 32 bytes', { cipher: 'aes-256-cbc', password: password.slice(0, 32) }],
  ['AES-128', { cipher: 'aes-128-gcm', serializer: 'json' }],
])('identify finds %s', async (_, options) => {
  const best = await bestFor(await write(options), utf8('a token'), { password });
  expect(best).toMatchObject({ exact: true, recipe: { format: 'rails' } });
});

it('identify does not advise itself', async () => {
  const [best] = await identify(await write({}), { password: 'ab'.repeat(32), maxIterations: 1, loom });
  expect(best.reasons.join(' ')).toMatch(/iterations of the KeyGenerator\.$/);
});
