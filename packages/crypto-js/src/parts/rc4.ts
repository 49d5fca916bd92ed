import { rc4 } from '@cipherloom/provider-js/rc4';
import { defineStreamCipher, startSession } from '../cipher/stream-ciphers.ts';
import type { Cipher } from '../cipher/types.ts';
import { defaults, subtype } from '../lib/base.ts';
import { byteAt } from '../lib/words.ts';
import { addCipher } from './cipher-core.ts';

/** The schedule reads this many bytes, repeating the key. */
const SCHEDULE_BYTES = 256;

const RC4 = defineStreamCipher({ keySize: 8, ivSize: 0 }, (cipher) => {
  const { words, sigBytes } = cipher._key;
  const isUsual = Number.isInteger(sigBytes) && sigBytes > 0 && sigBytes < SCHEDULE_BYTES;
  const key = new Uint8Array(isUsual ? sigBytes : SCHEDULE_BYTES).map((_, at) => byteAt(words, at % sigBytes));
  return startSession(cipher, rc4, key);
});

const RC4Drop = subtype<Cipher>(RC4, {
  cfg: defaults({ drop: 192 }, RC4.cfg),
  _doReset() {
    RC4._doReset.call(this);
    const words = Math.ceil(this.cfg.drop as number);
    if (words > 0) RC4._doProcessBlocks.call(this, [], words);
  },
});

addCipher('RC4', RC4);
addCipher('RC4Drop', RC4Drop);
