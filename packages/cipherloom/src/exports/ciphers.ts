export type {
  BlockCipher,
  Cipher,
  CipherDescription,
  CipherInfo,
  CipherSpec,
  Config,
  ErrorCode,
  Explanation,
  FullCipher,
  FullRegistry,
  Mac,
  MacSession,
  MacSpec,
  MessageOptions,
  Padding,
  Policy,
  Provider,
  Registry,
  Session,
  Spec,
} from '@cipherloom/core';
export { CipherloomError } from '@cipherloom/core';
export { toWebStream } from '@cipherloom/modes';
export { builtInProviders, createLoom } from '../loom.ts';
