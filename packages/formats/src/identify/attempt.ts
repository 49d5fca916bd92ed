// Tries one candidate, in the quickest way that its format allows.
import { equalBytes } from '@cipherloom/core/bytes';
import { createCodec, type SharedOptions } from '../calls/options.ts';
import { expectedBy } from '../calls/prepare.ts';
import type { Details, Settings, Unlocked } from '../contract/choices.ts';
import type { Ciphertext } from '../contract/clues.ts';
import type { Codec, Format, Scheme } from '../contract/format.ts';
import type { KeyCache, KeyRequest, Keys } from '../contract/keys.ts';
import { readInputPaced } from '../encoding/input.ts';
import { latin1 } from '../encoding/text.ts';
import type { Candidate } from './candidates.ts';
import { NEVER, weigh } from './evidence.ts';
import { CLOSE_LOOK } from './excerpt.ts';
import type { Finding, GivenValue, IvOrigin } from './finding.ts';
import type { Known } from './options.ts';
import type { Sample } from './sample.ts';
import { type Result, runTrial, weighWhole } from './trial.ts';

export interface FoundKey {
  readonly cipher: string;
  readonly key: Uint8Array;
}

export interface Attempt extends Partial<FoundKey> {
  readonly findings: Finding[];
  /** Whether it went as far as decrypting. */
  readonly tried: boolean;
  /** Whether the format itself opened the message and checked its tag. */
  readonly certain?: boolean;
}

export interface Circumstances {
  readonly known: Known;
  readonly cache: KeyCache;
  readonly notable: number;
  /** Once a key is beyond doubt, no other is tried. */
  readonly found?: FoundKey;
}

const UNTRIED: Attempt = { findings: [], tried: false };
const TAG_LENGTH = 16;

export function optionsFor(format: Format, settings: Settings, known: Known): SharedOptions {
  const { loom, password, key, maxIterations } = known;
  return { ...settings, format: format.name, loom, maxIterations, ...(key ? { key } : { password }) };
}

/** The keys that gave nothing, for each ciphertext of a search. */
const failures = new WeakMap<Ciphertext, Set<unknown>>();

const bodies = new WeakMap<Sample, Ciphertext[]>();

/** One object for each header length, so that its excerpts are cut once. */
function bodyOf(sample: Sample, offset: number): Ciphertext {
  const known = bodies.get(sample) ?? [];
  bodies.set(sample, known);
  known[offset] ??= { offset, length: sample.length - offset, head: sample.head.subarray(offset), tail: sample.tail };
  return known[offset];
}

const isAmong = (value: Uint8Array | undefined, readings: readonly Uint8Array[]): boolean =>
  value !== undefined && readings.some((reading) => equalBytes(reading, value));

function originOf({ iv, ivFrom }: Keys, { hasIv, reading }: Candidate, { ivs }: Known): IvOrigin {
  if (!iv) return 'none';
  if (ivFrom === 'header') return 'marked';
  if (ivFrom === 'message') return isAmong(iv, ivs) ? 'marked' : 'cut';
  if (ivFrom === 'secret') return reading.clues.header ? 'dictated' : 'derived';
  return hasIv || isAmong(iv, ivs) ? 'given' : 'guessed';
}

function ignoredBy(candidate: Candidate, known: Known, requests: readonly KeyRequest[], keys?: Keys): GivenValue[] {
  const { ivs, salts, iterations } = known;
  const usesIv = keys ? Boolean(keys.iv) && (candidate.hasIv || isAmong(keys.iv, ivs)) : candidate.hasIv;
  const usesSalt = candidate.hasSalt || requests.some(({ salt }) => isAmong(salt, salts));
  const counts = requests.length ? requests.map((request) => request.iterations) : [1];
  const unused: Record<GivenValue, boolean> = {
    iv: ivs.length > 0 && !usesIv,
    salt: salts.length > 0 && !usesSalt,
    iterations: iterations !== undefined && !counts.includes(iterations),
  };
  return (Object.keys(unused) as GivenValue[]).filter((name) => unused[name]);
}

/** Where a format says nothing of its cipher, only the plaintext can be weighed. */
function weighOpened(plaintext: Uint8Array, { safeguards = {} }: Codec): Result {
  const { authenticated = false, mode = '', blockSize = 16 } = safeguards;
  const result = weighWhole(plaintext, { authenticated, mode, blockSize }, authenticated ? TAG_LENGTH : 0);
  if (authenticated) return result;
  const { laterBlocks, start } = weigh(plaintext.subarray(0, CLOSE_LOOK), blockSize);
  const isOneBlock = plaintext.length <= blockSize;
  return { ...result, knownStart: false, wrongIv: laterBlocks - 3, wrongMode: isOneBlock ? NEVER : start - 6 };
}

