import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { releasing, writeAtomically } from 'cipherloom/migrate/io';
import { describe, expect, it, vi } from 'vitest';
import { seededBytes, utf8 } from '../../../test/support/bytes.ts';
import { describeWith, tool } from '../../../test/support/outside.ts';
import { prepareOutput } from '../src/io/output.ts';
import { BIN, CLEAN_ENV, folderWith } from './run.ts';

const NEW = [utf8('new')];
const ENC = ['enc', '-aes-128-ctr', '-k', 'a', '-pbkdf2', '-nosalt'];
const contents = (folder) =>
  Object.fromEntries(fs.readdirSync(folder).map((name) => [name, fs.readFileSync(join(folder, name), 'utf8')]));
const modeOf = (path) => fs.statSync(path).mode & 0o777;

describe('an output file', () => {
  it('is private and nameless until it is verified', async () => {
    const folder = folderWith();
    const verify = (temporary) => {
      expect(fs.readdirSync(folder).map((name) => /^\..*\.cipherloom-[\da-f]{12}\.tmp$/.test(name))).toEqual([true]);
      expect([fs.readFileSync(temporary, 'utf8'), modeOf(temporary)]).toEqual(['new', 0o600]);
      throw new Error('unverified');
    };
    await expect(writeAtomically(join(folder, 'x'.repeat(255)), NEW, { verify })).rejects.toThrow('unverified');
    expect(contents(folder)).toEqual({});
  });

  it('never replaces a file that appeared in the meantime', async () => {
    const folder = folderWith();
    const path = join(folder, 'out');
    async function* overtaken() {
      yield* NEW;
      fs.writeFileSync(path, 'theirs');
    }
    await expect(prepareOutput(path).write(overtaken())).rejects.toThrow(/already exists/);
    expect(contents(folder)).toEqual({ out: 'theirs' });
  });

  it('keeps the mode of the file that it replaces, unless it is a secret', async () => {
    const path = join(folderWith({ out: 'old' }), 'out');
    fs.chmodSync(path, 0o640);
    await prepareOutput(path, { force: true }).write(NEW);
    expect(modeOf(path)).toBe(0o640);
    await prepareOutput(path, { force: true, secret: true }).write(NEW);
    expect(modeOf(path)).toBe(0o600);
  });

  it.each([{ real: 'old' }, {}])('is written through a link, and only with force: %j', async (files) => {
    const folder = folderWith(files);
    const link = join(folder, 'link');
    fs.symlinkSync('real', link);
    expect(() => prepareOutput(link)).toThrow(/already exists/);
    await prepareOutput(link, { force: true }).write(NEW);
    expect([fs.readlinkSync(link), contents(folder).real]).toEqual(['real', 'new']);
  });

  it('takes chunks of any size from one reused buffer', async () => {
    const data = seededBytes(4_000_000);
    const path = join(folderWith(), 'out');
    function* chunks() {
      const buffer = new Uint8Array(data.length);
      for (let at = 0, size = 1; at < data.length; at += size, size *= 7) {
        const part = data.subarray(at, at + size);
        buffer.set(part);
        yield buffer.subarray(0, part.length);
      }
    }
    await prepareOutput(path).write(chunks());
    expect(fs.readFileSync(path).equals(data)).toBe(true);
  });

  it('frees a used chunk, but no memory that the chunk only shares', async () => {
    const [whole, shared] = [new Uint8Array(1 << 16), new Uint8Array(1 << 16)];
    const lengths = [];
    for await (const chunk of releasing([whole, shared.subarray(1)])) lengths.push(chunk.length);
    expect([...lengths, whole.length, shared.length]).toEqual([65_536, 65_535, 0, 65_536]);
  });

  it.each(['SIGINT', 'SIGTERM', 'SIGHUP'])('is taken back on %s', async (signal) => {
    const cwd = folderWith({ out: 'old' });
    const child = spawn(process.execPath, [BIN, ...ENC, '-out', 'out'], { cwd, env: CLEAN_ENV });
    child.stdin.write('the first part'.repeat(100));
    await vi.waitFor(() => expect(fs.readdirSync(cwd)).toHaveLength(2), { timeout: 60_000 });
    child.kill(signal);
    // As when the same Ctrl-C ends the program before us in the pipe.
    child.stdin.destroy();
    expect(await once(child, 'exit')).toEqual([null, signal]);
    expect(contents(cwd)).toEqual({ out: 'old' });
  });
});

describeWith([tool('bash and /dev/full', 'bash', '-c', 'test -c /dev/full')], 'output from a shell', () => {
  function shell(script: string, cwd: string) {
    const args = ['-o', 'pipefail', '-c', script, '-', process.execPath, BIN, ...ENC];
    return spawnSync('bash', args, { cwd, env: CLEAN_ENV, encoding: 'utf8' });
  }

  it.each([
    ['"$@" -in data -out /dev/full', '/dev/full: the disk is full'],
    ['"$@" -in data > /dev/full', 'standard output: the disk is full'],
    ['ulimit -f 1; "$@" -in data -out data', 'data: file too large'],
    ['ulimit -f 1; exec > cut; rm cut; "$@" -in data', 'standard output: file too large'],
    ['"$@" -in data -out none/out', 'none: no such file or folder'],
    ['"$@" -in data >> data', 'data is also standard output\nTo replace a file, use -o with --force.'],
    ['"$@" -in data -out .', '.: is a folder, not a file'],
  ])('fails, and harms nothing: %s', (script, message) => {
    const files = { data: 'x'.repeat(3000) };
    const cwd = folderWith(files);
    expect(shell(script, cwd)).toMatchObject({ status: 1, stderr: `error: ${message}\n` });
    expect(contents(cwd)).toEqual(files);
  });

  it.each([
    'mkfifo pipe; "$@" -in data -out pipe & "$@" -d -in pipe; test -p pipe',
    '"$@" -in <(cat data) -out /dev/stdout | "$@" -d -in /dev/stdin',
    'printf te > log; "$@" -in <(printf xt) | "$@" -d -out /dev/fd/3 3>> log; cat log',
    '"$@" -in data -out /dev/null; test -c /dev/null && cat data',
    '"$@" -in /dev/zero | head -c 9 > /dev/null && cat data',
  ])('reaches a pipe or a device: %s', (script) => {
    expect(shell(script, folderWith({ data: 'text' }))).toMatchObject({ status: 0, stdout: 'text', stderr: '' });
  });
});
