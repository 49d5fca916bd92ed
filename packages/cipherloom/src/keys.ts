// Keys for age and JWE. These calls are asynchronous because the formats load on first use.
import type { AgeKeyPair, AgeKeys, JweOptions, Jwk, PreparedJwe } from '@cipherloom/formats';
import { type LoomChoice, loadFormats, withFormats } from './messages.ts';

/** A new X25519 key pair: encrypt to its `recipient`, and decrypt with its `identity`. */
export async function generateAgeKey(): Promise<AgeKeyPair> {
  return (await loadFormats()).generateAgeKey();
}

/** The public half of each identity. */
export async function ageRecipients(identities: AgeKeys): Promise<string[]> {
  return (await loadFormats()).ageRecipients(identities);
}

/** A new key as a JWK. Its `kid` is random unless given. */
export async function generateJweKey(kid?: string): Promise<Jwk> {
  return (await loadFormats()).generateJweKey(kid);
}

/** Keys and a context for any number of values. The result is synchronous, and its tokens are text. */
export async function prepareJwe(options: JweOptions & LoomChoice): Promise<PreparedJwe> {
  return withFormats(options, (formats, call) => formats.prepareJwe(call));
}
