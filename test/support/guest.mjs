// Runs inside a browser or another runtime, on the built packages. Only JSON goes in and out, with bytes as hex.
import { checkProvider } from '@cipherloom/conformance';
import { fromHex, toHex } from '@cipherloom/core/bytes';
import { builtInProviders, createLoom, decrypt, encrypt } from 'cipherloom';

const withBytes = ({ key, ...options }) => ({ ...options, key: key && fromHex(key) });

export const tasks = {
  defaults: () => createLoom().providers,
  explain: (spec) => createLoom().explain(spec),

  /** `only` names the ciphers to check, where all would take too long. */
  conformance({ name, only }) {
    const provider = builtInProviders.find((each) => each.name === name);
    const chosen = (list) => list?.filter((cipher) => !only || only.includes(cipher.name));
    const { blocks, ciphers, asyncCiphers } = provider;
    const subject = { name, blocks: chosen(blocks), ciphers: chosen(ciphers), asyncCiphers: chosen(asyncCiphers) };
    return checkProvider(subject, { peers: builtInProviders.filter((peer) => ['js', 'noble'].includes(peer.name)) });
  },

  /** Both directions, by the synchronous and by the asynchronous calls. */
  async cipher({ providers, spec, key, iv, plaintext, ciphertext }) {
    const cipher = createLoom({ providers, policy: 'legacy' }).cipher(spec, fromHex(key));
    const message = { iv: fromHex(iv) };
    const results = [
      cipher.encrypt(fromHex(plaintext), message),
      cipher.decrypt(fromHex(ciphertext), message),
      cipher.encryptAsync(fromHex(plaintext), message),
      cipher.decryptAsync(fromHex(ciphertext), message),
    ];
    cipher.destroy();
    return (await Promise.all(results)).map(toHex);
  },

  encrypt: async ({ data, options }) => toHex(await encrypt(fromHex(data), withBytes(options))),
  decrypt: ({ data, options }) =>
    decrypt(fromHex(data), withBytes(options)).then(toHex, (error) => error.code ?? `${error}`),
};
