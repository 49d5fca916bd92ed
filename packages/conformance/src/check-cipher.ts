// Runs every check on one definition.
import type { Algorithm, Provider } from '@cipherloom/core';
import { listSizes } from '@cipherloom/core/bytes';
import { takesWholeBlocks } from './answers/recorded-message.ts';
import { agreement } from './checks/agreement.ts';
import { errorCodes } from './checks/error-codes.ts';
import { checkFacts } from './checks/facts.ts';
import { knownAnswers } from './checks/known-answers.ts';
import { lengths } from './checks/lengths.ts';
import { offsets } from './checks/offsets.ts';
import { chunking, counterCarries, keysSideBySide } from './checks/usage.ts';
import type { CipherResult } from './report.ts';
import { filler, messageOf } from './sample.ts';
import { type KnownAnswer, type Reference, registryOf, type Subject } from './subject.ts';
import { type Complain, watchAsyncCipher, watchBlocks, watchCipher } from './watch.ts';

const CHECKS: Readonly<Record<string, (subject: Subject) => Promise<void>>> = {
  'known answers': knownAnswers,
  agreement,
  lengths,
  chunking,
  offsets,
  'counter carries': counterCarries,
  'keys side by side': keysSideBySide,
  'error codes': errorCodes,
};

const KINDS = {
  block: { list: 'blocks', watch: watchBlocks },
  whole: { list: 'ciphers', watch: watchCipher },
  async: { list: 'asyncCiphers', watch: watchAsyncCipher },
} as const;

export interface Entry {
  readonly kind: Exclude<CipherResult['kind'], 'mac'>;
  readonly definition: Algorithm & { readonly mode?: string };
}

export interface Surroundings {
  readonly peers: readonly Provider[];
  readonly references: readonly Reference[];
  readonly answers: readonly KnownAnswer[];
}

/** Puts the definition alone in a registry, and asks which key sizes it serves here. */
function isolate({ kind, definition }: Entry, complain: Complain) {
  const { list, watch } = KINDS[kind];
  const watched = Object.create(definition, { create: { value: watch(definition as never, complain) } });
  const loom = registryOf({ name: 'the provider', [list]: [watched] });
  const { name: cipher, mode = 'ECB' } = definition;
  const spec = { cipher, mode, ...(takesWholeBlocks(mode) && { padding: 'none' as const }) };
  const explanations = definition.keySizes.map((keySize) => loom.explain({ ...spec, keySize }));
  return {
    loom,
    spec,
    description: loom.describe(spec),
    keyLengths: explanations.flatMap(({ providers, description }) => (providers[0].serves ? description.keySize : [])),
    refusals: [...new Set(explanations.flatMap(({ providers }) => providers[0].reason ?? []))],
  };
}

export async function checkCipher(entry: Entry, { peers, references, answers }: Surroundings): Promise<CipherResult> {
  const { kind, definition } = entry;
  const faults = new Map<string, string>();
  const heldTo = new Set<string>();
  const verified = new Set<number>();
  const unchecked: string[] = [];
  let runs = false;

  const complain: Complain = (check, problem) => {
    if (problem && !faults.has(check)) faults.set(check, problem);
  };
  const attempt = (check: string, run: () => unknown): Promise<unknown> =>
    Promise.resolve()
      .then(run)
      .catch((error) => complain(check, messageOf(error) || 'an error without a message'));
  function vouch(source: string, keyLength: number): void {
    heldTo.add(source);
    verified.add(keyLength);
  }

  await attempt('facts', () => checkFacts(definition, peers));
  await attempt('facts', async () => {
    const { refusals, ...isolated } = isolate(entry, complain);
    const { keyLengths, description } = isolated;
    runs = keyLengths.length > 0;
    if (!runs) {
      unchecked.push(...refusals);
      return;
    }
    const key = filler(keyLengths.findLast((length) => length <= description.keySize) ?? keyLengths[0], 0);
    const subject = { ...entry, ...isolated, key, references, answers, vouch };
    for (const [check, run] of Object.entries(CHECKS)) await attempt(check, () => run(subject));
    const rest = keyLengths.filter((length) => !verified.has(length));
    const which =
      rest.length > 8 ? `${rest.length} of its ${keyLengths.length} key sizes` : `keys of ${listSizes(rest)} bytes`;
    if (rest.length > 0 && faults.size === 0) unchecked.push(`no known answer or peer for ${which}`);
  });

  const unfaulted = verified.size > 0 ? 'passed' : runs ? 'unverified' : 'unavailable';
  return {
    name: definition.mode && definition.mode !== 'STREAM' ? `${definition.name}-${definition.mode}` : definition.name,
    kind,
    status: faults.size > 0 ? 'failed' : unfaulted,
    heldTo: [...heldTo],
    faults: Array.from(faults, ([check, message]) => ({ check, message })),
    unchecked,
  };
}
