// Exceptions to the default order of providers, for ciphers that OpenSSL has and we have too. OpenSSL comes first in
// that order, but each call into it has a fixed cost, and it runs these ciphers a block at a time. So our own engine
// serves, and OpenSSL keeps only the long messages that it is faster for. `npm run bench -- routing` checks the table.
import type { Crossover } from '@cipherloom/core';

/** By mode, the message size in bytes from which OpenSSL is faster. Modes that are left out stay on our own engine. */
type Sizes = Crossover['keptFrom'];

function beforeOpenSsl(cipher: string, provider: 'wasm' | 'js', keptFrom?: Sizes): Crossover {
  return { cipher, provider, insteadOf: 'node', keptFrom };
}

/** For a cipher without a kernel. OpenSSL keeps its context between messages in the first group of modes. */
function bulkModes(kept: number, fresh: number): Sizes {
  return { ECB: kept, CBC: kept, CTR: 2 * kept, GCM: fresh, CFB: fresh, OFB: fresh, XTS: fresh, OCB: fresh };
}

/** AES and ChaCha20 are not here, so they never leave OpenSSL. */
export const crossovers: readonly Crossover[] = [
  beforeOpenSsl('ARIA', 'js', { ...bulkModes(112, 288), GCM: 112, CCM: 64, CFB8: 24, CFB1: 2 }),
  beforeOpenSsl('Blowfish', 'wasm'),
  beforeOpenSsl('Camellia', 'wasm', { CBC: { encrypt: 1024 }, OFB: 4096, CFB8: { encrypt: 256 }, CFB1: 2 }),
  beforeOpenSsl('CAST5', 'wasm', { CBC: { encrypt: 4096 } }),
  beforeOpenSsl('DES', 'wasm', { CFB1: 24 }),
  beforeOpenSsl('DES_EDE', 'wasm'),
  beforeOpenSsl('IDEA', 'wasm', { CBC: { encrypt: 4096 } }),
  beforeOpenSsl('RC2', 'js', bulkModes(256, 1024)),
  beforeOpenSsl('RC4', 'js', { STREAM: 4096 }),
  beforeOpenSsl('SEED', 'wasm', { CBC: { encrypt: 1024 }, OFB: 1024, CFB: { encrypt: 1024 } }),
  beforeOpenSsl('SM4', 'wasm'),
];
