import { createRequire } from 'node:module';
import { prepare, type Recipe } from 'cipherloom';
import type { Row, Suite } from '../suite.ts';

/** The little of crypto-js, which ships no types, that is used here. */
type Decrypting = {
  decrypt(message: string, key: unknown, settings?: object): { toString(encoding: unknown): string };
};
const CryptoJS: Record<'AES' | 'TripleDES', Decrypting> & {
  MD5(text: string): unknown;
  mode: { ECB: unknown };
  enc: { Utf8: unknown };
} = createRequire(import.meta.url)('crypto-js');

const password = 'correct horse';
const texts = Array.from({ length: 1000 }, (_, row) => `user${row}@example.com`);
const decoder = new TextDecoder();

type Open = (cell: string) => string | Promise<string>;

/** One pass takes a few milliseconds, which would measure how soon V8 optimizes. */
const TURN_MILLISECONDS = 100;

async function rowsPerSecond(open: Open, cells: readonly string[]): Promise<number> {
  const start = performance.now();
  let rows = 0;
  for (; performance.now() - start < TURN_MILLISECONDS; rows += cells.length) {
    for (const [row, cell] of cells.entries()) {
      if ((await open(cell)) !== texts[row]) throw new Error('A value is wrong');
    }
  }
  return (1000 * rows) / (performance.now() - start);
}

async function measure(name: string, recipe: Recipe, peer: Open): Promise<Row> {
  const column = await prepare({ ...recipe, encoding: 'base64', password, policy: 'legacy' });
  const cells = await Promise.all(texts.map(async (text) => decoder.decode(await column.encrypt(text))));
  const rates: [number[], number[]] = [[], []];
  for (let turn = 0; turn < 21; turn++) {
    rates[0].push(await rowsPerSecond(async (cell) => decoder.decode(await column.decrypt(cell)), cells));
    rates[1].push(await rowsPerSecond(peer, cells));
  }
  const [ours, value] = rates.map((each) => each.sort((a, b) => a - b)[each.length >> 1]);
  return { name, unit: 'rows/s', ours, peer: { name: 'crypto-js', value } };
}

export const suite: Suite = {
  title: 'Opening old values',
  method:
    'A thousand short base64 values, opened to text through one prepared recipe. The median of 21 alternating turns of at least 0.1 s.',
  async run(report) {
    const key = CryptoJS.MD5(password);
    const fixedKey = await measure(
      '.NET Triple DES, one key',
      { format: 'dotnet', cipher: 'DES_EDE', mode: 'ECB', kdf: 'md5' },
      (cell) => CryptoJS.TripleDES.decrypt(cell, key, { mode: CryptoJS.mode.ECB }).toString(CryptoJS.enc.Utf8),
    );
    report({ ...fixedKey, target: { atLeast: 100_000 } });
    report(
      await measure('crypto-js AES, a salt for each value', { format: 'cryptojs' }, (cell) =>
        CryptoJS.AES.decrypt(cell, password).toString(CryptoJS.enc.Utf8),
      ),
    );
  },
};
