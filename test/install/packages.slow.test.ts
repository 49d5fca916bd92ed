// What each way of installing gives.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { describeWith, tool } from '../support/outside.ts';
import { expectRightAnswers } from './answers.ts';
import { installs, projectOf, runIn } from './installs.ts';

describeWith([installs], 'the library', () => {
  it.each(['git', 'alone', 'all'])('in the project "%s" has its subpaths and the schema', async (name) => {
    const project = projectOf(name);
    await expectRightAnswers((await runIn(project, ['node', 'by-import.mjs'])).stdout);
    await runIn(project, ['node', 'both-builds.mjs']);
    await runIn(project, ['node', '--require', 'cipherloom/register', '-e', "require('crypto').createHash('md4')"]);
    const schema = JSON.parse(readFileSync(join(project, 'node_modules/cipherloom/config.schema.json'), 'utf8'));
    expect(schema.properties).toHaveProperty('providers');
  });

  it('installs alone from its tarball', () => {
    expect(existsSync(join(projectOf('alone'), 'node_modules/@cipherloom'))).toBe(false);
  });

  it("works with a library's own copy of core", () => runIn(projectOf('all'), ['node', 'two-cores.mjs']));
});

describeWith([installs, tool('age', 'age', '--version'), tool('openssl', 'openssl', 'version')], 'the command', () => {
  it.each(['git', 'all'])('works in the project "%s"', async (name) => {
    const run = async (command) => (await runIn(projectOf(name), ['bash', '-c', command])).stdout;
    writeFileSync(join(projectOf(name), 'plain.txt'), 'a secret');
    await run('rm -f key.txt rsa.pem plain.txt.age && npx --no cipherloom keygen -o key.txt');
    await run('npx --no cipherloom encrypt plain.txt -r "$(age-keygen -y key.txt)"');
    expect(await run('age --decrypt -i key.txt plain.txt.age')).toBe('a secret');
    await run('npx --no cipherloom key generate -o rsa.pem && openssl pkey -in rsa.pem -check -noout');
  });
});
