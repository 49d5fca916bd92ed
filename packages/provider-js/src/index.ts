import type { Provider } from '@cipherloom/core';
import { aes } from './ciphers/aes.ts';
import { anubis } from './ciphers/anubis.ts';
import { aria } from './ciphers/aria/index.ts';
import { blowfish } from './ciphers/blowfish/index.ts';
import { camellia } from './ciphers/camellia/index.ts';
import { cast5 } from './ciphers/cast5/index.ts';
import { des } from './ciphers/des.ts';
import { desEde } from './ciphers/des-ede.ts';
import { desx } from './ciphers/desx.ts';
import { idea } from './ciphers/idea/index.ts';
import { kasumi } from './ciphers/kasumi/index.ts';
import { khazad } from './ciphers/khazad.ts';
import { multi2 } from './ciphers/multi2.ts';
import { noekeon } from './ciphers/noekeon/index.ts';
import { rabbit } from './ciphers/rabbit/index.ts';
import { rc2 } from './ciphers/rc2/index.ts';
import { rc4 } from './ciphers/rc4.ts';
import { rc5 } from './ciphers/rc5.ts';
import { rc6 } from './ciphers/rc6.ts';
import { rijndael192 } from './ciphers/rijndael-192.ts';
import { rijndael256 } from './ciphers/rijndael-256.ts';
import { saferK64 } from './ciphers/safer-k64.ts';
import { saferK128 } from './ciphers/safer-k128.ts';
import { saferSk64 } from './ciphers/safer-sk64.ts';
import { saferSk128 } from './ciphers/safer-sk128.ts';
import { saferp } from './ciphers/saferp/index.ts';
import { seed } from './ciphers/seed/index.ts';
import { serpent } from './ciphers/serpent/index.ts';
import { skipjack } from './ciphers/skipjack/index.ts';
import { sm4 } from './ciphers/sm4/index.ts';
import { twofish } from './ciphers/twofish/index.ts';
import { xtea } from './ciphers/xtea/index.ts';

export const js: Provider = {
  name: 'js',
  blocks: [
    aes,
    anubis,
    aria,
    blowfish,
    camellia,
    cast5,
    des,
    desEde,
    desx,
    idea,
    kasumi,
    khazad,
    multi2,
    noekeon,
    rc2,
    rc5,
    rc6,
    rijndael192,
    rijndael256,
    saferK128,
    saferK64,
    saferSk128,
    saferSk64,
    saferp,
    seed,
    serpent,
    skipjack,
    sm4,
    twofish,
    xtea,
  ],
  ciphers: [rabbit, rc4],
};
