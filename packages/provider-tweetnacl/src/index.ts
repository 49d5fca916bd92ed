import type { Provider } from '@cipherloom/core';
import nacl from 'tweetnacl';

/** TweetNaCl checks with `instanceof`, which refuses bytes from another realm. */
const local = (bytes: Uint8Array): Uint8Array => (bytes instanceof Uint8Array ? bytes : new Uint8Array(bytes));

/** NaCl's secretbox, tag first. TweetNaCl has no block cipher. */
export const tweetnacl: Provider = {
  name: 'tweetnacl',
  ciphers: [
    {
      name: 'XSalsa20',
      mode: 'Poly1305',
      blockSize: 1,
      keySizes: [32],
      ivSize: 24,
      defaultRounds: 20,
      strength: 'strong',
      allowedRounds: () => [20, 20],
      // Its results are views into larger arrays, so they are copied out.
      create: (key) => ({
        encrypt: (input, iv) => nacl.secretbox(local(input), local(iv), key).slice(),
        decrypt: (input, iv) => nacl.secretbox.open(local(input), local(iv), key)?.slice(),
      }),
    },
  ],
};
