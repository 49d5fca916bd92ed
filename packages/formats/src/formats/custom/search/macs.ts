// Finds out what a MAC covers and under which key, once the rest of the recipe is found.
import { concatBytes, equalBytes } from '@cipherloom/core/bytes';
import { hmac } from '@cipherloom/digest';
import type { Details } from '../../../contract/choices.ts';
import { encode } from '../../../layout/encoders.ts';
import type { Arrangement } from './arrangements.ts';
import type { Sources } from './ivs.ts';

/** 16 bytes are taken for the first half of SHA-256's. */
const DIGESTS: Readonly<Record<number, string>> = { 16: 'sha256', 20: 'sha1', 32: 'sha256', 64: 'sha512' };

const ORDERS = [['iv', 'ciphertext'], ['ciphertext'], ['salt', 'iv', 'ciphertext'], ['ciphertext', 'iv']] as const;

const ENCODERS = [undefined, 'base64', 'hex'] as const;

export function explainMac({ mac, salt, iv, ciphertext }: Arrangement, sources: Sources): Details {
  if (!mac) return {};
  const digest = DIGESTS[mac.length];
  const cut = mac.length === 16 && { macLength: 16 };
  const parts = { salt, iv, ciphertext: ciphertext.head };
  for (const order of ORDERS.filter((names) => names.every((name) => parts[name]))) {
    for (const encoder of ENCODERS) {
      const raw = order.map((name) => parts[name] as Uint8Array);
      const covered = concatBytes(encoder ? raw.map((bytes) => encode(encoder, bytes)) : raw);
      const macKeyFrom = (['key', 'password'] as const).find((name) =>
        equalBytes(hmac(digest, sources[name], covered).subarray(0, mac.length), mac),
      );
      if (!macKeyFrom) continue;
      const macOver = order.map((name) => (encoder ? `${encoder}(${name})` : name)).join(' + ');
      return { settings: { hmac: digest, ...cut, macOver, macKeyFrom }, notes: ['The MAC is valid.'] };
    }
  }
  return {
    settings: { hmac: digest, ...cut, macKeyFrom: 'unknown' },
    notes: [`The recipe skips ${mac.length} bytes that seem to be a MAC, whose key was not found.`],
  };
}
