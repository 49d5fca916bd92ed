// ChaCha20's last four words of state are split in three ways. Engines know only RFC 8439's, and the others map to it.
//   8 bytes    the original: a 64-bit counter from zero, then this nonce
//   12 bytes   RFC 8439: a 32-bit counter from zero, then this nonce
//   16 bytes   OpenSSL: all four words, of which the first two count as one
import { type CipherDescription, CipherloomError, type EngineSource } from '@cipherloom/core';
import { concatBytes } from '@cipherloom/core/bytes';
import { viewOf } from '../frame/xor.ts';
import { BLOCK_BYTES, canSeek, type SeekingEngine } from './offsets.ts';

const NONCE_BYTES = 12;
const BLOCKS_PER_NONCE = 2 ** 32;

function adapt(engine: SeekingEngine): SeekingEngine {
  function encryptFrom(input: Uint8Array, iv: Uint8Array, block: number, output?: Uint8Array): Uint8Array {
    const words = new Uint8Array(16);
    words.set(iv, words.length - iv.length);
    const view = viewOf(words);
    const nonce = words.subarray(4);
    const first = view.getUint32(0, true) + block;
    const split = Math.max(0, BLOCKS_PER_NONCE - first) * BLOCK_BYTES;
    if (input.length <= split) return engine.encryptFrom(input, nonce, first, output);

    const before = split > 0 ? [engine.encryptFrom(input.subarray(0, split), nonce, first)] : [];
    view.setUint32(4, view.getUint32(4, true) + 1, true);
    const after = engine.encryptFrom(input.subarray(split), nonce, Math.max(0, first - BLOCKS_PER_NONCE));
    return concatBytes([...before, after]);
  }

  const apply = (input: Uint8Array, iv: Uint8Array, _aad: Uint8Array, output?: Uint8Array): Uint8Array =>
    input.length > 0 ? encryptFrom(input, iv, 0, output) : new Uint8Array();
  return { encrypt: apply, decrypt: apply, encryptFrom };
}

/** Leaves any other cipher as it is, and a ChaCha20 whose provider states only one IV size. */
export function withChaChaIvs(source: EngineSource, { cipher, ivSizes }: CipherDescription): EngineSource {
  if (cipher !== 'ChaCha20' || !ivSizes?.includes(NONCE_BYTES)) return source;
  return {
    provider: source.provider,
    checkEncrypt: (ivLength) => source.checkEncrypt?.(ivLength),
    destroy: () => source.destroy?.(),
    asyncEngine: (ivLength) => (ivLength === NONCE_BYTES ? source.asyncEngine?.(ivLength) : undefined),
    engine(ivLength, direction, length) {
      const engine = source.engine(NONCE_BYTES, direction, length);
      if (ivLength === NONCE_BYTES) return engine;
      if (!canSeek(engine)) {
        const only = `only with an IV of ${NONCE_BYTES} bytes, got ${ivLength}`;
        throw new CipherloomError('UNSUPPORTED', `Provider "${source.provider}" serves ChaCha20 ${only}`);
      }
      return adapt(engine);
    },
  };
}
