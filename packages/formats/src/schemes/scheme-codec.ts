// Runs a plan: takes a message apart, finds its keys, checks any MAC, and only then runs the cipher.
import { type Cipher, CipherloomError, type CipherSpec, type Padding, type Registry } from '@cipherloom/core';
import { equalBytes } from '@cipherloom/core/bytes';
import { hmac } from '@cipherloom/digest';
import { choice, type Field, misconfigured } from '../contract/fields.ts';
import type { Codec, Context, Scheme } from '../contract/format.ts';
import type { OutputStyle } from '../encoding/output.ts';
import { type Parts, partNames } from '../layout/layout.ts';
import { writeLayout } from '../layout/write.ts';
import { type Chunks, chain, NOTHING, runStream, runWhole, skip, surround, withStart } from '../streams/sessions.ts';
import { refuseWeak } from './derive.ts';
import { createFraming, type Framing } from './framing.ts';
import { createKeying } from './keying.ts';
import { type KeySet, type MacPlan, type Plan, TRY_IDENTIFY } from './plan.ts';
import { open, seal } from './tags.ts';

export const padding: Field<Padding> = (value, name) =>
  choice(['pkcs7', 'none', 'iso7816', 'x923', 'iso10126', 'zero', 'zero-always', 'space'])(value, name);

/** An OpenSSL name as a spec object, so that a format can set more. The 16-byte IV of `chacha20` is not in it. */
export function specOf(loom: Registry, name: string): CipherSpec & { readonly keySize: number } {
  const { cipher, mode, keySize, rounds, effectiveKeyBits } = loom.describe(name);
  return { cipher, mode, keySize, rounds, effectiveKeyBits };
}

const failed = (hint: string): CipherloomError =>
  new CipherloomError('DECRYPTION_FAILED', `Decryption failed: the password or key is wrong, or ${hint}`);

/** Gives a failed padding or tag check its likely causes. */
export const explainFailure = (error: unknown, hint: string): unknown =>
  error instanceof CipherloomError && error.code === 'DECRYPTION_FAILED' ? failed(hint) : error;

const FULL_MAC_LENGTH = 16;

/** Whether the MAC is long enough, and covers all that could change the plaintext. */
function isSound({ mac, macLength = 0 }: Plan, framing: Framing): boolean {
  if (!mac || mac.hasShortKey || macLength < FULL_MAC_LENGTH || /^md[45]$/.test(mac.digest)) return false;
  // A changed salt changes the MAC's key too, if that is derived from it.
  const needed = mac.hasOwnKey ? ['iv', 'salt'] : ['iv'];
  return needed.every((name) => !framing.holds(name) || partNames(mac.over).includes(name));
}

export type SchemeCodec = Codec & Required<Pick<Codec, 'partsOf'>>;

