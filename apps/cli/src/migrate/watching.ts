// Shows a migration's notes and progress, and lets Ctrl-C remove its unfinished files.
import type { TableMigration } from 'cipherloom/migrate/node';
import { withFlagAdvice } from '../errors.ts';
import { interruptibly } from '../io/interrupt.ts';
import { amountRead, progressLine } from '../io/progress.ts';
import { secretFiles } from '../io/secret-file.ts';
import { inFlags } from '../messages/advice.ts';
import { note } from '../terminal.ts';

type Hooks = Required<Pick<TableMigration, 'report' | 'onProgress' | 'signal' | 'secretFiles'>>;

export function watching<Result>(migrate: (hooks: Hooks) => Promise<Result>): Promise<Result> {
  const line = progressLine();
  return interruptibly((signal) =>
    migrate({
      signal,
      secretFiles: secretFiles(),
      onProgress: ({ path, done, size }) => line.update(() => `${amountRead(done, size)}  ${path}`),
      report(text) {
        line.erase();
        note(withFlagAdvice(inFlags(text)));
      },
    }).finally(line.erase),
  );
}
