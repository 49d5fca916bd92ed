// The preload: patches node:crypto for the whole thread, only where Node itself refuses.
import crypto from 'node:crypto';
import { syncBuiltinESMExports } from 'node:module';
import { wrapCiphers, wrapPasswordCiphers } from './node-crypto/wrappers/ciphers.ts';
import { wrapDigests } from './node-crypto/wrappers/digests.ts';
import { patchMethod, wrapKeys } from './node-crypto/wrappers/keys.ts';
import { type Host, mayAdd } from './node-crypto/wrappers/wrap.ts';
import loader from './register/loader.cjs';
import { patchPasswordHandle } from './register/password-handle.ts';
import { restoreRemovedImports } from './register/removed-imports.ts';
import { createTrace } from './register/trace.ts';
import { preloadInWorkers } from './register/workers.ts';

/** On the module itself, so that every copy and build of the preload sees it. */
const REGISTERED = Symbol.for('cipherloom.register');

function registerPasswordCiphers(host: Host): void {
  if (Object.getOwnPropertyDescriptor(crypto, 'createCipher')?.writable === false) {
    // The handle does the reporting, since it also sees the ciphers that stay with Node.
    const { Cipher, createCipher, Decipher, createDecipher } = wrapPasswordCiphers({ substitutes: host.substitutes });
    patchPasswordHandle(host, Cipher, createCipher);
    patchPasswordHandle(host, Decipher, createDecipher);
  } else {
    Object.assign(crypto, wrapPasswordCiphers(host));
    restoreRemovedImports();
  }
}

function register(): void {
  let substitutes: ReturnType<Host['substitutes']> | undefined;
  const host: Host = {
    substitutes() {
      substitutes ??= loader.substitutes();
      return substitutes;
    },
    report: createTrace(process.env.CIPHERLOOM_TRACE),
  };
  registerPasswordCiphers(host);
  Object.assign(crypto, wrapCiphers(host), wrapDigests(host), wrapKeys(host));
  patchMethod(host, crypto.Sign.prototype, 'sign');
  patchMethod(host, crypto.Verify.prototype, 'verify');
  preloadInWorkers();
  syncBuiltinESMExports();
  Object.defineProperty(crypto, REGISTERED, { value: true });
}

if (!(REGISTERED in crypto) && mayAdd()) register();
