// Hidden input, from the terminal itself, so that standard input stays free for data.
import { closeSync, openSync, writeSync } from 'node:fs';
import { ReadStream } from 'node:tty';
import { stripVTControlCharacters } from 'node:util';
import { CommandError } from '../errors.ts';
import { printable } from '../terminal.ts';
import { tidyLater } from './interrupt.ts';

const [KEYBOARD, SCREEN] =
  process.platform === 'win32' ? ['\\\\.\\CONIN$', '\\\\.\\CONOUT$'] : ['/dev/tty', '/dev/tty'];

const CTRL_C = '\x03';
const CTRL_D = '\x04';
const CTRL_U = '\x15';
const ERASERS = ['\b', '\x7f'];

function openTerminal(): { keyboard: ReadStream; screen: number } | undefined {
  try {
    return { keyboard: new ReadStream(openSync(KEYBOARD, 'r+')), screen: openSync(SCREEN, 'r+') };
  } catch {
    return undefined;
  }
}

/** Reads one line for each question. Returns undefined when the process has no terminal. */
export async function askHidden(questions: readonly string[]): Promise<string[] | undefined> {
  const terminal = openTerminal();
  if (!terminal) return undefined;
  const { keyboard, screen } = terminal;
  const restore = tidyLater(() => {
    if (!keyboard.destroyed) keyboard.setRawMode(false);
    writeSync(screen, '\n');
    closeSync(screen);
  });
  const answers: string[] = [];
  let typed: string[] = [];
  let previous = '';
  let cancelled = false;
  try {
    keyboard.setRawMode(true).setEncoding('utf8');
    writeSync(screen, printable(questions[0]));
    reading: for await (const keys of keyboard.iterator({ destroyOnReturn: false })) {
      // Arrow keys and the marks around pasted text arrive as escape sequences.
      for (const key of stripVTControlCharacters(keys)) {
        cancelled = key === CTRL_C;
        if (cancelled || (key === CTRL_D && typed.length === 0)) break reading;
        if (key === '\r' || (key === '\n' && previous !== '\r')) {
          answers.push(typed.splice(0).join(''));
          if (answers.length === questions.length) return answers;
          writeSync(screen, `\n${printable(questions[answers.length])}`);
        } else if (ERASERS.includes(key)) typed.pop();
        else if (key === CTRL_U) typed = [];
        else if (key >= ' ' || key === '\t') typed.push(key);
        previous = key;
      }
    }
  } finally {
    restore();
    keyboard.destroy();
  }
  // A raw terminal leaves Ctrl-C to us.
  if (cancelled) process.kill(process.pid, 'SIGINT');
  throw new CommandError('No password was typed');
}
