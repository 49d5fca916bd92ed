// The recipes that fit a message's header and what its owner knows, likeliest first.
import type { Registry } from '@cipherloom/core';
import { toHex } from '@cipherloom/core/bytes';
import { type Choice, type Choices, combine, either, fixed, named, numbered, when } from '../contract/choices.ts';
import { latin1 } from '../encoding/text.ts';
import * as habits from './habits.ts';
import { schedule } from './schedule.ts';

/** What the user gave. */
export interface Known {
  readonly loom: Registry;
  readonly password?: Uint8Array;
  readonly key?: Uint8Array;
  readonly iv?: Uint8Array;
  readonly salt?: Uint8Array;
  readonly iterations?: number;
  readonly maxIterations: number;
}

const tool = (format: string, cost: number, ...lists: Choices[]): Choices => combine(fixed({ format }, cost), ...lists);

const given = (key: string, value?: Uint8Array): Choices => (value ? fixed({ [key]: toHex(value) }) : []);

const counts = ({ iterations, maxIterations }: Known, usual: number): Choices =>
  iterations
    ? fixed({ iterations })
    : habits.iterationCounts(usual).filter(({ settings }) => Number(settings.iterations) <= maxIterations);

/** The user's IV, or none in the recipe, as where it is derived. */
const optionalIv = ({ iv }: Known): Choices => either(given('iv', iv), fixed({}));

const isAscii = ({ password }: Known): boolean => !password?.some((byte) => byte > 127);

/** Where a program kept an IV that it did not derive. */
function storedIv({ iv }: Known, blockSize: number): Choices {
  const guesses = either(
    fixed({ ivFirst: true }, 1),
    fixed({ iv: '00'.repeat(blockSize) }, 2),
    (habits.SNIPPET_IVS[blockSize] ?? []).flatMap((snippet) => fixed({ iv: snippet }, 6)),
  );
  return either(when(iv?.length === blockSize, given('iv', iv)), guesses);
}

function opensslKdfs(known: Known): Choices {
  const digests = (md5: number) => named('digest', { sha256: 0, md5, ...habits.OPENSSL_DIGESTS, sha512: md5 ? 1 : 3 });
  const pbkdf2 = combine(fixed({ kdf: 'pbkdf2' }), digests(6), counts(known, 10_000));
  // Ruby's pkcs5_keyivgen.
  const repeated = fixed({ kdf: 'evp', digest: 'md5', iterations: known.iterations ?? 2048 }, 4);
  return either(combine(fixed({ kdf: 'evp' }), digests(0)), pbkdf2, repeated);
}

function cryptCbc(known: Known, cost: number, keying: Choices): Choices {
  const modes = either(fixed({}), named('chainMode', { ctr: 5, cfb: 5, ofb: 5, pcbc: 5 }));
  return tool('crypt-cbc', cost, habits.perlCiphers(known.loom), modes, keying);
}

function perlKdfs(known: Known): Choices {
  const digests = either(fixed({}), named('digest', { sha512: 3, sha1: 3 }));
  const pbkdf2 = combine(fixed({ pbkdf: 'pbkdf2' }, 1), digests, counts(known, 10_000));
  return either(named('pbkdf', { opensslv1: 0, opensslv2: 2 }), pbkdf2);
}

function salted(known: Known): Choices {
  const saltLengths = either(fixed({}), fixed({ saltLength: 16 }, 5));
  return either(
    tool('openssl', 0, habits.opensslCiphers(), opensslKdfs(known), saltLengths, optionalIv(known)),
    tool('cryptojs', 1, habits.cryptojsCiphers()),
    cryptCbc(known, 2, combine(perlKdfs(known), optionalIv(known))),
  );
}

function randomIv(known: Known): Choices {
  const kdfs = known.key ? fixed({}) : named('pbkdf', { randomiv: 0, none: 3, opensslv1: 5 });
  return cryptCbc(known, 0, combine(fixed({ header: 'randomiv' }), kdfs));
}

