// The library advises in terms of its options. Here they become flags, and a command to run.
import { CipherloomError } from 'cipherloom/core';
import { CommandError } from '../errors.ts';
import { commandLine } from './shell.ts';

type Rewording = readonly [RegExp, string];

const REWORDINGS: Readonly<Record<'enc' | 'recipe', readonly Rewording[]>> = {
  enc: [
    [/digest "(\w+)"/, '-md $1'],
    [/kdf "pbkdf2" if it was written with -pbkdf2 or -iter/, '-pbkdf2 or -iter'],
  ],
  recipe: [
    [/\b(digest|kdf|variant|serializer) "([\w-]+)"/g, '--$1 $2'],
    [/passwordEncoding "([\w-]+)"/g, '--password-encoding $1'],
    [/as passwordEncoding/, 'as --password-encoding'],
    [/as purpose/, 'as --purpose'],
    [/\bfitKey\b/g, '--fit-key'],
    [/\bivFrom\b/g, '--iv-from'],
    [/\bignoreExpiry\b/g, '--ignore-expiry'],
    [/\bmaxAge\b/g, '--max-age'],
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
    if (!(error instanceof CipherloomError) || 'hints' in error) throw error;
    const message = inFlags(error.message, flags);
    if (!/\bidentify\b/.test(message)) throw new CipherloomError(error.code, message);
    throw new CommandError(message, `Run: ${commandLine('identify', path)}`);
  };
