import { CipherloomError, type Provider } from '@cipherloom/core';
import { checkKeys, fromHex } from '@cipherloom/core/bytes';
import { checkCipher, type Entry } from './check-cipher.ts';
import { checkMac } from './check-mac.ts';
import { type CipherResult, problemsOf, type Report, reportOf } from './report.ts';
import { type KnownAnswer, type Reference, registryOf } from './subject.ts';

export interface CheckOptions {
  /** Other providers to agree with. One with the same name as the provider under test is passed over. */
  readonly peers?: readonly Provider[];
  /** Answers beyond the built-in ones, such as the vectors of a cipher's standard. */
  readonly answers?: readonly KnownAnswer[];
}

const ANSWER_KEYS = ['cipher', 'mode', 'rounds', 'tagLength', 'key', 'iv', 'aad', 'plaintext', 'ciphertext'];

function refuse(message: string): never {
  throw new CipherloomError('INVALID_CONFIG', message);
}

function checkArguments(provider: Provider, options: CheckOptions): void {
  checkKeys(options, ['peers', 'answers'], 'the options');
  const { peers = [], answers = [] } = options;
  if (!Array.isArray(peers) || !Array.isArray(answers)) refuse('peers and answers must be lists');
  if ([provider, ...peers].some((each) => typeof each?.name !== 'string')) {
    refuse('The provider and its peers must be provider objects, such as { name, blocks }');
  }
  for (const { name, blocks = [], ciphers = [], asyncCiphers = [], macs = [] } of [provider, ...peers] as Provider[]) {
    if ([blocks, ciphers, asyncCiphers, macs].every((list) => Array.isArray(list) && list.every((each) => each?.name)))
      continue;
    refuse(`The blocks, ciphers, asyncCiphers and macs of provider "${name}" must be lists of named definitions`);
  }
  for (const [index, answer] of answers.entries()) {
    const what = `known answer ${index + 1}`;
    checkKeys(answer, ANSWER_KEYS, what);
    if (typeof answer.cipher !== 'string' || !answer.ciphertext) refuse(`${what} needs a cipher and a ciphertext`);
    const { key, plaintext, ciphertext, iv = '', aad = '' } = answer as KnownAnswer;
    for (const [field, hex] of Object.entries({ key, plaintext, ciphertext, iv, aad }))
      fromHex(hex, `The ${field} of ${what}`);
  }
}

/** Holds every cipher of a provider to known answers, to its peers and to the engine contract. */
export async function checkProvider(provider: Provider, options: CheckOptions = {}): Promise<Report> {
  checkArguments(provider, options);
  const { name, blocks = [], ciphers = [], asyncCiphers = [] } = provider;
  const { answers = [] } = options;
  const peers = options.peers?.filter((peer) => peer.name !== name) ?? [];
  const peerReferences = peers.map((peer) => ({ name: peer.name, loom: registryOf(peer), independent: true }));

  const results: CipherResult[] = [];
  const composed = new Map<string, Reference>();
  const entries: Entry[] = [
    ...blocks.map((definition) => ({ kind: 'block' as const, definition })),
    ...ciphers.map((definition) => ({ kind: 'whole' as const, definition })),
    ...asyncCiphers.map((definition) => ({ kind: 'async' as const, definition })),
  ];
  for (const [index, entry] of entries.entries()) {
    const own = entry.kind !== 'block' && composed.get(entry.definition.name);
    const references = own ? [...peerReferences, own] : peerReferences;
    const result = await checkCipher(entry, { peers, references, answers });
    results.push(result);
    // Blocks come first, so a whole cipher can be held to its mode composed over those that showed no fault.
    if (entry.kind === 'block' && result.status !== 'failed') {
      const loom = registryOf({ name, blocks: [blocks[index]] });
      composed.set(result.name, { name: 'composed mode', loom, independent: result.status === 'passed' });
    }
  }
  for (const definition of provider.macs ?? []) results.push(checkMac(definition, peers));
  return reportOf(name, results);
}

/** `checkProvider` for a test file: rejects with every problem unless the report is ok. */
export async function assertConforms(provider: Provider, options?: CheckOptions): Promise<Report> {
  const report = await checkProvider(provider, options);
  if (report.ok) return report;
  throw new Error([`Provider "${report.provider}" does not conform:`, ...problemsOf(report)].join('\n  '));
}
