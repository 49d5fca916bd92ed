// Writes out the circuits of circuits.json as AssemblyScript.
import { readFileSync } from 'node:fs';
import { DES_P } from '@cipherloom/provider-js/internal';
import { type Circuit, type Operator, parseCircuit } from './circuit.ts';

const stored: Record<'des' | 'serpent' | 'serpentInverse' | 'rijndael', string[]> = JSON.parse(
  readFileSync('scripts/circuits.json', 'utf8'),
);

type Calls = Record<Operator, string>;

const VECTOR: Calls = { '&': 'v128.and', '|': 'v128.or', '^': 'v128.xor', '>': 'v128.andnot', '~': 'v128.not' };
const GENERIC: Calls = { '&': 'and<T>', '|': 'or<T>', '^': 'xor<T>', '>': 'andNot<T>', '~': 'not<T>' };

/** Wire n is the variable `wn`. `write` gives the statement that takes an output bit from a variable. */
function statements(circuit: Circuit, calls: Calls, write: (bit: number, wire: string) => string): string[] {
  return circuit.gates.flatMap(([a, operator, b], index) => {
    const wire = circuit.inputs + index;
    const gate = `const w${wire} = ${calls[operator]}(${operator === '~' ? `w${a}` : `w${a}, w${b}`});`;
    const bit = circuit.outputs.indexOf(wire);
    return bit < 0 ? gate : [gate, write(bit, `w${wire}`)];
  });
}

/** The offset of the vector that holds a bit of the left half, counted from 0, after the initial permutation. */
function sliceOf(bit: number): number {
  const bitOfBlock = 58 + 2 * (bit >> 3) - 8 * (bit & 7);
  return 16 * (bitOfBlock > 32 ? 96 - bitOfBlock : 32 - bitOfBlock);
}

function desBox(circuit: Circuit, box: number): string[] {
  const keyByte = 4 * (box & 1) + 3 - (box >> 1);
  const inputs = Array.from({ length: 6 }, (_, bit) => {
    const expanded = `v128.load(from, ${sliceOf((4 * box + 4 - bit) & 31)})`;
    return `const w${bit} = v128.xor(${expanded}, v128.load32_splat(keys, ${32 * keyByte + 4 * bit}));`;
  });
  const body = statements(circuit, VECTOR, (bit, wire) => {
    const offset = sliceOf(DES_P.indexOf(4 * box + 4 - bit));
    return `v128.store(to, v128.xor(v128.load(to, ${offset}), ${wire}), ${offset});`;
  });
  return ['{', ...inputs, ...body, '}'];
}

function serpentBoxes(name: string, circuits: readonly string[]): string[] {
  const store = (bit: number, wire: string): string => `store<T>(at, ${wire}, ${bit} * sizeof<T>());`;
  return [
    `export function ${name}<T>(box: i32, at: usize, w0: T, w1: T, w2: T, w3: T): void {`,
    ...circuits.flatMap((text, box) => [
      `if (box === ${box}) {`,
      ...statements(parseCircuit(text), GENERIC, store),
      '}',
    ]),
    '}',
  ];
}

/** `stride` is the distance from one bit's vector to the next. */
const byteLoads = (stride: number): string[] =>
  Array.from({ length: 8 }, (_, bit) => `const w${bit} = v128.load(at, ${stride * bit});`);

function rijndaelBox(name: string, text: string, stride: number): string[] {
  return [
    `export function ${name}(at: usize): void {`,
    ...byteLoads(stride),
    ...statements(parseCircuit(text), VECTOR, (bit, wire) => `v128.store(at, ${wire}, ${stride * bit});`),
    '}',
  ];
}

/** The circuit ends in 18 products, and five sums before them follow its inversion. See rijndael-circuit.ts. */
function gatesUpToInversion({ gates }: Circuit): number {
  const products = gates.flatMap(([, operator], index) => (operator === '&' ? index : []));
  return products[products.length - 18] - 5;
}

/**
 * A round in two halves, which meet at `kept`. The inversion is a long, narrow chain of gates. In a loop of its own,
 * the processor overlaps it with that of the next group. The second half hands its results on without storing them.
 */
function aesRound(circuit: Circuit): string[] {
  const cut = gatesUpToInversion(circuit);
  const gates = statements({ ...circuit, outputs: [] }, VECTOR, () => '');
  const operands = new Set(circuit.gates.slice(cut).flatMap(([a, , b]) => [a, b]));
  const crossing = [...operands].filter((wire) => wire < circuit.inputs + cut);
  const keep = (wire: number): string | string[] =>
    crossing.includes(wire) ? `v128.store(kept, w${wire}, ${16 * crossing.indexOf(wire)});` : [];
  return [
    "import { finishRound } from './aes-linear';",
    `export const KEPT_BYTES: usize = ${16 * crossing.length};`,
    'export function startRound(at: usize, kept: usize): void {',
    ...[...byteLoads(16), ...gates.slice(0, cut)].flatMap((statement, wire) => [statement, keep(wire)].flat()),
    '}',
    'export function endRound(at: usize, kept: usize, k: usize): void {',
    ...crossing.map((wire, slot) => `const w${wire} = v128.load(kept, ${16 * slot});`),
    ...gates.slice(cut),
    `finishRound(at, k, ${circuit.outputs.map((wire) => `w${wire}`).join(', ')});`,
    '}',
  ];
}

/** The lines of each file, by its name in assembly/. */
export const expanded: Readonly<Record<string, readonly string[]>> = {
  'aes-boxes.generated.ts': [
    ...aesRound(parseCircuit(stored.rijndael[0])),
    ...rijndaelBox('substitute', stored.rijndael[0], 16),
    ...rijndaelBox('unsubstitute', stored.rijndael[1], 16),
  ],
  'des-round.generated.ts': [
    'export function runRound(to: usize, from: usize, keys: usize): void {',
    ...stored.des.map(parseCircuit).flatMap(desBox),
    '}',
  ],
  'rijndael-boxes.generated.ts': [
    ...rijndaelBox('runBox', stored.rijndael[0], 64),
    ...rijndaelBox('runInverseBox', stored.rijndael[1], 64),
  ],
  'serpent-boxes.generated.ts': [
    "import { and, andNot, not, or, xor } from './lanes';",
    ...serpentBoxes('substitute', stored.serpent),
    ...serpentBoxes('unsubstitute', stored.serpentInverse),
  ],
};
