// Derives each key once for all the recipes that share it. A slow derivation waits for its turn, which comes by its
// chance against the time it takes. The next ones in line run ahead on the platform's thread pool, but are looked at
// only in their turn, so the answer does not depend on timing or on the number of cores.
import type { KeyRequest } from '../contract/keys.ts';
import { latin1 } from '../encoding/text.ts';

/** Work is counted in iterations of PBKDF2-SHA-256 that give one hash of output. */
const TRIAL_WORK = 1500;
/** Lowering this or LAST_PLACE drops recipes that earlier releases find. The slow tests hold some from the edge. */
const TOTAL_WORK = 40_000_000;

/** For each iteration of PBKDF2, to get a usual key and IV. */
const DIGEST_WORK: Readonly<Record<string, number>> = { sha256: 2, sha512: 2, sha1: 4, whirlpool: 100 };
/** The older derivations call the hash from JavaScript. */
const LOOP_WORK = 12;
/** For each step of scrypt with r = 8. */
const SCRYPT_WORK = 16;

/** A derivation whose cost and time come to this many bits more than the first candidate's is left out. */
const LAST_PLACE = 20;
/** With the user's own count, no total bounds the work. */
const LAST_PLACE_OF_KNOWN_COUNT = 19;
/** With the user's own count, the likeliest slow derivation and those within this many bits run however long they take. */
const COUNT_KNOWN_PLACES = 6;
/** How many bits before its turn a derivation may start. */
const HEAD_START = 4;

/** RC6's key and IV. */
const LONGEST = 128 + 16;
/** Enough for all but RC2, RC5 and RC6 under Crypt::CBC. In PBKDF2 their keys take long, so they wait until asked for. */
const USUAL = 64;

/** In these, fewer bytes are the start of more. */
function lengthToDerive({ kdf, keySize, ivSize }: KeyRequest): number | undefined {
  if (kdf !== 'pbkdf2' && kdf !== 'evp' && kdf !== 'scrypt') return undefined;
  if (kdf === 'pbkdf2') return Math.max(USUAL, keySize + ivSize > 80 ? LONGEST : 0, keySize + ivSize);
  return Math.max(LONGEST, keySize + ivSize);
}

function workOf({ kdf, digest, iterations }: KeyRequest, length = USUAL): number {
  if (kdf === 'pbkdf2') return (iterations * (DIGEST_WORK[digest] ?? 6) * length) / USUAL;
  return iterations * (kdf === 'scrypt' ? SCRYPT_WORK : LOOP_WORK);
}

/** How many bits later a candidate with this count can be looked at, still in time to give its derivation a head start. */
export const delayFor = (iterations = 1): number =>
  Math.max(0, Math.log2(1 + (2 * iterations) / TRIAL_WORK) - HEAD_START);

interface Platform {
  readonly navigator?: { readonly hardwareConcurrency?: number };
  readonly process?: { getBuiltinModule?(name: 'os'): { availableParallelism(): number } };
}

/** Node's pool has four threads unless told otherwise. */
const MOST_LANES = 4;

function countLanes(): number {
  const { navigator, process } = globalThis as Platform;
  // Node 20 has no navigator.
  const cores = navigator?.hardwareConcurrency ?? process?.getBuiltinModule?.('os').availableParallelism();
  return Math.min(MOST_LANES, cores ?? 2);
}

export interface Derivation<Waiter> {
  /** Equal for derivations that differ only in how many bytes they give. */
  readonly family: string;
  readonly iterations: number;
  readonly work: number;
  readonly isOffThread: boolean;
  readonly run: () => Uint8Array | Promise<Uint8Array>;
  /** Its cost and its time, in bits. */
  readonly place: number;
  readonly waiters: Waiter[];
  material?: Promise<Uint8Array>;
  state: 'waiting' | 'ready' | 'dropped';
}

export class Derivations<Waiter> {
  readonly #all = new Map<string, Derivation<Waiter>>();
  readonly #lanes = countLanes();
  readonly #countKnown: boolean;
  /** By place. */
  #line: Derivation<Waiter>[] = [];
  #lastPlace: number;
  /** The counts of the derivations that have had their turn. */
  readonly #counts = new Set<number>();
  #isClosed = false;
  #running = 0;
  #reached = 0;
  #spent = 0;
  #isOpenTo: (family: string) => boolean = () => true;

  constructor(firstPlace: number, countKnown: boolean) {
    this.#lastPlace = firstPlace + (countKnown ? LAST_PLACE_OF_KNOWN_COUNT : LAST_PLACE);
    this.#countKnown = countKnown;
  }

