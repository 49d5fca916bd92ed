// Poly1305 (RFC 8439), which a provider computes. Its key is for one message: two tags under it let anyone forge more.
import { CipherloomError, type MacScheme } from '@cipherloom/core';
import { allowOnly, chooseTagLength } from '../frame/options.ts';
import { checkKeySize, createMac } from './frame.ts';

const name = 'Poly1305';

export const poly1305Scheme: MacScheme = {
  name,
  create(spec, key, backend) {
    if (spec.cipher !== undefined) {
      throw new CipherloomError('INVALID_CONFIG', `The MAC ${name} takes no cipher: use cipher() to encrypt with it`);
    }
    allowOnly(name, spec, 'tagLength');
    const tagLength = chooseTagLength(name, spec, [16]);
    checkKeySize(name, [32], key);
    if (spec.keySize !== undefined) checkKeySize(name, [spec.keySize], key);
    let used = false;
    function checkCompute(): void {
      if (used) throw new CipherloomError('LIMIT', `A ${name} key is for one message: use a new key for each tag`);
      used = true;
    }
    return createMac({ ...backend.engine(name, key), name, tagLength, checkCompute });
  },
};
