// A library with a copy of core of its own works on the application's providers, and each knows the other's errors.
import assert from 'node:assert/strict';
import * as second from '@cipherloom/core';
import { allModes } from '@cipherloom/modes';
import { builtInProviders, CipherloomError, createLoom } from 'cipherloom';

assert.notEqual(second.CipherloomError, CipherloomError);
const registry = second.createRegistry({ providers: builtInProviders, modes: allModes });
const key = new Uint8Array(16).fill(7);
const sealed = registry.cipher('twofish-gcm', key).encrypt(key, { iv: key });
assert.deepEqual(createLoom().cipher('twofish-gcm', key).decrypt(sealed, { iv: key }), key);
assert.throws(() => registry.cipher('twofish-gcm', key).decrypt(key, { iv: key }), second.CipherloomError);
assert.throws(() => registry.info('no such cipher'), CipherloomError);
