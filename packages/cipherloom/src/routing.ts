// Exceptions to the default order of providers, for ciphers that OpenSSL has and we have too. OpenSSL comes first in
// that order, but each call into it has a fixed cost, and it runs these ciphers a block at a time. So our own engine
// serves, and OpenSSL keeps only the long messages that it is faster for. `npm run bench -- routing` checks the table.
import type { Crossover } from '@cipherloom/core';

/** By mode, the message size in bytes from which OpenSSL is faster. Modes that are left out stay on our own engine. */
type Sizes = Crossover['keptFrom'];

function beforeOpenSsl(cipher: string, provider: 'wasm' | 'js', keptFrom?: Sizes): Crossover {
  return { cipher, provider, insteadOf: 'node', keptFrom };
}

/** AES and ChaCha20 are not here, so they never leave OpenSSL. */
export const crossovers: readonly Crossover[] = [
  beforeOpenSsl('ARIA', 'wasm', {
    CBC: { encrypt: 4096 },
    OFB: 4096,
    CFB: { encrypt: 4096 },
    CCM: 512,
    CFB8: { encrypt: 256 },
    CFB1: 8,
  }),
  beforeOpenSsl('Blowfish', 'wasm'),
  beforeOpenSsl('Camellia', 'wasm', { CBC: { encrypt: 1024 }, OFB: 4096, CFB8: { encrypt: 256 }, CFB1: 2 }),
  beforeOpenSsl('CAST5', 'wasm', { CBC: { encrypt: 4096 } }),
  beforeOpenSsl('DES', 'wasm', { CFB1: 24 }),
  beforeOpenSsl('DES_EDE', 'wasm'),
  beforeOpenSsl('DESX', 'wasm'),
  beforeOpenSsl('IDEA', 'wasm', { CBC: { encrypt: 4096 } }),
  beforeOpenSsl('RC2', 'js', { ECB: 256, CBC: 256, CFB: 1024, OFB: 1024, CTR: 512 }),
  beforeOpenSsl('RC4', 'wasm'),
  beforeOpenSsl('SEED', 'wasm', { CBC: { encrypt: 4096 }, OFB: 4096, CFB: { encrypt: 4096 } }),
  beforeOpenSsl('SM4', 'wasm'),
];
