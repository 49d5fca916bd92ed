import type { Command } from 'commander';

interface Entry {
  readonly summary: string;
  /** Called only for the command that runs, so a command's file may import whatever it needs. */
  load(): Promise<{ define(command: Command): void }>;
}

/** In the order that help shows them. */
export const COMMANDS: Readonly<Record<string, Entry>> = {
  encrypt: { summary: 'encrypt a file or a value, safely by default', load: () => import('./commands/encrypt.ts') },
  decrypt: { summary: 'decrypt data from cipherloom or another tool', load: () => import('./commands/decrypt.ts') },
  migrate: { summary: 'move old files or columns to safe encryption', load: () => import('./commands/migrate.ts') },
  identify: { summary: 'find how a file was encrypted', load: () => import('./commands/identify.ts') },
  keygen: { summary: 'make an age identity or a JWE key', load: () => import('./commands/keygen.ts') },
  enc: { summary: 'do what openssl enc does, with its flags', load: () => import('./commands/enc.ts') },
  digest: { summary: 'print hashes or HMACs of files', load: () => import('./commands/digest.ts') },
  list: { summary: 'show the ciphers and who provides them', load: () => import('./commands/list.ts') },
  explain: { summary: 'show who serves a cipher, and why', load: () => import('./commands/explain.ts') },
  compare: { summary: 'check that providers agree, and time them', load: () => import('./commands/compare.ts') },
  conformance: { summary: 'run the test suite on providers', load: () => import('./commands/conformance.ts') },
  key: { summary: 'generate, inspect and convert RSA and DSA keys', load: () => import('./commands/key.ts') },
  sign: { summary: 'sign a file', load: () => import('./commands/sign.ts') },
  verify: { summary: "check a file's signature", load: () => import('./commands/verify.ts') },
};