function dotnet(known: Known): Choices {
  const { key, salt } = known;
  const passwords = either(
    fixed({}),
    fixed({ passwordEncoding: 'utf-16le' }, 3),
    when(!isAscii(known), named('passwordEncoding', { ascii: 2, latin1: 3 })),
  );
  const digests = either(fixed({}), named('digest', { sha256: 2, sha512: 4, md5: 5 }));
  const salts = salt
    ? given('salt', salt)
    : either(fixed({ salt: habits.SNIPPET_SALT }, 1), numbered('saltLength', { 16: 2, 8: 3, 32: 2 }));
  const hashed = combine(named('kdf', { md5: 0, sha256: 1 }), passwords);
  const stretched = either(
    combine(fixed({ kdf: 'rfc2898' }), digests, counts(known, 1000), salts),
    combine(
      fixed({ kdf: 'password-derive-bytes' }, 1),
      digests,
      counts(known, 100),
      either(salts, when(!salt, fixed({}, 2))),
    ),
  );
  const bare = key ? fixed({}) : combine(fixed({ kdf: 'none' }), passwords);
  return Object.entries(habits.DOTNET_CIPHERS).flatMap(([cipher, { cost, blockSize, keySizes }]) => {
    const sized = (kdfs: Choices) => when(!key, combine(numbered('keySize', keySizes), kdfs));
    const ecb = fixed({ mode: 'ECB' }, 1);
    const chained = named('mode', { CBC: 0, CFB8: 5, CFB: 6 });
    const stored = either(ecb, combine(chained, storedIv(known, blockSize)));
    // AesGcm, whose nonce has 12 bytes.
    const gcm = when(cipher === 'AES', combine(fixed({ mode: 'GCM', padding: 'none' }, 2), storedIv(known, 12)));
    const keyings = either(
      combine(either(bare, sized(hashed)), either(stored, gcm)),
      combine(sized(stretched), either(chained, stored, gcm)),
    );
    return tool('dotnet', 1 + cost, fixed({ cipher }), keyings);
  });
}

function mcrypt(known: Known): Choices {
  const chained = named('mode', { cbc: 0, cfb: 3, ofb: 4, ctr: 4, ncfb: 4, nofb: 4 });
  const blocks = Object.entries(habits.MCRYPT_CIPHERS).flatMap(([cipher, [cost, blockSize]]) =>
    combine(fixed({ cipher }, cost), either(fixed({ mode: 'ecb' }), combine(chained, storedIv(known, blockSize)))),
  );
  return tool('mcrypt', 1, either(blocks, fixed({ cipher: 'arcfour', mode: 'stream' }, 4)));
}

function jasypt(known: Known): Choices {
  const algorithms = habits.jasyptAlgorithms();
  const old = algorithms.filter(({ settings }) => String(settings.algorithm).includes('MD5'));
  const withIv = combine(old, fixed({ ivFirst: true }, 3));
  return tool(
    'jasypt',
    0,
    either(algorithms, withIv),
    counts(known, 1000),
    either(fixed({}), given('salt', known.salt)),
  );
}

function keyed(known: Known): Choices {
  const ivs = optionalIv(known);
  return either(
    tool('openssl', 0, habits.opensslCiphers(), ivs),
    tool('cryptojs', 2, habits.cryptojsCiphers(), ivs),
    tool('cryptojs', 3, named('cipher', { 'aes-128-ctr': 3, 'aes-128-cfb': 3, 'aes-128-ofb': 3 }), ivs),
    cryptCbc(known, 3, given('iv', known.iv)).filter(({ settings }) => !settings.keySize),
  );
}

function unsalted(known: Known): Choices {
  const { salt, iv } = known;
  const latin1Password = either(fixed({}), when(!isAscii(known), fixed({ passwordEncoding: 'latin1' }, 1)));
  const salts = either(given('salt', salt), fixed({ salted: false }, 3));
  const perlKeys = either(
    combine(named('pbkdf', { none: 0, randomiv: 1, opensslv1: 3 }), given('iv', iv)),
    combine(perlKdfs(known), given('salt', salt)),
  );
  return either(
    tool('node-legacy', 0, habits.nodeCiphers(), latin1Password),
    jasypt(known),
    tool('openssl', 1, habits.opensslCiphers(), opensslKdfs(known), salts, optionalIv(known)),
    cryptCbc(known, 3, combine(fixed({ header: 'none' }), perlKeys)),
  );
}

export const headerOf = (message: Uint8Array): string | undefined =>
  ['Salted__', 'RandomIV'].find((magic) => magic === latin1(message.subarray(0, 8)));

function fitting(message: Uint8Array, known: Known): Choices {
  const header = headerOf(message);
  if (header === 'RandomIV') return randomIv(known);
  if (header && known.key)
    return tool('openssl', 0, habits.opensslCiphers(), fixed({ salted: true }), optionalIv(known));
  if (header) return salted(known);
  return either(known.key ? keyed(known) : unsalted(known), dotnet(known), mcrypt(known));
}

/** Of a recipe that has no use for an IV or salt that the user gave. */
const IGNORING_COST = 4;

function preferGiven(candidates: Choices, known: Known): Choices {
  const wanted = [...given('iv', known.iv), ...given('salt', known.salt)].flatMap((one) =>
    Object.entries(one.settings),
  );
  return candidates.map(({ cost, settings }) => {
    const ignored = wanted.filter(([key, value]) => settings[key] !== value);
    return { cost: cost + IGNORING_COST * ignored.length, settings };
  });
}

/** The costs are scaled so that the chances add up to one. */
export function listCandidates(message: Uint8Array, known: Known): Choice[] {
  const all = schedule(preferGiven(fitting(message, known), known), known.iterations !== undefined);
  const scale = Math.log2(all.reduce((sum, { cost }) => sum + 2 ** -cost, 0));
  return all.map(({ cost, settings }) => ({ cost: cost + scale, settings }));
}
