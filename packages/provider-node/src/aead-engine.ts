import {
  type CipherCCM,
  type CipherCCMOptions,
  type CipherCCMTypes,
  createCipheriv,
  createDecipheriv,
} from 'node:crypto';
import type { CipherEngine } from '@cipherloom/core';
import { plain } from './openssl.ts';

/** Joins results into memory of their own, never Buffer's shared pool. */
function join(body: Buffer, rest: Buffer, tag?: Buffer): Uint8Array {
  if (rest.length === 0 && !tag) return plain(body);
  const joined = plain(Buffer.allocUnsafeSlow(body.length + rest.length + (tag?.length ?? 0)));
  joined.set(body);
  joined.set(rest, body.length);
  if (tag) joined.set(tag, body.length + rest.length);
  return joined;
}

const PIECE_BYTES = 65_536;

/** Node allocates each result afresh. Small ones land on warm pages, where one more large one would fault in new ones. */
function sealInPieces(context: CipherCCM, input: Uint8Array, tagLength: number): Uint8Array {
  const sealed = plain(Buffer.allocUnsafeSlow(input.length + tagLength));
  let written = 0;
  function append(bytes: Buffer): void {
    sealed.set(bytes, written);
    written += bytes.length;
  }
  for (let at = 0; at < input.length; at += PIECE_BYTES) append(context.update(input.subarray(at, at + PIECE_BYTES)));
  append(context.final());
  append(context.getAuthTag());
  return sealed;
}

/** OpenSSL's CCM reads a null pointer, which is what an empty array may have, as a request to set lengths. */
const addressable = (input: Uint8Array): Uint8Array =>
  input.length > 0 ? input : new Uint8Array(new ArrayBuffer(1), 0, 0);

export function aeadEngine(name: string, key: Uint8Array, tagLength: number): CipherEngine {
  const algorithm = name as CipherCCMTypes;
  // CCM has to know the length before it starts, and takes the message in one call. The other modes ignore the length.
  const piecewise = !name.endsWith('ccm');
  // Stating the default costs time on every message. The tag is always cut to length here, so none can be short.
  const options = (
    tagLength === 16 && name.endsWith('gcm') ? undefined : { authTagLength: tagLength }
  ) as CipherCCMOptions;

  function start(iv: Uint8Array, aad: Uint8Array, plaintextLength: number): CipherCCM {
    const context = createCipheriv(algorithm, key, iv, options);
    return aad.length > 0 ? context.setAAD(aad, { plaintextLength }) : context;
  }

  const engine: CipherEngine = {
    encrypt(input, iv, aad) {
      const context = start(iv, aad, input.length);
      if (piecewise && input.length > 2 * PIECE_BYTES) return sealInPieces(context, input, tagLength);
      return join(context.update(addressable(input)), context.final(), context.getAuthTag());
    },
    decrypt(input, iv, aad) {
      const plaintextLength = input.length - tagLength;
      const context = createDecipheriv(algorithm, key, iv, options).setAuthTag(input.subarray(plaintextLength));
      if (aad.length > 0) context.setAAD(aad, { plaintextLength });
      const body = context.update(input.subarray(0, plaintextLength));
      let rest: Buffer;
      try {
        rest = context.final();
      } catch {
        body.fill(0);
        return undefined;
      }
      return join(body, rest);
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
