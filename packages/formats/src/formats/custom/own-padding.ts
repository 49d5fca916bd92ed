// Padding that a program adds itself before the cipher, to a size that need not be the cipher's block.
import { type CipherDescription, CipherloomError, type Session } from '@cipherloom/core';
import { concatBytes } from '@cipherloom/core/bytes';
import { PADDINGS } from '@cipherloom/modes/internal';
import { misconfigured } from '../../contract/fields.ts';
import { takesWholeBlocks } from '../../schemes/framing.ts';
import type { Plan } from '../../schemes/plan.ts';
import { refuseUnused } from '../../schemes/secrets.ts';
import { NOTHING } from '../../streams/sessions.ts';
import type { CustomOptions } from './recipe.ts';

type PaddingScheme = NonNullable<typeof PADDINGS.pkcs7>;

function adding(scheme: PaddingScheme, size: number): Session {
  let over = 0;
  return {
    update(chunk) {
      over = (over + chunk.length) % size;
      return chunk;
    },
    final() {
      if (over === 0 && !scheme.always) return NOTHING;
      const padding = new Uint8Array(size - over);
      scheme.fill(padding);
      return padding;
    },
  };
}

function removing(scheme: PaddingScheme, size: number): Session {
  let held = NOTHING;
  return {
    update(chunk) {
      const all = concatBytes([held, chunk]);
      const ready = Math.max(0, Math.ceil(all.length / size) - 1) * size;
      held = all.slice(ready);
      return all.subarray(0, ready);
    },
    final() {
      if (held.length === 0 && !scheme.always) return NOTHING;
      const length = held.length === size ? scheme.measure(held) : -1;
      if (length < 0) throw new CipherloomError('DECRYPTION_FAILED', 'Decryption failed');
      return held.subarray(0, size - length);
    },
  };
}

export function ownPaddingOf(
  options: CustomOptions,
  { name, mode, blockSize, padding }: CipherDescription,
): Pick<Plan, 'beforeEncrypt' | 'afterDecrypt'> {
  const { padTo, padWith = 'pkcs7' } = options;
  if (!padTo) {
    refuseUnused(options, ['padWith'], 'applies only with padTo');
    return {};
  }
  const scheme = PADDINGS[padWith] ?? misconfigured('padWith "none" adds nothing: leave it and padTo out');
  if (takesWholeBlocks(mode) && padding === 'none' && padTo % blockSize) {
    misconfigured(`padTo must be a multiple of ${blockSize} for ${name}, unless the cipher adds a padding too`);
  }
  return { beforeEncrypt: () => adding(scheme, padTo), afterDecrypt: () => removing(scheme, padTo) };
}
