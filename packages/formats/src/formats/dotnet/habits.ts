// What .NET programs commonly do, for `identify`.
import {
  type Choice,
  type Choices,
  combine,
  either,
  fixed,
  given,
  named,
  numbered,
  when,
} from '../../contract/choices.ts';
import type { Clues, Shape } from '../../contract/clues.ts';
import { type Costs, counts, hasWideBlocks, isBare, storedIv, unlessAscii } from '../../schemes/habits.ts';

const CIPHERS: Readonly<Record<string, { cost: number; blockSize: number; keySizes: Costs }>> = {
  AES: { cost: 0, blockSize: 16, keySizes: { 32: 0, 16: 1, 24: 4 } },
  DES_EDE: { cost: 1, blockSize: 8, keySizes: { 24: 0, 16: 1 } },
  DES: { cost: 3, blockSize: 8, keySizes: { 8: 0 } },
  'Rijndael-256': { cost: 3, blockSize: 32, keySizes: { 32: 0, 16: 3, 24: 4 } },
  RC2: { cost: 5, blockSize: 8, keySizes: { 16: 0, 8: 2, 5: 3 } },
  'Rijndael-192': { cost: 7, blockSize: 24, keySizes: { 32: 0, 24: 1, 16: 2 } },
};

/** "Ivan Medvedev", the salt of the most copied .NET snippet. */
const SNIPPET_SALT = '4976616e204d65647665646576';

function stretchedKeys(clues: Clues): Choices {
  const digests = either(fixed({}), named('digest', { sha256: 2, sha512: 4, md5: 5 }));
  const usualSalts = either(fixed({ salt: SNIPPET_SALT }, 1), numbered('saltLength', { 16: 2, 8: 3, 32: 2 }));
  const hasSalt = clues.salts.length > 0;
  const salts = hasSalt ? given('salt', clues.salts) : usualSalts;
  const saltsOrNone = either(salts, when(!hasSalt, fixed({}, 2)));
  return either(
    combine(fixed({ kdf: 'rfc2898' }), digests, counts(clues, 1000), salts),
    combine(fixed({ kdf: 'password-derive-bytes' }, 1), digests, counts(clues, 100), saltsOrNone),
  );
}

export function* candidates(clues: Clues): Iterable<Choice> {
  if (!isBare(clues)) return;
  const passwords = either(
    fixed({}),
    fixed({ passwordEncoding: 'utf-16le' }, 3),
    unlessAscii(clues, named('passwordEncoding', { ascii: 2, latin1: 3 })),
  );
  const bare = clues.key ? fixed({}) : combine(fixed({ kdf: 'none' }), passwords);
  const hashed = combine(named('kdf', { md5: 0, sha256: 1 }), passwords);
  const stretched = stretchedKeys(clues);
  const chained = named('mode', { CBC: 0, CFB8: 5, CFB: 6 });
  for (const [cipher, { cost, blockSize, keySizes }] of Object.entries(CIPHERS)) {
    const chosen = fixed({ cipher }, 1 + cost);
    // AesGcm, whose nonce has 12 bytes.
    const gcm = when(cipher === 'AES', combine(fixed({ mode: 'GCM', padding: 'none' }, 2), storedIv(clues, 12)));
    const stored = either(fixed({ mode: 'ECB' }, 1), combine(chained, storedIv(clues, blockSize)), gcm);
    yield* combine(chosen, bare, stored);
    if (clues.key) continue;
    const sized = combine(chosen, numbered('keySize', keySizes));
    yield* combine(sized, hashed, stored);
    for (const mode of either(chained, stored)) yield* combine(sized, [mode], stretched);
  }
}

export function usual(shape: Shape): Choices {
  const fits = isBare(shape) && !shape.wrapped && (shape.repeatedBlockSize === 8 || shape.repeatedBlockSize === 16);
  return when(fits, fixed({ cipher: hasWideBlocks(shape) ? 'AES' : 'DES_EDE', mode: 'ECB', kdf: 'md5' }, 3.2));
}
