import type { CipherCCM, Decipher, DecipherCCM } from 'node:crypto';
import type { OutputEngine } from '@cipherloom/core';
import { createContext, PIECE_BYTES, plain, updateInto } from './openssl.ts';

/** Memory of its own, never Buffer's shared pool. Skipping the zeroing pays only for a long array. */
const allocate = (length: number): Uint8Array =>
  length < 4096 ? new Uint8Array(length) : plain(Buffer.allocUnsafeSlow(length));

function join(body: Buffer, rest: Buffer, tag?: Buffer): Uint8Array {
  if (rest.length === 0 && !tag) return plain(body);
  const joined = allocate(body.length + rest.length + (tag?.length ?? 0));
  joined.set(body);
  if (rest.length > 0) joined.set(rest, body.length);
  if (tag) joined.set(tag, body.length + rest.length);
  return joined;
}

function sealInto(context: CipherCCM, input: Uint8Array, output: Uint8Array): Uint8Array {
  const written = updateInto(context, input, output);
  output.set(join(context.final(), context.getAuthTag()), written);
  return output;
}

/** What the context still held, or undefined when the tag is wrong. */
function verify(context: Decipher): Buffer | undefined {
  try {
    return context.final();
  } catch {
    return undefined;
  }
}

function openInto(context: Decipher, ciphertext: Uint8Array, output: Uint8Array): Uint8Array | undefined {
  const written = updateInto(context, ciphertext, output);
  const rest = verify(context);
  if (rest) output.set(rest, written);
  return rest && output;
}

/** OpenSSL's CCM reads a null pointer, which is what an empty array may have, as a request to set lengths. */
const addressable = (input: Uint8Array): Uint8Array =>
  input.length > 0 ? input : new Uint8Array(new ArrayBuffer(1), 0, 0);

export function aeadEngine(name: string, key: Uint8Array, tagLength: number): OutputEngine {
  // CCM and GCM-SIV take a message in one call. CCM has to know its length first, which the other modes ignore.
  const piecewise = !name.endsWith('ccm') && !name.endsWith('siv');
  // Stating the default costs time on every message. The tag is always cut to length here, so none can be short.
  const options = tagLength === 16 && name.endsWith('gcm') ? undefined : { authTagLength: tagLength };

  function start(iv: Uint8Array, aad: Uint8Array, plaintextLength: number): CipherCCM {
    const context = createContext(true, name, key, iv, options) as CipherCCM;
    return aad.length > 0 ? context.setAAD(aad, { plaintextLength }) : context;
  }

  const engine: OutputEngine = {
    encrypt(input, iv, aad, output) {
      const context = start(iv, aad, input.length);
      if (piecewise && input.length > (output ? PIECE_BYTES : 2 * PIECE_BYTES)) {
        return sealInto(context, input, output ?? allocate(input.length + tagLength));
      }
      return join(context.update(addressable(input)), context.final(), context.getAuthTag());
    },
    decrypt(input, iv, aad, output) {
      const plaintextLength = input.length - tagLength;
      const context = createContext(false, name, key, iv, options) as DecipherCCM;
      context.setAuthTag(input.subarray(plaintextLength));
      if (aad.length > 0) context.setAAD(aad, { plaintextLength });
      const ciphertext = input.subarray(0, plaintextLength);
      if (piecewise && output && plaintextLength > PIECE_BYTES) return openInto(context, ciphertext, output);
      const body = context.update(ciphertext);
      const rest = verify(context);
      if (rest) return join(body, rest);
      body.fill(0);
      return undefined;
    },
  };

  if (!piecewise) return engine;
  engine.encryptor = (iv, aad) => {
    const context = start(iv, aad, 0);
    return {
      update: (chunk) => plain(context.update(chunk)),
      final: () => join(context.final(), context.getAuthTag()),
    };
  };
  return engine;
}
