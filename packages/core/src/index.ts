export type * from './cipher.ts';
export { CipherloomError, type ErrorCode } from './errors.ts';
export { completeCipher, type MessageLayout } from './full-cipher.ts';
export type * from './mac.ts';
export type * from './mode.ts';
export { type Policy, parsePolicy, refuseUnderStrict, requireLegacy } from './policy.ts';
export type * from './provider.ts';
export { createRegistry } from './registry.ts';
export type * from './registry-types.ts';
