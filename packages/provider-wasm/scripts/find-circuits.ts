// npm run circuits. Searches for the S-box circuits of DES, Serpent and Rijndael and rewrites circuits.json.
// The build only reads that file. The search is seeded and takes a few minutes.
import { writeFileSync } from 'node:fs';
import { DES_BOXES } from '@cipherloom/provider-js/internal';
import { formatCircuit } from './circuit.ts';
import { rijndaelCircuit } from './rijndael-circuit.ts';
import { type Random, synthesize } from './synthesis.ts';

const SERPENT_BOXES = [
  '38f1a65bed42709c',
  'fc27905a1be86d34',
  '86793cafd1e40b52',
  '0fb8c963d124a75e',
  '1f83c0b6254a9e7d',
  'f52b4a9c03e8d671',
  '72c5846be91fd3a0',
  '1df0e82b74ca9356',
];

let state = 1;
const random: Random = (bound) => {
  state = (state * 48271) % 2147483647;
  return state % bound;
};

const digits = (box: string): number[] => Array.from(box, (digit) => Number.parseInt(digit, 16));
const search = (box: readonly number[], steps: number): string => formatCircuit(synthesize(box, steps, random));

const serpent = SERPENT_BOXES.map(digits);
const circuits = {
  // The outer two bits of the input choose the row.
  des: DES_BOXES.map(digits).map((box) =>
    search(
      box.map((_, x) => box[(x & 32) | ((x & 1) << 4) | ((x >> 1) & 15)]),
      200,
    ),
  ),
  serpent: serpent.map((box) => search(box, 5000)),
  serpentInverse: serpent.map((box) =>
    search(
      box.map((_, y) => box.indexOf(y)),
      5000,
    ),
  ),
  rijndael: [false, true].map((inverse) => formatCircuit(rijndaelCircuit(inverse, 20_000, random))),
};
writeFileSync('scripts/circuits.json', `${JSON.stringify(circuits, undefined, 2)}\n`);
