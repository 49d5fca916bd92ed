// A circuit computes an S-box with AND, OR, XOR, AND-NOT and NOT, so that every bit of a word is a separate input.

/** `>` is AND-NOT: the first wire and not the second. `~` negates its first wire. */
export type Operator = '&' | '|' | '^' | '>' | '~';

/** Wires are numbered: the inputs from the lowest bit, and then each gate. */
export type Gate = readonly [a: number, operator: Operator, b: number];

export interface Circuit {
  readonly inputs: number;
  readonly gates: readonly Gate[];
  /** The wire of each output bit, from the lowest. */
  readonly outputs: readonly number[];
}

/** Such as `4: 0^1 2&4 = 4 5`. */
export const formatCircuit = ({ inputs, gates, outputs }: Circuit): string =>
  `${inputs}: ${gates.map((gate) => gate.join('')).join(' ')} = ${outputs.join(' ')}`;

export function parseCircuit(text: string): Circuit {
  const [inputs, gates, outputs] = text.split(/: | = /);
  return {
    inputs: Number(inputs),
    gates: gates.split(' ').map((gate) => {
      const [a, operator, b] = gate.split(/(\D)/);
      return [Number(a), operator as Operator, Number(b)];
    }),
    outputs: outputs.split(' ').map(Number),
  };
}
