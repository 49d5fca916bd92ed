// Messages name options in backticks, as in `force`, so that a command line can turn them into its flags.
import { CipherloomError } from '@cipherloom/core';

/** Ends a migration. Each hint is a sentence on what to do about it. */
export class MigrationError extends CipherloomError {
  readonly hints: readonly string[];

  constructor(code: CipherloomError['code'], message: string, ...hints: string[]) {
    super(code, message);
    this.hints = hints;
  }
}

export const badInput = (message: string, ...hints: string[]): MigrationError =>
  new MigrationError('INVALID_INPUT', message, ...hints);

export const badOptions = (message: string, ...hints: string[]): MigrationError =>
  new MigrationError('INVALID_CONFIG', message, ...hints);

/** A fault in one value, after which the others can still be read. Its message never holds the value. */
export class ValueError extends Error {}

/** The value may have opened rightly, but too little shows that it did. */
export class UncertainValue extends ValueError {}

const SETUP_CODES = ['INVALID_CONFIG', 'INVALID_KEY', 'POLICY'];

/** An error about the setup would be the same for every value, so it ends the run. */
export const concernsOneValue = (error: unknown): error is Error =>
  error instanceof ValueError ||
  (error instanceof CipherloomError && !(error instanceof MigrationError) && !SETUP_CODES.includes(error.code));
