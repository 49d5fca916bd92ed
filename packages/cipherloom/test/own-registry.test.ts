// The `loom` option takes any Registry, not only the FullRegistry that createLoom returns.
import { expect, it } from 'vitest';
import { createLoom, decryptText, encrypt, identify } from '../src/index.ts';

const { mac: _, ...real } = createLoom({ policy: 'legacy' });
const loom = {
  ...real,
  cipher(spec, key, options = {}) {
    expect(Object.keys(options).filter((name) => name !== 'provider')).toEqual([]);
    const { seal, open, sealAsync, openAsync, encryptDetached, decryptDetached, ...plain } = real.cipher(
      spec,
      key,
      options,
    );
    return plain;
  },
};
const password = 'correct horse';

it("identifies and opens OpenSSL's message", async () => {
  const message = 'U2FsdGVkX1++qh3k5vJ2/9DRo1yfPBfpvu4A7J0BziPLI3zmu970eDPyhGWp8XxAylPJ5T53/10=';
  const [{ recipe }] = await identify(message, { password, loom });
  expect(await decryptText(message, { ...recipe, password, loom })).toBe('Meet me at the north gate at seven.');
});

it.each([
  { format: 'jwe', key: new Uint8Array(32).fill(1) },
  { format: 'age', password, workFactor: 10 },
  { format: 'sjcl', password },
  { format: 'cryptojs', password },
])('writes $format as the default registry reads it', async (options) => {
  expect(await decryptText(await encrypt('text', { ...options, loom }), options)).toBe('text');
});
