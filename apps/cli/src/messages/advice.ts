// The library advises in terms of its options. Here they become flags, and a command to run.
import { CipherloomError } from '@cipherloom/core';
import { CommandError } from '../errors.ts';
import { commandLine } from './shell.ts';

type Rewording = readonly [RegExp, string];

const REWORDINGS: Readonly<Record<'enc' | 'recipe', readonly Rewording[]>> = {
  enc: [
    [/digest "(\w+)"/, '-md $1'],
    [/kdf "pbkdf2" if it was written with -pbkdf2 or -iter/, '-pbkdf2 or -iter'],
  ],
  recipe: [
    [/(digest|kdf) "(\w+)"/g, '--$1 $2'],
    [/raise maxIterations/, 'raise --max-iterations'],
    [/raise maxWorkFactor/, 'raise --max-work-factor'],
    [/state its encoding/, 'state its --encoding'],
    [/format: '(\w+)'/, '--format $1'],
  ],
};

export const inFlags = (message: string, flags: keyof typeof REWORDINGS = 'recipe'): string =>
  REWORDINGS[flags].reduce((text, [option, flag]) => text.replace(option, flag), message);

/** For `.catch(withAdvice(inputPath))`. */
export const withAdvice =
  (path?: string, flags?: keyof typeof REWORDINGS) =>
  (error: unknown): never => {
    if (!(error instanceof CipherloomError)) throw error;
    const message = inFlags(error.message, flags);
    if (!/\bidentify\b/.test(message)) throw new CipherloomError(error.code, message);
    throw new CommandError(message, `Run: ${commandLine('identify', path)}`);
  };
