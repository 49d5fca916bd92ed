// Finds small circuits by Kwan's method ("Reducing the Gate Count of Bitslice DES", 2000): build an output from
// one or two gates over the wires so far, or else split it on an input and solve each half.
import type { Circuit, Gate, Operator } from './circuit.ts';

/** The value of a wire for each of up to 64 inputs. */
type Truth = readonly [low: number, high: number];

interface Draft {
  readonly inputs: number;
  readonly gates: Gate[];
  readonly truths: Truth[];
}

/** A whole number below the bound. */
export type Random = (bound: number) => number;

const BINARY = ['^', '&', '|', '>'] as const;
const SPLITS_TRIED = 2;

function applyToWord(a: number, operator: Operator, b: number): number {
  if (operator === '^') return a ^ b;
  if (operator === '&') return a & b;
  if (operator === '|') return a | b;
  return operator === '>' ? a & ~b : ~a;
}

const apply = (a: Truth, operator: Operator, b: Truth): Truth => [
  applyToWord(a[0], operator, b[0]),
  applyToWord(a[1], operator, b[1]),
];

const not = (a: Truth): Truth => apply(a, '~', a);

function add(draft: Draft, a: number, operator: Operator, b: number): number {
  draft.gates.push([a, operator, b]);
  return draft.truths.push(apply(draft.truths[a], operator, draft.truths[b])) - 1;
}

function truthOf(size: number, bitAt: (input: number) => number): Truth {
  const words: [number, number] = [0, 0];
  for (let input = 0; input < size; input++) words[input >> 5] |= (bitAt(input) & 1) << input;
  return words;
}

const agrees = (a: Truth, b: Truth, care: Truth): boolean => !(((a[0] ^ b[0]) & care[0]) | ((a[1] ^ b[1]) & care[1]));

/** Whether some first wire could make this gate give the target: the second must not settle any input wrongly. */
function admits(operator: Operator, second: Truth, target: Truth, care: Truth): boolean {
  for (let word = 0; word < 2; word++) {
    const wrongIfClear = applyToWord(0, operator, second[word]) ^ target[word];
    const wrongIfSet = applyToWord(-1, operator, second[word]) ^ target[word];
    if (wrongIfClear & wrongIfSet & care[word]) return false;
  }
  return true;
}

/** Ends in a gate whose second wire exists already. `findFirst` looks for the other, where its value matters. */
function lastGate(draft: Draft, target: Truth, care: Truth, findFirst: typeof existing): number {
  for (let second = 0; second < draft.truths.length; second++) {
    const truth = draft.truths[second];
    for (const operator of BINARY) {
      if (!admits(operator, truth, target, care)) continue;
      const ifClear = apply([0, 0], operator, truth);
      const open = apply(ifClear, '^', apply([-1, -1], operator, truth));
      const first = findFirst(draft, apply(target, '^', ifClear), apply(care, '&', open));
      if (first >= 0) return add(draft, first, operator, second);
    }
  }
  return -1;
}

/** Like the two after it, returns -1 where it finds no wire. */
function existing({ truths }: Draft, target: Truth, care: Truth): number {
  const low = target[0];
  const mask = care[0];
  for (let wire = 0; wire < truths.length; wire++) {
    if (!((truths[wire][0] ^ low) & mask) && agrees(truths[wire], target, care)) return wire;
  }
  return -1;
}

function oneGate(draft: Draft, target: Truth, care: Truth): number {
  const negated = existing(draft, not(target), care);
  return negated >= 0 ? add(draft, negated, '~', negated) : lastGate(draft, target, care, existing);
}

const twoGates = (draft: Draft, target: Truth, care: Truth): number => lastGate(draft, target, care, oneGate);

/** Returns a wire that equals `target` wherever `care` is set. `free` lists the inputs not yet split on. */
function solve(draft: Draft, target: Truth, care: Truth, free: readonly number[], random: Random): number {
  for (const find of [existing, oneGate, twoGates]) {
    const wire = find(draft, target, care);
    if (wire >= 0) return wire;
  }

  const attempts = Array.from({ length: SPLITS_TRIED }, () => {
    const trial = { ...draft, gates: [...draft.gates], truths: [...draft.truths] };
    const input = free[random(free.length)];
    const rest = free.filter((other) => other !== input);
    const operator = BINARY[1 + random(3)];
    const open = operator === '&' ? trial.truths[input] : not(trial.truths[input]);
    const base = solve(trial, operator === '|' ? not(target) : target, apply(care, '>', open), rest, random);
    const change = solve(trial, apply(target, '^', trial.truths[base]), apply(care, '&', open), rest, random);
    add(trial, base, '^', add(trial, change, operator, input));
    return trial;
  });
  const [best] = attempts.sort((a, b) => a.gates.length - b.gates.length);
  for (const gate of best.gates.slice(draft.gates.length)) add(draft, ...gate);
  return draft.truths.length - 1;
}

/** Keeps the outputs of `circuit` that are not in `redo`, with the gates they need, and solves the rest afresh. */
function rebuild(circuit: Circuit, redo: ReadonlySet<number>, box: readonly number[], random: Random): Circuit {
  const { inputs } = circuit;
  const bits = Array.from({ length: inputs }, (_, bit) => bit);
  const draft: Draft = { inputs, gates: [], truths: bits.map((bit) => truthOf(box.length, (x) => x >> bit)) };
  const copies = [...bits];
  const copy = (wire: number): number => {
    if (copies[wire] === undefined) {
      const [a, operator, b] = circuit.gates[wire - inputs];
      copies[wire] = add(draft, copy(a), operator, copy(b));
    }
    return copies[wire];
  };
  const outputs = circuit.outputs.map((wire, bit) => (redo.has(bit) ? wire : copy(wire)));
  const everywhere = truthOf(box.length, () => 1);
  for (const bit of redo) {
    const target = truthOf(box.length, (x) => box[x] >> bit);
    outputs[bit] = solve(draft, target, everywhere, bits, random);
  }
  return { inputs, gates: draft.gates, outputs };
}

/** For an S-box of four output bits. Each step solves some outputs again, and keeps the result unless it is larger. */
export function synthesize(box: readonly number[], steps: number, random: Random): Circuit {
  const empty = { inputs: Math.log2(box.length), gates: [], outputs: [0, 0, 0, 0] };
  let best = rebuild(empty, new Set([0, 1, 2, 3]), box, random);
  for (let step = 0; step < steps; step++) {
    const redo = new Set(Array.from({ length: 1 + random(empty.inputs > 4 ? 2 : 8) }, () => random(4)));
    const next = rebuild(best, redo, box, random);
    if (next.gates.length <= best.gates.length) best = next;
  }
  return best;
}
