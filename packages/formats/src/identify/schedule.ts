// Orders candidates by their chance against the time they take, and bounds the time spent on deriving keys.
import type { Choice, Choices, Settings } from '../contract/choices.ts';

// Work is counted in iterations of PBKDF2-SHA-256 that give one hash of output.
const TRIAL_WORK = 300;
const TOTAL_WORK = 12_000_000;

/** For each iteration of PBKDF2, to get a usual key and IV. */
const DIGEST_WORK: Readonly<Record<string, number>> = { sha256: 2, sha512: 2, sha1: 4, whirlpool: 100 };
/** The older derivations call the hash from JavaScript. */
const LOOP_WORK = 12;

/** A derivation whose cost and time come to this many bits more than the first one's is left out. */
const LAST_PLACE = 21;

/** Crypt::CBC gives these ciphers 128 bytes of key, which are derived apart from the usual ones. */
const hasLongKey = ({ pbkdf, cipher, keySize }: Settings): boolean =>
  pbkdf !== undefined && !keySize && /^RC\d$/.test(String(cipher));

function workOf(settings: Settings): number {
  const { kdf, pbkdf, algorithm, digest, iterations = 1 } = settings;
  const looped = kdf === 'evp' || kdf === 'password-derive-bytes' || String(algorithm).includes('MD5');
  const usual = kdf === 'pbkdf2' || pbkdf ? 'sha256' : 'sha1';
  const each = looped ? LOOP_WORK : (DIGEST_WORK[String(digest ?? usual)] ?? 6);
  return Number(iterations) * each * (hasLongKey(settings) ? 3 : 1);
}

/** Equal for recipes that share derived bytes. PasswordDeriveBytes starts again for each pair of sizes. */
function derivationOf(settings: Settings): string {
  const { kdf, pbkdf, algorithm, digest, iterations, salt, saltLength, cipher, keySize } = settings;
  const sizes = kdf === 'password-derive-bytes' ? `${cipher} ${keySize}` : hasLongKey(settings);
  return `${kdf ?? pbkdf ?? algorithm} ${digest} ${iterations} ${salt} ${saltLength} ${sizes}`;
}

/** With `countKnown`, the user's count is tried with every derivation that is likely enough, however long it takes. */
export function schedule(candidates: Choices, countKnown: boolean): Choice[] {
  const derivations = new Map<string, { work: number; place: number }>();
  const entries = candidates.map((candidate) => {
    const name = derivationOf(candidate.settings);
    const derivation = derivations.get(name) ?? { work: workOf(candidate.settings), place: Number.POSITIVE_INFINITY };
    derivations.set(name, derivation);
    derivation.place = Math.min(derivation.place, candidate.cost + Math.log2(1 + derivation.work / TRIAL_WORK));
    return { candidate, derivation };
  });

  const byPlace = [...derivations.values()].sort((a, b) => a.place - b.place);
  const slow = byPlace.filter(({ work }) => work > TRIAL_WORK);
  const lastPlace = Math.max(byPlace[0]?.place + LAST_PLACE, countKnown && slow.length ? slow[0].place + 6 : 0);
  const dropped = new Set<object>();
  let total = 0;
  for (const derivation of slow) {
    if (derivation.place > lastPlace || (!countKnown && total + derivation.work > TOTAL_WORK)) dropped.add(derivation);
    else total += derivation.work;
  }

  return entries
    .filter(({ derivation }) => !dropped.has(derivation))
    .map(({ candidate, derivation }) => ({ candidate, place: Math.max(candidate.cost, derivation.place) }))
    .sort((a, b) => a.place - b.place)
    .map(({ candidate }) => candidate);
}
