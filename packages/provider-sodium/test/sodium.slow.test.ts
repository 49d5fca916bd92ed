import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { assertConforms } from '@cipherloom/conformance';
import { noble } from '@cipherloom/provider-noble';
import { builtInProviders } from 'cipherloom';
import { expect, it } from 'vitest';
import { cipherloom, folderWith } from '../../../apps/cli/test/run.ts';
import { sodium } from '../dist/esm/index.js';

const inRepository = (path: string) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));

/** A project that has installed the provider, and names it in its config. */
function project(): string {
  const providers = [{ module: '@cipherloom/provider-sodium' }, 'noble'];
  const cwd = folderWith({ 'config.json': JSON.stringify({ providers }) });
  for (const name of ['core', 'provider-sodium']) {
    for (const part of ['package.json', 'dist']) {
      cpSync(inRepository(`packages/${name}/${part}`), join(cwd, 'node_modules/@cipherloom', name, part), {
        recursive: true,
      });
    }
  }
  return cwd;
}

const explainIn = (cwd: string) =>
  cipherloom(['explain', 'xchacha20-poly1305', '--config', 'config.json'], { cwd, env: { NODE_PATH: '' } });

it('conforms', async () => {
  const { ciphers } = await assertConforms(sodium, { peers: [noble] });
  expect(ciphers.map(({ heldTo }) => heldTo)).toEqual(Array(7).fill(['known answers', 'noble']));
});

it('serves once a config file names it, and not before', () => {
  expect(builtInProviders.map(({ name }) => name)).not.toContain('sodium');
  const cwd = project();
  symlinkSync(inRepository('node_modules/sodium-native'), join(cwd, 'node_modules/sodium-native'), 'junction');
  expect(explainIn(cwd)).toMatchObject({ status: 0, stdout: expect.stringMatching(/sodium +serves .*table-free/) });
});

it('says what to install when the peer is missing', () => {
  const stderr = expect.stringMatching(/needs the package sodium-native.*npm install sodium-native/);
  expect(explainIn(project())).toMatchObject({ status: 2, stdout: '', stderr });
});
