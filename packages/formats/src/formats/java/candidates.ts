// What Java programs commonly do. The costs are estimates from much-copied snippets.
import { type Choices, combine, either, fixed, given, named, numbered, when } from '../../contract/choices.ts';
import type { Clues } from '../../contract/clues.ts';
import { costing, counts, givenIv, isBare } from '../../schemes/habits.ts';

const ZERO_IV = (size: number): Choices => fixed({ iv: '00'.repeat(size) }, 2);

const ivsOf = (clues: Clues, size: number): Choices =>
  either(givenIv(clues, size), fixed({ ivFirst: true }, 1), ZERO_IV(size));

const gcm = (clues: Clues): Choices =>
  combine(
    fixed({ mode: 'GCM' }, 1),
    either(given('iv', clues.ivs), fixed({ ivFirst: true }), fixed({ ivFirst: true, ivLength: 16 }, 2)),
  );

const aesModes = (clues: Clues): Choices =>
  either(fixed({ mode: 'ECB' }), combine(named('mode', { CBC: 0, CTR: 4, CFB: 5 }), ivsOf(clues, 16)), gcm(clues));

/** The secret as it is, cut or filled, hashed, or as the seed of SHA1PRNG. */
function quickKeys({ key }: Clues, sizes: Choices, hashes: Readonly<Record<string, number>>): Choices {
  const remade = combine(named('kdf', { sha1prng: 2, ...hashes, none: 3 }), sizes);
  return either(fixed({}), when(!key, remade));
}

function withPbkdf2(clues: Clues): Choices {
  const lengths = numbered('saltLength', { 16: 0, 8: 1, 32: 3, 20: 3 });
  const stored = combine(lengths, either(fixed({}), fixed({ saltAfterIv: true }, 1)));
  const cbc = combine(fixed({ mode: 'CBC' }), ivsOf(clues, 16));
  const modes = either(cbc, gcm(clues), fixed({ mode: 'ECB' }, 2));
  const salts = clues.salts.length > 0 ? given('salt', clues.salts) : stored;
  const iterations = clues.iterations
    ? counts(clues, 0)
    : numbered('iterations', { 65536: 0, 10000: 2, 1000: 2, 1024: 3, 100000: 4, 100: 5 });
  const derivations = combine(named('digest', { sha256: 0, sha1: 1, sha512: 3 }), iterations, salts);
  return combine(fixed({ kdf: 'pbkdf2' }, 1), derivations, numbered('keySize', { 32: 0, 16: 1 }), modes).filter(
    ({ settings }) => settings.ivFirst || !settings.saltAfterIv,
  );
}

function withPbe(clues: Clues): Choices {
  const algorithms = named('algorithm', {
    PBEWithMD5AndDES: 1,
    PBEWithSHA1AndDESede: 3,
    PBEWithMD5AndTripleDES: 4,
    PBEWithSHA1AndRC2_40: 6,
  });
  const iterations = clues.iterations
    ? counts(clues, 0)
    : numbered('iterations', { 1000: 0, 20: 0, 19: 1, 10: 2, 100: 2, 1024: 3, 17: 4, 42: 4, 2048: 4 });
  const salts = clues.salts.length > 0 ? given('salt', clues.salts) : fixed({ saltLength: 8 }, 2);
  return combine(algorithms, iterations, salts);
}

export function candidates(clues: Clues): Choices {
  if (!isBare(clues)) return [];
  const aesKeys = quickKeys(clues, numbered('keySize', { 16: 0, 32: 1, 24: 5 }), { sha1: 1, md5: 2, sha256: 1 });
  const aes = either(combine(aesKeys, aesModes(clues)), when(!clues.key, withPbkdf2(clues)));
  const oldModes = either(fixed({ mode: 'ECB' }), combine(fixed({ mode: 'CBC' }), ivsOf(clues, 8)));
  const old = either(
    combine(fixed({ cipher: 'DESede' }, 3), quickKeys(clues, fixed({ keySize: 24 }), { md5: 2 })),
    combine(fixed({ cipher: 'DES' }, 3), quickKeys(clues, fixed({ keySize: 8 }), {})),
    fixed({ cipher: 'Blowfish' }, 4),
  );
  return costing(
    2,
    either(combine(fixed({ cipher: 'AES' }), aes), combine(old, oldModes), when(!clues.key, withPbe(clues))),
  );
}