export async function attempt(candidate: Candidate, circumstances: Circumstances): Promise<Attempt> {
  const { format, choice, reading } = candidate;
  const { known, notable, found } = circumstances;
  const { loom, maxIterations } = known;
  const { sample } = reading;
  const requests: KeyRequest[] = [];
  const cache: KeyCache = (request, derive) => {
    requests.push(request);
    return circumstances.cache(request, derive);
  };
  const encoded = sample?.encoding ? { encoding: sample.encoding } : {};

  const complete = (result: Result, details: Details, ivOrigin: IvOrigin, keys?: Keys): Finding => ({
    ...result,
    cost: candidate.cost + result.paddingCost,
    settings: { format: format.name, ...choice.settings, ...details.settings, ...result.settings },
    recipeDoubt: details.doubt,
    ivOrigin,
    ignored: ignoredBy(candidate, known, requests, keys),
    notes: details.notes ?? [],
  });

  function run(unlocked: Unlocked, scheme?: Scheme): Attempt {
    const { spec, key, iv, ciphertext } = unlocked;
    const description = scheme?.description ?? loom.describe(spec);
    const { cipher } = description;
    if (found && (cipher !== found.cipher || !equalBytes(key, found.key))) return { ...UNTRIED, cipher };
    const ivOrigin = originOf(unlocked, candidate, known);
    // Past its first block, CBC or CFB gives the same under any IV. If that was noise, another guess at the IV is no use.
    const isLocal = /^(CBC|CFB)/.test(description.mode) && ciphertext.length >= 2 * description.blockSize;
    const keyName = isLocal && `${format.name} ${cipher} ${description.mode} ${latin1(key)}`;
    const failed = failures.get(ciphertext) ?? new Set();
    failures.set(ciphertext, failed);
    if (ivOrigin === 'guessed' && failed.has(keyName)) return { ...UNTRIED, cipher };
    const [paddings, createCipher] = [format.paddings, scheme?.createCipher];
    const results = runTrial({
      spec,
      key,
      iv,
      ciphertext,
      description,
      ivOrigin,
      paddings,
      takesPadTo: 'padTo' in format.fields,
      createCipher,
      loom,
      notable,
    });
    if (keyName && results.length === 0) failed.add(keyName);
    const findings = results.map((result) => {
      const details = unlocked.details({ start: result.opening, wasPadded: Boolean(result.padding?.length) });
      return complete(result, details, ivOrigin, unlocked);
    });
    return { findings, tried: true, cipher, key };
  }

  async function throughScheme(scheme: Scheme): Promise<Attempt> {
    const { cipher } = scheme.description;
    if (!sample || !scheme.fits(sample.length) || sample.length === scheme.headerLength) return { ...UNTRIED, cipher };
    if (found && cipher !== found.cipher) return { ...UNTRIED, cipher };
    const { key, iv } = await scheme.keysFor(sample.head);
    const ciphertext = bodyOf(sample, scheme.headerLength);
    return run(
      { key, iv, ivFrom: scheme.ivFrom, spec: scheme.spec, ciphertext, details: () => ({ settings: encoded }) },
      scheme,
    );
  }

  async function throughCodec(codec: Codec): Promise<Attempt> {
    const input = await reading.whole();
    if (!input) return UNTRIED;
    const stated = codec.input ? (known.encoding ? { encoding: known.encoding } : {}) : encoded;
    const message = await readInputPaced(input, { ...expectedBy(format, codec), ...stated, ...encodingOf(choice) });
    const discovered = await codec.discover?.(message);
    const opener = discovered
      ? createCodec(format, optionsFor(format, { ...choice.settings, ...discovered }, known), cache)
      : codec;
    try {
      const result = weighOpened(await opener.decrypt(message), opener);
      const isGuess = choice.settings.iv !== undefined && !candidate.hasIv && !result.description.authenticated;
      const finding = complete(result, { settings: { ...stated, ...discovered } }, isGuess ? 'guessed' : 'marked');
      return { findings: [finding], tried: true, certain: result.description.authenticated };
    } finally {
      if (opener !== codec) opener.destroy?.();
    }
  }

  if (choice.unlock) {
    const unlocked = await choice.unlock({ loom, maxIterations, cache });
    return unlocked ? run(unlocked) : UNTRIED;
  }
  const codec = createCodec(format, optionsFor(format, choice.settings, known), cache);
  try {
    return await (codec.scheme ? throughScheme(codec.scheme) : throughCodec(codec));
  } finally {
    codec.destroy?.();
  }
}

const encodingOf = ({ settings: { encoding } }: Candidate['choice']): Pick<SharedOptions, 'encoding'> =>
  encoding ? { encoding: encoding as SharedOptions['encoding'] } : {};
