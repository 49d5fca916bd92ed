import { type Algorithm, type CipherDefinition, CipherloomError, type Provider } from '@cipherloom/core';
import { CHACHA20, SALSA20, XCHACHA20, XSALSA20 } from '@cipherloom/core/ciphers';
import { aeadEngine, poly1305Engine, secretboxEngine, streamEngine } from './engines.ts';
import load from './load.cjs';
import type { SodiumNative } from './sodium-native.ts';

/** Fails, where `unavailable` would let another provider quietly stand in for the one that the config named. */
function loadPeer(): SodiumNative {
  try {
    return load();
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const [reason] = message.split('\n');
    const problem =
      code === 'MODULE_NOT_FOUND' && reason.includes('sodium-native')
        ? 'which is not installed. Run: npm install sodium-native'
        : `which failed to load: ${reason}`;
    throw new CipherloomError('INVALID_CONFIG', `Provider "sodium" needs the package sodium-native, ${problem}`, {
      cause,
    });
  }
}

const define = (facts: Algorithm, mode: string, create: CipherDefinition['create']): CipherDefinition => ({
  ...facts,
  keySizes: [32],
  mode,
  technique: 'table-free',
  create,
});

const listOffers = (native: SodiumNative): Required<Pick<Provider, 'ciphers' | 'macs'>> => ({
  ciphers: [
    define(CHACHA20, 'Poly1305', (key) =>
      aeadEngine(
        native.crypto_aead_chacha20poly1305_ietf_encrypt,
        native.crypto_aead_chacha20poly1305_ietf_decrypt,
        key,
      ),
    ),
    define(XCHACHA20, 'Poly1305', (key) =>
      aeadEngine(
        native.crypto_aead_xchacha20poly1305_ietf_encrypt,
        native.crypto_aead_xchacha20poly1305_ietf_decrypt,
        key,
      ),
    ),
    define(XSALSA20, 'Poly1305', (key) => secretboxEngine(native, key)),
    // Bare XSalsa20 is left out: sodium-native cannot start it at a block, so a stream would have to be held whole.
    define(CHACHA20, 'STREAM', (key) => streamEngine(native.crypto_stream_chacha20_ietf_xor_ic, key)),
    define(XCHACHA20, 'STREAM', (key) => streamEngine(native.crypto_stream_xchacha20_xor_ic, key)),
    define(SALSA20, 'STREAM', (key) => streamEngine(native.crypto_stream_salsa20_xor_ic, key)),
  ],
  macs: [{ name: 'Poly1305', technique: 'table-free', create: (key) => poly1305Engine(native, key) }],
});

let offers: ReturnType<typeof listOffers> | undefined;

function loadedOffers(): ReturnType<typeof listOffers> {
  offers ??= listOffers(loadPeer());
  return offers;
}

/** libsodium, through the optional peer sodium-native. The peer loads when a registry first looks at the provider. */
export const sodium: Provider = {
  name: 'sodium',
  get ciphers() {
    return loadedOffers().ciphers;
  },
  get macs() {
    return loadedOffers().macs;
  },
};

// What a config file's `{ "module": "@cipherloom/provider-sodium" }` loads.
export default sodium;
