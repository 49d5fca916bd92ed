import { CipherloomError } from '@cipherloom/core';
import type { Subject } from '../frame/options.ts';

export function requireStream(mode: string, { name, blockSize }: Subject): void {
  if (blockSize === 1) return;
  throw new CipherloomError('UNSUPPORTED', `${mode} needs a stream cipher, and ${name} is a block cipher`);
}