  /** From 0 to 1. */
  get fraction(): number {
    return Math.min(1, this.#spent / TOTAL_WORK);
  }

  /** The derivation for a request, which joins the line if it is new and slow. `cost` is that of the recipe that asks. */
  find<Request extends KeyRequest>(
    request: Request,
    derive: (request: Request) => Uint8Array | Promise<Uint8Array>,
    cost: number,
  ): Derivation<Waiter> {
    const { kdf, digest, iterations, parameters, password, salt, keySize, ivSize } = request;
    const length = lengthToDerive(request);
    const inputs = `${parameters ? JSON.stringify(parameters) : ''} ${salt.length} ${latin1(salt)}${latin1(password)}`;
    const family = `${kdf} ${digest} ${iterations} ${inputs}`;
    const name = `${length ?? `${keySize}+${ivSize}`} ${family}`;
    const known = this.#all.get(name);
    if (known) return known;
    const work = workOf(request, length);
    const derivation: Derivation<Waiter> = {
      family,
      iterations,
      work,
      isOffThread: kdf === 'pbkdf2' || kdf === 'scrypt',
      run: () => derive(length ? { ...request, keySize: length, ivSize: 0 } : request),
      place: cost + Math.log2(1 + work / TRIAL_WORK),
      waiters: [],
      state: work <= TRIAL_WORK ? 'ready' : this.#isOpenTo(family) ? 'waiting' : 'dropped',
    };
    this.#all.set(name, derivation);
    if (derivation.state === 'waiting') {
      const later = this.#line.findIndex(({ place }) => place > derivation.place);
      this.#line.splice(later < 0 ? this.#line.length : later, 0, derivation);
    }
    return derivation;
  }

  /** False where a candidate with this count and cost would only ask for a key that will not be derived. */
  mayServe(iterations: number | undefined, cost: number): boolean {
    if (iterations === undefined || this.#counts.has(iterations)) return true;
    if (this.#isClosed) return false;
    const work = 2 * iterations;
    const isFirstOfKnownCount = this.#countKnown && this.#spent === 0;
    const place = cost + Math.log2(1 + work / TRIAL_WORK);
    return (
      work <= TRIAL_WORK ||
      isFirstOfKnownCount ||
      this.#isAffordable({ place, work }, this.#spent) ||
      this.#line.some((one) => one.iterations === iterations)
    );
  }

  start(derivation: Derivation<Waiter>): Promise<Uint8Array> {
    if (derivation.material) return derivation.material;
    this.#running++;
    derivation.material = (async () => derivation.run())();
    const done = () => {
      this.#running--;
      this.#runAhead();
    };
    // Whoever asks for the material gets any error.
    derivation.material.then(done, done);
    return derivation.material;
  }

  /** Starts the next derivation whose turn comes before `place`, if there is one. */
  next(place: number): Derivation<Waiter> | undefined {
    while (this.#line.length > 0 && this.#line[0].place <= place) {
      const derivation = this.#line.shift() as Derivation<Waiter>;
      if (this.#countKnown && this.#spent === 0) {
        this.#lastPlace = Math.max(this.#lastPlace, derivation.place + COUNT_KNOWN_PLACES);
      }
      if (!this.#isAffordable(derivation, this.#spent)) {
        derivation.state = 'dropped';
        continue;
      }
      derivation.state = 'ready';
      this.#counts.add(derivation.iterations);
      this.#spent += derivation.work;
      this.#reached = Math.max(this.#reached, derivation.place);
      this.start(derivation);
      this.#runAhead();
      return derivation;
    }
    if (place > this.#reached) {
      this.#reached = place;
      this.#runAhead();
    }
    return undefined;
  }

  /** The key is found: from now on, nothing slow is derived but other lengths of what gave it. */
  close(found?: Derivation<Waiter>): void {
    this.#isClosed = true;
    this.#counts.clear();
    if (found) this.#counts.add(found.iterations);
    this.#isOpenTo = (family) => family === found?.family;
    for (const derivation of this.#line) if (!this.#isOpenTo(derivation.family)) derivation.state = 'dropped';
    this.#line = this.#line.filter(({ state }) => state === 'waiting');
  }

  wipe(): void {
    this.close();
    for (const { material } of this.#all.values()) material?.then((bytes) => bytes.fill(0)).catch(() => undefined);
    this.#all.clear();
  }

  #isAffordable({ place, work }: { place: number; work: number }, spent: number): boolean {
    return place <= this.#lastPlace && (this.#countKnown || spent + work <= TOTAL_WORK);
  }

  #runAhead(): void {
    let spent = this.#spent;
    for (const derivation of this.#line) {
      if (this.#running >= this.#lanes || derivation.place > this.#reached + HEAD_START) return;
      if (!this.#isAffordable(derivation, spent)) continue;
      spent += derivation.work;
      if (derivation.isOffThread) this.start(derivation);
    }
  }
}
