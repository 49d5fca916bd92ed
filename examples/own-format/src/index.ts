// The format of a made-up application, Acme Notes: "ACME", a salt, a nonce, then AES-GCM under a key from PBKDF2.
// The message does not say which key size or how many iterations the application was set to, so the recipe does.
import { CipherloomError } from 'cipherloom';
import { pbkdf2Async } from 'cipherloom/digest';
import { type Context, type Format, field } from 'cipherloom/formats';

export interface AcmeRecipe {
  /** In bytes. Default: 32. */
  readonly keySize?: number;
  /** Default: 200,000. */
  readonly iterations?: number;
}

export interface AcmeSecrets {
  readonly password?: string | Uint8Array;
}

const MAGIC = new TextEncoder().encode('ACME');
const SALT_END = MAGIC.length + 16;
const HEADER_LENGTH = SALT_END + 12;

interface Keying extends Required<AcmeRecipe> {
  readonly password: Uint8Array;
}

async function run(
  direction: 'encrypt' | 'decrypt',
  header: Uint8Array,
  data: Uint8Array,
  keying: Keying,
  context: Context,
) {
  const salt = header.slice(MAGIC.length, SALT_END);
  // Through the cache, `identify` derives one key for both key sizes, and can run several derivations at once.
  const material = await context.cache({ ...keying, kdf: 'pbkdf2', digest: 'sha256', salt, ivSize: 0 }, (request) =>
    pbkdf2Async('sha256', request.password, request.salt, { iterations: request.iterations, length: request.keySize }),
  );
  const cipher = context.loom.cipher({ cipher: 'AES', mode: 'GCM' }, material.slice(0, keying.keySize));
  try {
    return cipher[direction](data, { iv: header.subarray(SALT_END), aad: header });
  } finally {
    cipher.destroy();
  }
}

export const acme: Format<AcmeRecipe, AcmeSecrets> = {
  name: 'acme',
  fields: { keySize: field.count(16, 32), iterations: field.count(1, 10_000_000) },
  secrets: { password: field.textOrBytes },
  signature: /^ACME/,

  prepare({ keySize = 32, iterations = 200_000, password }, context) {
    if (!password) throw new CipherloomError('INVALID_CONFIG', 'The acme format needs a password');
    if (iterations > context.maxIterations) throw new CipherloomError('LIMIT', 'iterations is over maxIterations');
    const keying = { keySize, iterations, password };
    return {
      safeguards: { authenticated: true },
      async encrypt(plaintext) {
        const header = crypto.getRandomValues(new Uint8Array(HEADER_LENGTH));
        header.set(MAGIC);
        const sealed = await run('encrypt', header, plaintext, keying, context);
        const message = new Uint8Array(HEADER_LENGTH + sealed.length);
        message.set(header);
        message.set(sealed, HEADER_LENGTH);
        return message;
      },
      decrypt(message) {
        if (message.length < HEADER_LENGTH || MAGIC.some((byte, at) => message[at] !== byte)) {
          throw new CipherloomError('INVALID_INPUT', 'The input is not an Acme note, or is cut short');
        }
        return run('decrypt', message.subarray(0, HEADER_LENGTH), message.subarray(HEADER_LENGTH), keying, context);
      },
    };
  },

  describe: () => ({ reason: 'It is an Acme note.' }),

  /** Each cost is how many bits less likely the setting is than the usual one. */
  *candidates({ message, iterations: given }) {
    if (!message || MAGIC.some((byte, at) => message[at] !== byte)) return;
    for (const [place, iterations] of (given ? [given] : [200_000, 10_000, 1000]).entries()) {
      yield { cost: place, settings: { keySize: 32, iterations } };
      yield { cost: place + 2, settings: { keySize: 16, iterations } };
    }
  },
};
