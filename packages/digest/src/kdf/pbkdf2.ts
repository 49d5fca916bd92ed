// RFC 8018, and .NET's Rfc2898DeriveBytes.
import { backend } from '#backend';
import { type Bytes, digestInfo, type Pbkdf2Request } from '../algorithms.ts';
import type { Data } from '../hash.ts';
import { ROUNDS_PER_STEP, runNow, runYielding, type Steps } from '../steps.ts';
import { checkOptions, copyOf, type KdfOptions } from './options.ts';

function toRequest(digest: string, password: Data, salt: Data, options: KdfOptions): Pbkdf2Request {
  const { name } = digestInfo(digest);
  const { iterations, length } = checkOptions(options, 'pbkdf2');
  return { name, password: copyOf(password, 'The password'), salt: copyOf(salt, 'The salt'), iterations, length };
}

/** For the digests that the platform has no PBKDF2 for. */
function* pbkdf2Steps({ name, password, salt, iterations, length }: Pbkdf2Request): Steps<Bytes> {
  const { size } = digestInfo(name);
  const digests = backend.serve(name);
  const derived = new Uint8Array(length);
  let rounds = 0;
  for (let start = 0; start < length; start += size) {
    const target = derived.subarray(start, start + size);
    let link = new Uint8Array(salt.length + 4);
    link.set(salt);
    new DataView(link.buffer).setUint32(salt.length, start / size + 1);
    for (let count = 0; count < iterations; count++) {
      const mac = digests.createHmac(name, password);
      mac.update(link);
      link = mac.digest();
      for (let at = 0; at < target.length; at++) target[at] ^= link[at];
      if (++rounds % ROUNDS_PER_STEP === 0) yield;
    }
  }
  return derived;
}

export function pbkdf2(digest: string, password: Data, salt: Data, options: KdfOptions): Bytes {
  const request = toRequest(digest, password, salt, options);
  return backend.pbkdf2(request) ?? runNow(pbkdf2Steps(request));
}

/** As `pbkdf2`, without holding the event loop. */
export async function pbkdf2Async(digest: string, password: Data, salt: Data, options: KdfOptions): Promise<Bytes> {
  const request = toRequest(digest, password, salt, options);
  return (await backend.pbkdf2Async(request)) ?? runYielding(pbkdf2Steps(request));
}
