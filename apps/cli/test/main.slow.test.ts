import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { describeWith } from '../../../test/support/outside.ts';
import manifest from '../package.json' with { type: 'json' };
import { COMMANDS } from '../src/command-table.ts';
import { BIN, CLEAN_ENV, cipherloom, folderWith } from './run.ts';

const inShell = (script) =>
  spawnSync('bash', ['-o', 'pipefail', '-c', script, process.execPath, BIN], { env: CLEAN_ENV, encoding: 'utf8' });

describe('help', () => {
  it('names every command, and the version', () => {
    const { status, stdout } = cipherloom(['--help']);
    expect(status).toBe(0);
    for (const name of Object.keys(COMMANDS)) expect(stdout).toContain(`\n  ${name} `);
    expect(cipherloom(['--version'])).toMatchObject({ status: 0, stdout: `${manifest.version}\n` });
  });

  it.each(Object.keys(COMMANDS))('has examples for %s', (name) => {
    expect(cipherloom(['help', name])).toMatchObject({ status: 0, stdout: expect.stringContaining('Examples:') });
  });
});

describe('errors', () => {
  it.each([
    [[], 2, 'Usage: cipherloom'],
    [['lst'], 2, "unknown command 'lst' (Did you mean list?)"],
    [['explain'], 2, 'missing required argument'],
    [['explain', 'aes-256-gmc'], 2, 'Did you mean "aes-256-gcm"?'],
    [['explain', '{cipher:AES}'], 2, 'not valid JSON'],
    [['list', '--policy', 'lax'], 2, 'safe, legacy, fips'],
    [['list', '--provider', 'nobel'], 2, 'Did you mean "noble"?'],
    [['list', '--provider', ''], 2, 'at least one name'],
    [['list', '--config', 'absent.json'], 2, 'no such file'],
    [['compare', 'bf-cbc', '--policy', 'fips', '--json'], 1, '--policy legacy'],
    [['compare', '--file', 'absent'], 1, 'absent: no such file or folder'],
    [['compare', '--file', '.'], 1, '.: is a folder'],
  ])('%j exits with %i and says: %s', (args, code, text) => {
    const { status, stdout, stderr } = cipherloom(args);
    expect({ status, stdout }).toEqual({ status: code, stdout: '' });
    expect(stderr).toContain(text);
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  it.each([[[]], [['explain']], [['compare', '--file']]])('escapes control characters given to %j', (args) => {
    expect(cipherloom([...args, 'a\x1b[2J\n\u009b\u202eb']).stderr).toContain('a\\u001b[2J\\u000a\\u009b\\u202eb');
  });

  it("does not repeat a misspelt option's value", () => {
    const { stderr } = cipherloom(['list', '--pasword=hunter2']);
    expect(stderr).toContain("unknown option '--pasword'");
    expect(stderr).not.toContain('hunter2');
  });
});

describeWith([{ name: '/dev/full', present: existsSync('/dev/full') }], 'standard output', () => {
  it('may close early', () => {
    expect(inShell('"$0" "$1" list --json | true')).toMatchObject({ status: 0, stderr: '' });
  });

  it('may be full', () => {
    const expected = { status: 1, stderr: 'error: Cannot write: the disk is full\n' };
    expect(inShell('"$0" "$1" list > /dev/full')).toMatchObject(expected);
  });
});

it('colours only where that is wanted', () => {
  const coloured = (env) => cipherloom(['list', '--provider', 'noble'], { env }).stdout.includes('\x1b[');
  expect([{}, { FORCE_COLOR: '1' }, { FORCE_COLOR: '1', NO_COLOR: '1' }].map(coloured)).toEqual([false, true, false]);
});

it('lets flags beat the environment, which beats the file', () => {
  const cwd = folderWith({ 'cipherloom.config.json': '{ "providers": ["forge"], "policy": "legacy" }' });
  const listed = (env, ...flags) => JSON.parse(cipherloom(['list', '--json', ...flags], { cwd, env }).stdout);
  const env = { CIPHERLOOM_PROVIDERS: 'noble' };
  expect(listed({})).toMatchObject({ providers: ['forge'], policy: 'legacy' });
  expect(listed(env)).toMatchObject({ providers: ['noble'], policy: 'legacy' });
  expect(listed(env, '--provider', 'js,node', '--provider', 'forge', '--policy', 'safe')).toMatchObject({
    providers: ['js', 'node', 'forge'],
    policy: 'safe',
  });
});

it('names the flags whose values it does not use', () => {
  const env = { KEY: '07'.repeat(32), PASSWORD: 'abcd' };
  const warningsOf = (line: string) =>
    cipherloom(line.split(' '), { env, input: 'a,b\n1,2\n' }).stderr.match(/(?<=^Warning: )\S+/gm);
  expect(warningsOf('encrypt --key-env KEY --column a --context x --column b --context y')).toEqual(['--context']);
  expect(warningsOf('encrypt --password-env PASSWORD --key-encoding hex --work-factor 10')).toContain('--key-encoding');
});
