// ChaCha20-Poly1305 (RFC 8439), its extended-nonce form, and NaCl's secretbox. A provider has the whole cipher.
import type { Mode } from '@cipherloom/core';
import { readOneAad } from '../aead/aead.ts';
import { createCipher } from '../frame/cipher.ts';
import { allowOnly, chooseTagLength } from '../frame/options.ts';
import { wholeMessage } from '../frame/whole-message.ts';
import { MAX_KEYSTREAM_BYTES } from './offsets.ts';
import { requireStream } from './require-stream.ts';

export const poly1305Mode: Mode = {
  name: 'Poly1305',
  configure(options, subject) {
    requireStream('Poly1305', subject);
    allowOnly('Poly1305', options, 'tagLength');
    return { tagLength: chooseTagLength('Poly1305', options, [16]), ivSize: subject.ivSize ?? 0, authenticated: true };
  },
  create(source, description) {
    const layout = description.cipher === 'XSalsa20' ? { tag: 'first' as const } : { readAad: readOneAad };
    const operation = wholeMessage(description, { ...layout, maxBytes: () => MAX_KEYSTREAM_BYTES });
    return createCipher(source, description, operation);
  },
};
