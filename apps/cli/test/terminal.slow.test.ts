// The command on a real pseudo-terminal.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decrypt, encrypt } from 'cipherloom';
import { expect, it } from 'vitest';
import { seededBytes } from '../../../test/support/bytes.ts';
import { describeWith, tool } from '../../../test/support/outside.ts';
import { BIN, CLEAN_ENV, folderWith } from './run.ts';

/** Types each answer once its cue has appeared. In the script, `$RUN` is the command. */
async function onTerminal(script: string, cwd: string, ...answers: [cue: RegExp, keys: string][]) {
  const env = { ...CLEAN_ENV, SHELL: '/bin/bash', TERM: 'xterm', NO_COLOR: '1', NODE: process.execPath, BIN };
  const command = script.replaceAll('$RUN', '"$NODE" "$BIN"');
  const child = spawn('script', ['-qec', command, '/dev/null'], { cwd, env });
  let screen = '';
  child.stdout.on('data', (data) => {
    screen += data;
    if (answers[0]?.[0].test(screen)) child.stdin.write(answers.shift()[1]);
  });
  const [status] = await once(child, 'close');
  return { status, screen: screen.replaceAll('\r\n', '\n') };
}

const sealed = (data) => encrypt(data, { password: 'pw', workFactor: 4, armor: true, policy: 'legacy' });

describeWith([tool("util-linux's script", 'script', '-qec', 'true', '/dev/null')], 'on a terminal', () => {
  it('asks twice and shows nothing, while data comes through a pipe', async () => {
    const cwd = folderWith();
    const script = 'printf text | $RUN encrypt --work-factor 15 -o out';
    const result = await onTerminal(script, cwd, [/Password: /, 'no\x15pä🔑\x7f\x1b[Dss\r'], [/again: /, 'päss\r']);
    expect(result).toEqual({ status: 0, screen: 'Password: \nPassword again: \n' });
    expect(Buffer.from(await decrypt(readFileSync(join(cwd, 'out')), { password: 'päss' })).toString()).toBe('text');
  });

  it.each([
    ['one\rtwo\r', /error: The two passwords differ\n1\n/],
    ['\x04', /error: No password was typed\n1\n/],
    ['half\x03', /^Password: \n130\n/],
  ])('writes nothing after %j, and leaves echo on', async (keys, outcome) => {
    const cwd = folderWith({ data: 'text' });
    const { screen } = await onTerminal('$RUN encrypt data; echo $?; stty -a', cwd, [/Password: /, keys]);
    expect(screen).toMatch(outcome);
    expect(screen).toMatch(/ icanon .* echo /);
    expect(readdirSync(cwd)).toEqual(['data']);
  });

  it('shows progress, and on Ctrl-C erases it and the partial file', async () => {
    const cwd = folderWith();
    const script = 'while echo slow data; do sleep 0.01; done | $RUN enc -rc4 -K 01 -out out';
    const { screen } = await onTerminal(script, cwd, [/MB\/s {2}standard input/, '\x03']);
    expect(screen.endsWith('\r\x1b[K')).toBe(true);
    expect(readdirSync(cwd)).toEqual([]);
  });

  it('shows how far identify has come, and stops it on Ctrl-C', async () => {
    const cwd = folderWith({ data: Buffer.concat([Buffer.from('Salted__'), seededBytes(72)]), pw: 'wrong' });
    const script = 'trap : INT; $RUN identify data --password-file pw; echo $?';
    const { screen } = await onTerminal(script, cwd, [/Searching: \d+%, [\d,]+ recipes? tried/, '\x03']);
    expect(screen.endsWith('\r\x1b[K130\n')).toBe(true);
  });

  it('shows text with its escape sequences defused', async () => {
    const cwd = folderWith({ data: await sealed('one\r\n\x1b]0;title\x07two') });
    const { screen } = await onTerminal('$RUN decrypt data', cwd, [/Password: /, 'pw\r']);
    expect(screen).toBe('Password: \none\n\\u001b]0;title\\u0007two\n');
  });

  it.each(['echo | $RUN encrypt', '$RUN decrypt data --password-file pw'])('shows no binary: %s', async (script) => {
    const cwd = folderWith({ data: await sealed(Uint8Array.of(65, 0xff)), pw: 'pw' });
    expect(await onTerminal(script, cwd)).toEqual({
      status: 1,
      screen: expect.stringMatching(/^error: The output is binary/),
    });
  });
});

describeWith([tool('setsid', 'setsid', '-w', 'true')], 'without a terminal', () => {
  it('says how else to give the password', async () => {
    const child = spawn('setsid', ['-w', process.execPath, BIN, 'encrypt', 'data'], { cwd: folderWith({ data: '' }) });
    const [errors, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'exit')]);
    expect([status, errors.join('')]).toEqual([2, expect.stringMatching(/no terminal.*\nUse --password-file/)]);
  });
});
