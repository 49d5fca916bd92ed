// Runs the cipher that a scheme has found the keys for.
import { type Cipher, CipherloomError, type CipherSpec, type Padding, type Registry } from '@cipherloom/core';
import { concatBytes, equalBytes } from '@cipherloom/core/bytes';
import { choice, type Field } from '../contract/fields.ts';
import type { Codec, Context } from '../contract/format.ts';
import type { OutputStyle } from '../encoding/output.ts';
import { invalidInput } from '../encoding/text.ts';
import { type Chunks, chain, runStream, runWhole, skip, surround, withStart } from '../streams/sessions.ts';
import { refuseWeak } from './derive.ts';
import { createScheme, type Plan } from './scheme.ts';

export const padding: Field<Padding> = (value, name) =>
  choice(['pkcs7', 'none', 'iso7816', 'x923', 'iso10126', 'zero', 'zero-always', 'space'])(value, name);

/** An OpenSSL name as a spec object, so that a format can set more. */
export function specOf(loom: Registry, name: string): CipherSpec & { readonly keySize: number } {
  const { cipher, mode, keySize, rounds, effectiveKeyBits } = loom.describe(name);
  if (cipher === 'ChaCha20' && mode === 'STREAM') {
    throw new CipherloomError('UNSUPPORTED', "OpenSSL's bare chacha20, whose IV holds a block counter, is not served");
  }
  return { cipher, mode, keySize, rounds, effectiveKeyBits };
}

/** Gives a failed padding or tag check its likely causes. */
export function explainFailure(error: unknown, hint: string): unknown {
  if (!(error instanceof CipherloomError) || error.code !== 'DECRYPTION_FAILED') return error;
  return new CipherloomError('DECRYPTION_FAILED', `Decryption failed: the password or key is wrong, or ${hint}`);
}

export function schemeCodec(plan: Plan, context: Context, output?: OutputStyle): Codec {
  const { loom } = context;
  const scheme = createScheme(plan, context);
  const { headerLength, description } = scheme;
  const createCipher = plan.createCipher ?? ((key) => loom.cipher(plan.spec, key));
  const hint = `the data is damaged, or the recipe differs. ${plan.hint} identify can find the settings`;
  let kept: { key: Uint8Array; cipher: Cipher } | undefined;

  /** The first key's cipher is kept, since with a fixed salt or none every message has that key. */
  function acquire(key: Uint8Array): Cipher {
    kept ??= { key, cipher: createCipher(key) };
    return equalBytes(kept.key, key) ? kept.cipher : createCipher(key);
  }

  function release(cipher?: Cipher): void {
    if (cipher !== kept?.cipher) cipher?.destroy();
  }

  function checkLength(length: number): void {
    if (scheme.fits(length) && (length > headerLength || description.padding !== 'pkcs7')) return;
    throw invalidInput(
      `The ciphertext has ${length - headerLength} bytes, but ${description.name} writes one or more whole blocks of ` +
        `${description.blockSize}: it is cut short, has gained a line end, or is of another cipher or mode`,
    );
  }

  async function startEncrypting() {
    refuseWeak(loom, scheme.weakness);
    const header = scheme.newHeader();
    const { key, iv } = await scheme.keysFor(header);
    return { header, iv, cipher: acquire(key) };
  }

  async function* encryptStream(plaintext: Chunks): Chunks {
    const { header, iv, cipher } = await startEncrypting();
    try {
      yield* runStream(chain(plan.beforeEncrypt?.(), cipher.encryptor({ iv }), surround(header)), plaintext);
    } finally {
      release(cipher);
    }
  }

  async function* decryptAfter(start: Uint8Array, message: Chunks): Chunks {
    const { key, iv } = await scheme.keysFor(start);
    const cipher = acquire(key);
    try {
      const session = chain(skip(headerLength), cipher.decryptor({ iv }), plan.afterDecrypt?.());
      let length = 0;
      const counting = {
        update(chunk: Uint8Array) {
          length += chunk.length;
          return session.update(chunk);
        },
        final() {
          checkLength(length);
          return session.final();
        },
      };
      yield* runStream(counting, message);
    } catch (error) {
      throw explainFailure(error, hint);
    } finally {
      release(cipher);
    }
  }

  const decryptStream = (message: Chunks): Chunks => withStart(message, Math.max(headerLength, 64), decryptAfter);

  return {
    scheme,
    safeguards: scheme.safeguards,
    output,
    fits: scheme.fits,
    async encrypt(plaintext) {
      const { header, iv, cipher } = await startEncrypting();
      try {
        const data = plan.beforeEncrypt ? runWhole(plan.beforeEncrypt(), plaintext) : plaintext;
        return concatBytes([header, await cipher.encryptAsync(data, { iv })]);
      } finally {
        release(cipher);
      }
    },
    async decrypt(message) {
      const { key, iv } = await scheme.keysFor(message);
      checkLength(message.length);
      const cipher = acquire(key);
      try {
        const data = await cipher.decryptAsync(headerLength ? message.subarray(headerLength) : message, { iv });
        return plan.afterDecrypt ? runWhole(plan.afterDecrypt(), data) : data;
      } catch (error) {
        throw explainFailure(error, hint);
      } finally {
        release(cipher);
      }
    },
    // An authenticated mode gives nothing out before its end, so it falls under the limit on held messages.
    ...(description.authenticated ? {} : { encryptStream, decryptStream }),
    destroy: () => kept?.cipher.destroy(),
  };
}
