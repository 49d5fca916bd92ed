export type * from './cipher.ts';
export { CipherloomError, type ErrorCode } from './errors.ts';
export type * from './mode.ts';
export { type Policy, parsePolicy, requireLegacy } from './policy.ts';
export type * from './provider.ts';
export { createRegistry } from './registry.ts';
export type * from './registry-types.ts';