export function schemeCodec(plan: Plan, context: Context, output?: OutputStyle): SchemeCodec {
  const { loom } = context;
  const { spec, aad, mac } = plan;
  const description = loom.describe(spec);
  const framing = createFraming(plan, description);
  const keying = createKeying(plan, description, framing, context);
  const { layout, headerLength } = framing;
  // Only `strict` reads the option, and a registry that has no such policy may refuse it.
  const choice = loom.policy === 'strict' ? { externalMac: isSound(plan, framing) } : undefined;
  const createCipher = plan.createCipher ?? ((key) => loom.cipher(spec, key, choice));
  const hint = plan.hint
    ? `the data is damaged, or the recipe differs. ${plan.hint} ${TRY_IDENTIFY}`
    : 'the message was altered';
  let kept: { key: Uint8Array; cipher: Cipher } | undefined;
  let isDestroyed = false;

  /** The first key's cipher is kept, since with a fixed salt or none every message has that key. */
  function acquire(key: Uint8Array): Cipher {
    if (isDestroyed) return createCipher(key);
    kept ??= { key, cipher: createCipher(key) };
    return equalBytes(kept.key, key) ? kept.cipher : createCipher(key);
  }

  function release(cipher: Cipher): void {
    if (cipher !== kept?.cipher) cipher.destroy();
  }

  const macOf = ({ digest, over }: MacPlan, { key, macKey = key }: KeySet, parts: Parts): Uint8Array =>
    hmac(digest, macKey, writeLayout(over, parts)).subarray(0, plan.macLength);

  async function startEncrypting() {
    if (framing.holds('mac') && !mac) misconfigured('Writing this layout needs the key of its MAC');
    refuseWeak(loom, keying.weakness);
    const parts = framing.newParts();
    return { parts, keys: await keying.keysFor(parts) };
  }

  async function encrypt(plaintext: Uint8Array): Promise<Uint8Array> {
    const { parts, keys } = await startEncrypting();
    const cipher = acquire(keys.key);
    try {
      const data = plan.beforeEncrypt ? runWhole(plan.beforeEncrypt(), plaintext) : plaintext;
      Object.assign(parts, await seal(cipher, data, { iv: keys.iv, aad }, framing.holds('tag')));
    } finally {
      release(cipher);
    }
    if (mac) parts.mac = macOf(mac, keys, parts);
    return writeLayout(layout, parts);
  }

  async function decrypt(message: Uint8Array): Promise<Uint8Array> {
    const parts = framing.read(message);
    framing.checkCiphertext(parts.ciphertext.length);
    const keys = await keying.keysFor(parts);
    if (mac && !equalBytes(macOf(mac, keys, parts), parts.mac)) throw failed(hint);
    const cipher = acquire(keys.key);
    try {
      const data = await open(cipher, parts, { iv: keys.iv, aad });
      return plan.afterDecrypt ? runWhole(plan.afterDecrypt(), data) : data;
    } catch (error) {
      throw explainFailure(error, hint);
    } finally {
      release(cipher);
    }
  }

  async function* encryptStream(plaintext: Chunks): Chunks {
    const { parts, keys } = await startEncrypting();
    const header = writeLayout(layout, { ...parts, ciphertext: NOTHING });
    const cipher = acquire(keys.key);
    try {
      yield* runStream(chain(plan.beforeEncrypt?.(), cipher.encryptor({ iv: keys.iv }), surround(header)), plaintext);
    } finally {
      release(cipher);
    }
  }

  async function* decryptAfter(skipped: number, start: Uint8Array, message: Chunks): Chunks {
    const { key, iv } = await keying.keysFor(framing.read(start));
    const cipher = acquire(key);
    try {
      const session = chain(skip(skipped), cipher.decryptor({ iv }), plan.afterDecrypt?.());
      let length = 0;
      const counting = {
        update(chunk: Uint8Array) {
          length += chunk.length;
          return session.update(chunk);
        },
        final() {
          framing.checkCiphertext(length - skipped);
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

  const streams = (skipped: number): Pick<Codec, 'encryptStream' | 'decryptStream'> => ({
    encryptStream,
    decryptStream: (message) =>
      withStart(message, Math.max(skipped, 64), (start, all) => decryptAfter(skipped, start, all)),
  });

  const schemeOf = (length: number): Scheme => ({
    spec,
    description,
    createCipher: plan.createCipher,
    ivFrom: keying.ivFrom,
    headerLength: length,
    fits: framing.fits,
    keysFor: async (start) => keying.keysFor(framing.read(start)),
  });

  // A MAC vouches neither for another secret than its own, nor for an IV from the recipe that it does not cover.
  const macVouches = mac !== undefined && !mac.hasOwnKey && (!plan.iv || partNames(mac.over).includes('iv'));
  return {
    encrypt,
    decrypt,
    // An authenticated message gives nothing out before its end, so it falls under the limit on held messages.
    ...(headerLength !== undefined && !description.authenticated && !mac && streams(headerLength)),
    scheme: headerLength !== undefined && !aad && !framing.holds('tag') ? schemeOf(headerLength) : undefined,
    safeguards: {
      authenticated: description.authenticated || macVouches,
      mode: description.mode,
      padding: description.padding ?? 'none',
      blockSize: description.blockSize,
      ivSize: framing.ivLength,
      salted: keying.salted,
      transcoded: plan.transcodes ?? false,
    },
    output,
    fits: framing.fits,
    partsOf: framing.partsOf,
    destroy() {
      isDestroyed = true;
      kept?.cipher.destroy();
    },
  };
}
