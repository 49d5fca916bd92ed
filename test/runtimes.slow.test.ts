// The built packages on other runtimes. .ci/runtimes.sh installs them.
import { type ChildProcess, spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, it } from 'vitest';
import { type Ask, expectConformance, itExchangesMessages, itGivesOpensslBytes } from './support/host.ts';
import { describeWith, tool } from './support/outside.ts';

const pathOf = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));
const GUEST = pathOf('support/guest-process.mjs');
const env = { ...process.env, DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };

const RUNTIMES = {
  node22: [],
  node24: [],
  bun: ['--no-install'],
  // Deno reads freely only in node_modules. test/install runs an installed copy with no permission.
  deno: ['run', '--no-lock', `--allow-read=${pathOf('../packages')},${pathOf('../node_modules')}`],
};

/** The node provider is checked in full, because each of these runtimes has its own node:crypto. */
const CONFORMANCE = {
  node: undefined,
  webcrypto: undefined,
  noble: ['XChaCha20'],
  wasm: ['Blowfish'],
  js: ['Twofish'],
  forge: ['DES'],
  tweetnacl: undefined,
};

for (const [runtime, flags] of Object.entries(RUNTIMES)) {
  const binary = pathOf(`../.runtimes/${runtime}`);

  describeWith([tool(`${runtime} (run .ci/runtimes.sh)`, binary, '--version')], runtime, () => {
    let guest: ChildProcess;
    let answers: AsyncIterator<string>;
    beforeAll(() => {
      guest = spawn(binary, [...flags, GUEST], { env, stdio: ['pipe', 'pipe', 'inherit'] });
      answers = createInterface({ input: guest.stdout })[Symbol.asyncIterator]();
    });
    afterAll(() => guest.kill());

    const ask: Ask = async (...request) => {
      guest.stdin.write(`${JSON.stringify(request)}\n`);
      const { done, value } = await answers.next();
      const { result, error } = done ? { error: `${runtime} exited` } : JSON.parse(value);
      if (error) throw new Error(error);
      return result;
    };

    it.each(Object.entries(CONFORMANCE))('%s conforms', (name, only) => expectConformance(ask, name, only));
    itGivesOpensslBytes(ask);
    itGivesOpensslBytes(ask, ['webcrypto', 'noble', 'js']);
    itExchangesMessages(ask);
  });
}
