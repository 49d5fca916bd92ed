// Has a real tool open what we write, and write what we open.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { hex, unhex, utf8 } from '../../../test/support/bytes.ts';
import { decrypt, encrypt } from '../src/index.ts';
import { loom } from './support.ts';

export const PASSWORD = 'pässwörd ✓';

/** Empty, around the edges of 8-, 16- and 32-byte blocks, and beyond ASCII. */
export const TEXTS = [...[0, 1, 7, 8, 16, 17, 32].map((length) => 'x'.repeat(length)), 'Grüße, 世界 🙂'.repeat(9)];

export const peerFile = (name) => fileURLToPath(new URL(`peers/${name}`, import.meta.url));

/** One process for all cases. A line in: recipe, password, plaintext, our message. A line out: theirs, and ours opened. */
export const viaLines =
  (command, ...args) =>
  (cases) => {
    const lines = cases.map(({ recipe, password, plaintext, ours }) =>
      [JSON.stringify(recipe), hex(utf8(password)), hex(plaintext), hex(ours)].join('\t'),
    );
    const output = execFileSync(command, args, { input: `${lines.join('\n')}\n`, encoding: 'utf8', stdio: 'pipe' });
    return output.split('\n', cases.length).map((line) => line.split('\t').map(unhex));
  };

/** A recipe may bring its own `password` and `texts`. `peer` gives, for each case, [its message, ours opened]. */
export function exchange(format, recipes, peer) {
  it(`exchanges ${recipes.length} recipes both ways`, async () => {
    const cases = [];
    for (const { password = PASSWORD, texts = TEXTS, ...settings } of recipes) {
      const recipe = { format, ...settings };
      for (const plaintext of texts.map(utf8)) {
        cases.push({ recipe, password, plaintext, ours: await encrypt(plaintext, { ...recipe, password, loom }) });
      }
    }
    const answers = peer(cases);
    expect(answers).toHaveLength(cases.length);
    const faults = [];
    for (const [index, { recipe, password, plaintext }] of cases.entries()) {
      const [theirs, opened] = answers[index];
      // A few bytes with no header can have two readings, so those are told to be binary.
      const encoding = theirs.length < 8 ? 'binary' : undefined;
      const read = await decrypt(theirs, { ...recipe, encoding, password, loom }).then(hex, String);
      const label = `${JSON.stringify(recipe)} with ${plaintext.length} bytes`;
      if (read !== hex(plaintext)) faults.push(`we misread ${label}: ${read.slice(0, 200)}`);
      if (hex(opened) !== hex(plaintext)) faults.push(`they misread ${label}`);
    }
    expect(faults).toEqual([]);
  });
}

export const ivOf = (size) => '0123456789abcdef'.repeat(4).slice(0, 2 * size);
