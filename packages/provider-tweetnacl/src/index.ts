import type { Provider } from '@cipherloom/core';
import { XSALSA20 } from '@cipherloom/core/ciphers';
import nacl from 'tweetnacl';

/** TweetNaCl checks with `instanceof`, which refuses bytes from another realm. */
const local = (bytes: Uint8Array): Uint8Array => (bytes instanceof Uint8Array ? bytes : new Uint8Array(bytes));

/** NaCl's secretbox, tag first. TweetNaCl has no block cipher. */
export const tweetnacl: Provider = {
  name: 'tweetnacl',
  ciphers: [
    {
      ...XSALSA20,
      mode: 'Poly1305',
      technique: 'table-free',
      // Its results are views into larger arrays, so they are copied out.
      create: (key) => ({
        encrypt: (input, iv) => nacl.secretbox(local(input), local(iv), key).slice(),
        decrypt: (input, iv) => nacl.secretbox.open(local(input), local(iv), key)?.slice(),
      }),
    },
  ],
};
