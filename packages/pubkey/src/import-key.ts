import { DsaKey } from './dsa/dsa-key.ts';
import type { DsaParametersInput } from './dsa/parameters.ts';
import { type ImportOptions, type KeySource, readKey } from './encoding/read-key.ts';
import type { RsaParametersInput } from './rsa/parameters.ts';
import { RsaKey } from './rsa/rsa-key.ts';

/** For a key of either type: its `type` tells which. */
export function importKey(source: KeySource, options: ImportOptions = {}): RsaKey | DsaKey {
  const { type, numbers, dnskey } = readKey(source, options);
  const keyOptions = { policy: options.policy, dnskey };
  return type === 'rsa'
    ? RsaKey.fromParameters(numbers as RsaParametersInput, keyOptions)
    : DsaKey.fromParameters(numbers as DsaParametersInput, keyOptions);
}
