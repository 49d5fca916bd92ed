import type { Command } from 'commander';

interface Entry {
  readonly summary: string;
  /** Called only for the command that runs, so a command's file may import whatever it needs. */
  load(): Promise<{ define(command: Command): void }>;
}

/** In the order that help shows them. */
export const COMMANDS: Readonly<Record<string, Entry>> = {
  list: { summary: 'show the ciphers and who provides them', load: () => import('./commands/list.ts') },
  explain: { summary: 'show who serves a cipher, and why', load: () => import('./commands/explain.ts') },
  compare: { summary: 'check that providers agree, and time them', load: () => import('./commands/compare.ts') },
  conformance: { summary: 'run the test suite on providers', load: () => import('./commands/conformance.ts') },
};
