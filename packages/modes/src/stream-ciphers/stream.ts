// A bare keystream. There are no blocks to compose: this mode gives a provider's whole cipher checks, pieces and offsets.
import type { Mode } from '@cipherloom/core';
import { createCipher, type Operation } from '../frame/cipher.ts';
import { allowOnly } from '../frame/options.ts';
import { wholeMessage } from '../frame/whole-message.ts';
import { withChaChaIvs } from './chacha-ivs.ts';
import { canSeek, discardingSession, seekingSession } from './offsets.ts';
import { requireStream } from './require-stream.ts';

export const streamMode: Mode = {
  name: 'STREAM',
  configure(options, subject) {
    requireStream('STREAM', subject);
    allowOnly(subject.name, options);
    const { ivSize = 0, ivSizes } = subject;
    return { ivSize, ...(ivSizes && { ivSizes }), authenticated: false };
  },
  create(source, description) {
    const { name } = description;
    const whole = wholeMessage<Uint8Array>(description, { symmetric: true });
    const operation: Operation = {
      ...whole,
      takesOffset: true,
      session: (direction, engine, iv, aad, offset) =>
        canSeek(engine)
          ? seekingSession(name, engine, iv, offset)
          : discardingSession(name, () => whole.session(direction, engine, iv, aad, 0), offset),
    };
    return createCipher(withChaChaIvs(source, description), description, operation);
  },
};
