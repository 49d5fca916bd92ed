// Rijndael's S-box is too wide for synthesis.ts, but it has structure. With n = x^17, which lies in the subfield GF(16),
// the inverse of x is x^16 / n. That takes three products in GF(16) of nine ANDs each and one 4-bit inversion.
// Everything between them is linear, and is found by elimination on truth tables.
import { inverses, multiply, rijndaelBox } from '@cipherloom/provider-js/internal';
import type { Circuit, Gate, Operator } from './circuit.ts';
import { type Random, synthesize } from './synthesis.ts';

const MODULUS = 0x11b;
const BYTES = Array.from({ length: 256 }, (_, x) => x);

const times = (a: number, b: number): number => multiply(a, b, MODULUS);
const power = (x: number, exponent: number): number => (exponent === 0 ? 1 : times(x, power(x, exponent - 1)));

/** Nine linear forms on GF(16), as in Karatsuba's method twice over. The first four are a basis. */
const FORMS = [0, 5, 1, 6, 10, 11, 2, 7, 12].map((exponent) => {
  const factor = power(3, 17 * exponent);
  return BYTES.map((z) => [1, 2, 4, 8].reduce((trace, step) => trace ^ power(times(factor, z), step), 0));
});
const BASIS = FORMS.slice(0, 4);

const truthOf = (bitAt: (x: number) => number): bigint => BigInt(`0b${BYTES.map((x) => bitAt(x) & 1).join('')}`);
const formsOf = (values: readonly number[], forms = FORMS): bigint[] =>
  forms.map((form) => truthOf((x) => form[values[x]]));
const bitsOf = (values: readonly number[]): bigint[] =>
  BYTES.slice(0, 8).map((bit) => truthOf((x) => values[x] >> bit));

const APPLY: Record<Operator, (a: bigint, b: bigint) => bigint> = {
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '>': (a, b) => a & ~b,
  '~': (a) => a ^ (2n ** 256n - 1n),
};

class Builder {
  readonly gates: Gate[] = [];
  private readonly truths = bitsOf(BYTES);

  add(a: number, operator: Operator, b: number): number {
    const truth = APPLY[operator](this.truths[a], this.truths[b]);
    if (this.truths.includes(truth)) return this.truths.indexOf(truth);
    this.gates.push([a, operator, b]);
    return this.truths.push(truth) - 1;
  }

  /** Wires for `targets`, each an XOR of some of `wires`. Paar's method: always add the pair that most of them use. */
  sums(targets: readonly bigint[], wires: readonly number[], random: Random): number[] {
    let terms = targets.map((target) => this.termsOf(target, wires));
    while (terms.some((sum) => sum.length > 1)) {
      const pairs = terms.flatMap((sum) => sum.flatMap((a, at) => sum.slice(at + 1).map((b) => [a, b])));
      const uses = pairs.map(([a, b]) => terms.filter((sum) => sum.includes(a) && sum.includes(b)).length);
      const most = Math.max(...uses);
      const best = pairs.filter((_, index) => uses[index] === most);
      const [a, b] = best[random(best.length)];
      const both = this.add(a, '^', b);
      terms = terms.map((sum) =>
        sum.includes(a) && sum.includes(b) ? [...sum.filter((wire) => wire !== a && wire !== b), both] : sum,
      );
    }
    return terms.flat();
  }

  private termsOf(target: bigint, wires: readonly number[]): number[] {
    type Row = readonly [truth: bigint, terms: bigint];
    const rows: Row[] = [];
    const reduce = (start: Row): Row =>
      rows.reduce(
        (row, [truth, terms]): Row => ((row[0] ^ truth) < row[0] ? [row[0] ^ truth, row[1] ^ terms] : row),
        start,
      );
    for (const wire of wires) rows.push(reduce([this.truths[wire], 1n << BigInt(wire)]));
    const [rest, terms] = reduce([target, 0n]);
    if (rest) throw new Error('A target is not a sum of the given wires');
    return wires.filter((wire) => (terms >> BigInt(wire)) & 1n);
  }
}

/** A gate on the longest path counts twice, because the processor has to wait for its result. */
function costOf({ inputs, gates }: Circuit): number {
  const depths: number[] = new Array(inputs).fill(0);
  for (const [a, , b] of gates) depths.push(1 + Math.max(depths[a], depths[b]));
  return gates.length + Math.max(...depths);
}

/** The S-box or its inverse, without the constant 0x63, which the kernel adds to the round keys. */
export function rijndaelCircuit(inverse: boolean, tries: number, random: Random): Circuit {
  const reciprocal = inverses(MODULUS, 3);
  const forward = BYTES.map((x) => rijndaelBox()[x] ^ 0x63);
  const box = inverse ? BYTES.map((y) => forward.indexOf(y)) : forward;
  const inverted = inverse ? box.map((x) => reciprocal[x]) : BYTES;

  const subfield = BYTES.filter((z) => power(z, 16) === z);
  const nibbleOf = (z: number): number => BASIS.reduce((nibble, form, bit) => nibble | (form[z] << bit), 0);
  const byNibble = subfield.sort((a, b) => nibbleOf(a) - nibbleOf(b));
  const inversion = synthesize(
    byNibble.map((z) => nibbleOf(reciprocal[z])),
    5000,
    random,
  );
  const norms = inverted.map((x) => power(x, 17));
  const traces = BYTES.map((x) => x ^ power(x, 16));

  /** Two traces are coordinates over GF(16), for any two factors whose ratio is outside it. */
  function attempt(): Circuit {
    const first = 1 + random(255);
    const outside = BYTES.filter((x) => traces[x] !== 0);
    const factors = [first, times(first, outside[random(outside.length)])];
    const builder = new Builder();
    const inputs = BYTES.slice(0, 8);
    const coordinates = factors.flatMap((factor) => formsOf(inverted.map((x) => traces[times(factor, x)])));
    const forms = builder.sums(coordinates, inputs, random);
    const products = FORMS.map((_, form) => builder.add(forms[form], '&', forms[9 + form]));
    const wires = builder.sums(formsOf(norms, BASIS), [...products, ...inputs], random);
    for (const [a, operator, b] of inversion.gates) wires.push(builder.add(wires[a], operator, wires[b]));
    const basis = inversion.outputs.map((wire) => wires[wire]);
    const divisor = builder.sums(formsOf(norms.map((norm) => reciprocal[norm])), basis, random);
    const quotients = forms.map((wire, form) => builder.add(wire, '&', divisor[form % 9]));
    const outputs = builder.sums(bitsOf(box), quotients, random);
    return { inputs: 8, gates: builder.gates, outputs };
  }

  return Array.from({ length: tries }, attempt).reduce((best, next) => (costOf(next) < costOf(best) ? next : best));
}
