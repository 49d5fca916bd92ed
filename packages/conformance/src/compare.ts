// One message through every provider of a spec: do they agree, and how fast is each?
import {
  type Cipher,
  type CipherDescription,
  CipherloomError,
  type MessageOptions,
  type Registry,
  type Spec,
  type Technique,
} from '@cipherloom/core';
import { checkBytes, checkKeys, randomBytes } from '@cipherloom/core/bytes';
import type { RaceOptions } from './race.ts';
import { difference, fingerprint, isRefusal, messageOf } from './sample.ts';
import { measureSpeeds, type Speed } from './speed.ts';

export interface ProviderOutcome {
  readonly provider: string;
  readonly serves: 'native' | 'composed' | 'async';
  /** Whether it uses secret-indexed tables. Absent where the provider does not say. */
  readonly technique?: Technique;
  /** It decrypts its own ciphertext, and more than half of the providers wrote the same one. */
  readonly agrees: boolean;
  /** A short checksum of its ciphertext. */
  readonly fingerprint?: string;
  /** What went wrong, when it does not agree. */
  readonly problem?: string;
  /** Absent when it failed to run. */
  readonly speed?: Speed;
}

export interface Comparison {
  readonly description: CipherDescription;
  /** Every provider agrees. With only one, this says no more than that it undoes its own work. */
  readonly agree: boolean;
  /** In the registry's order of preference. */
  readonly providers: readonly ProviderOutcome[];
}

interface Run extends Pick<ProviderOutcome, 'provider' | 'serves' | 'technique'> {
  readonly cipher: Cipher;
  ciphertext?: Uint8Array;
  error?: unknown;
}

/** Leaves out the providers that lack this key size. */
function openAll(loom: Registry, spec: Spec, key: Uint8Array): Run[] {
  const runs = loom.explain(spec).providers.flatMap(({ provider, serves, technique }) => {
    try {
      return serves ? { provider, serves, technique, cipher: loom.cipher(spec, key, { provider }) } : [];
    } catch (error) {
      if (error instanceof CipherloomError && error.code === 'UNSUPPORTED') return [];
      throw error;
    }
  });
  // With nobody left, let the registry say why.
  if (runs.length === 0) loom.cipher(spec, key).destroy();
  return runs;
}

async function roundTrip(run: Run, data: Uint8Array, message: MessageOptions): Promise<void> {
  const { padding = '', blockSize } = run.cipher.description;
  const ciphertext = await run.cipher.encryptAsync(data, message);
  const plaintext = await run.cipher.decryptAsync(ciphertext, message);
  // These paddings cannot be told from data that ends alike, and this one makes the last block random.
  const lossy = /^(zero|space)/.test(padding) && plaintext.length >= data.length - blockSize;
  run.ciphertext = padding === 'iso10126' ? ciphertext.subarray(0, -blockSize) : ciphertext;
  if (difference(plaintext, lossy ? data.subarray(0, plaintext.length) : data)) {
    throw new Error('does not decrypt its own ciphertext');
  }
}

function problemOf({ ciphertext, error }: Run, runs: readonly Run[]): string | undefined {
  if (error || !ciphertext) return messageOf(error);
  const sound = runs.filter((run) => !run.error);
  const alike = sound.filter((run) => run.ciphertext && !difference(run.ciphertext, ciphertext));
  return 2 * alike.length > sound.length ? undefined : 'writes a different ciphertext';
}

/**
 * Encrypts `data` on each provider that serves `spec`, under one random key that is then thrown away.
 * Old ciphers need a registry with the `legacy` policy.
 */
export async function compareProviders(
  loom: Registry,
  spec: Spec,
  data: Uint8Array,
  options: RaceOptions = {},
): Promise<Comparison> {
  checkBytes(data, 'The data', 'INVALID_INPUT');
  checkKeys(options, ['turns', 'turnMilliseconds'], 'the options');
  const description = loom.describe(spec);
  const message = description.ivSize > 0 ? { iv: randomBytes(description.ivSize) } : {};
  const runs = openAll(loom, spec, randomBytes(description.keySize));
  try {
    for (const run of runs) {
      await roundTrip(run, data, message).catch((error) => {
        run.error = error;
      });
    }
    // When all refuse, the request is at fault, not a provider.
    if (runs.every(({ error, ciphertext }) => isRefusal(error) && !ciphertext)) throw runs[0].error;
    const speeds = await measureSpeeds(
      runs.filter(({ error }) => !error),
      data,
      message,
      options,
    );
    const providers = runs.map((run): ProviderOutcome => {
      const { provider, serves, technique, ciphertext } = run;
      const problem = problemOf(run, runs);
      const speed = speeds.get(provider);
      return {
        provider,
        serves,
        technique,
        agrees: problem === undefined,
        fingerprint: ciphertext && fingerprint(ciphertext),
        problem,
        speed,
      };
    });
    return { description, agree: providers.every(({ agrees }) => agrees), providers };
  } finally {
    for (const { cipher } of runs) cipher.destroy();
  }
}
