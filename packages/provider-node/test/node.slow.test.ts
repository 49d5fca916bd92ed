import { execFileSync } from 'node:child_process';
import { assertConforms } from '@cipherloom/conformance';
import { createRegistry } from '@cipherloom/core';
import { allModes } from '@cipherloom/modes';
import { js } from '@cipherloom/provider-js';
import { noble } from '@cipherloom/provider-noble';
import { expect, it } from 'vitest';
import { node } from '../src/index.ts';

it('conforms', () => assertConforms(node, { peers: [js, noble] }));

it('names no other mode when it lacks a cipher altogether', () => {
  const { providers } = createRegistry({ providers: [node], modes: allModes }).explain('bf-cbc');
  expect(providers[0].reason).toBe('runs an OpenSSL that does not offer bf');
});

it("finds, and conforms on, the ciphers of OpenSSL's legacy provider only when it is on", () => {
  const script = `
    import { assertConforms } from '@cipherloom/conformance';
    import { createRegistry } from '@cipherloom/core';
    import { allModes } from '@cipherloom/modes';
    import { js } from '@cipherloom/provider-js';
    import { node } from '@cipherloom/provider-node';
    const names = createRegistry({ providers: [node], modes: allModes }).list().map(({ name }) => name);
    if (names.includes('Blowfish')) await assertConforms(node, { peers: [js] });
    console.log(JSON.stringify(names));`;
  const offered = (...flags) =>
    JSON.parse(
      execFileSync(process.execPath, [...flags, '--input-type=module', '-e', script], { encoding: 'utf8', env: {} }),
    );
  expect(offered()).not.toContain('Blowfish');
  expect(offered('--openssl-legacy-provider')).toEqual(
    expect.arrayContaining(['Blowfish', 'CAST5', 'DES', 'RC2', 'RC4']),
  );
});
