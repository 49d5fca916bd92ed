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

/** OpenSSL's CCM reads a null pointer, which is what an empty array may have, as a request to set lengths. */
const addressable = (input: Uint8Array): Uint8Array =>
  input.length > 0 ? input : new Uint8Array(new ArrayBuffer(1), 0, 0);

export function aeadEngine(name: string, key: Uint8Array, tagLength: number): CipherEngine {
  const algorithm = name as CipherCCMTypes;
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

  // CCM has to know the length before it starts. The other modes ignore it.
  if (name.endsWith('ccm')) return engine;
  engine.encryptor = (iv, aad) => {
    const context = start(iv, aad, 0);
    return {
      update: (chunk) => plain(context.update(chunk)),
      final: () => join(context.final(), context.getAuthTag()),
    };
  };
  return engine;
}
