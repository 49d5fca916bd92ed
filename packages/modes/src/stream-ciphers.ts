// Stream ciphers have no blocks to compose. These modes give a provider's whole cipher the checks that all others get.
import { CipherloomError, type Mode } from '@cipherloom/core';
import { readOneAad } from './aead/aead.ts';
import { createCipher } from './frame/cipher.ts';
import { allowOnly, chooseTagLength, type Subject } from './frame/options.ts';
import { wholeMessage } from './frame/whole-message.ts';

function requireStream(mode: string, { name, blockSize }: Subject): void {
  if (blockSize > 1)
    throw new CipherloomError('UNSUPPORTED', `${mode} needs a stream cipher, and ${name} is a block cipher`);
}

/** A bare keystream, such as RC4's. */
export const streamMode: Mode = {
  name: 'STREAM',
  configure(options, subject) {
    requireStream('STREAM', subject);
    allowOnly(subject.name, options);
    return { ivSize: subject.ivSize ?? 0, authenticated: false };
  },
  create: (source, description) => createCipher(source, description, wholeMessage(description, { symmetric: true })),
};

/** ChaCha20-Poly1305 (RFC 8439), its extended-nonce form, and NaCl's secretbox, whose tag comes first. */
export const poly1305Mode: Mode = {
  name: 'Poly1305',
  configure(options, subject) {
    requireStream('Poly1305', subject);
    allowOnly('Poly1305', options, 'tagLength');
    return { tagLength: chooseTagLength('Poly1305', options, [16]), ivSize: subject.ivSize ?? 0, authenticated: true };
  },
  create(source, description) {
    const readAad = description.cipher === 'XSalsa20' ? undefined : readOneAad;
    return createCipher(source, description, wholeMessage(description, { readAad, maxBytes: () => 2 ** 38 - 64 }));
  },
};
