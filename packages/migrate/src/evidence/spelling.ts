// Names, numbers and addresses are far more regular than text in general, which counts when a value has few bytes.
// Each byte gets a chance from the kind of the one before. The chances add up to one at most, so the bits are sound.

/** Lower case, upper case, digit, space, common mark, other ASCII, UTF-8's first byte, and its later bytes. */
const KINDS = [/[a-z]/, /[A-Z]/, /\d/, / /, /[-.,@_/:'+]/, /[\t\n\r!-~]/, /[\xc2-\xf4]/, /[\x80-\xbf]/];

const AT_START = [0.25, 0.35, 0.25, 0.005, 0.03, 0.035, 0.08, 0];

/** The chances of each kind after each kind. */
const AFTER = [
  [0.8, 0.015, 0.03, 0.06, 0.07, 0.005, 0.02, 0],
  [0.6, 0.27, 0.06, 0.025, 0.025, 0.005, 0.015, 0],
  [0.04, 0.04, 0.76, 0.04, 0.11, 0.009, 0.001, 0],
  [0.3, 0.4, 0.2, 0.02, 0.02, 0.02, 0.04, 0],
  [0.35, 0.1, 0.42, 0.08, 0.03, 0.01, 0.01, 0],
  [0.25, 0.15, 0.2, 0.1, 0.1, 0.19, 0.01, 0],
  [0, 0, 0, 0, 0, 0, 0, 1],
  [0.15, 0.005, 0.01, 0.04, 0.01, 0.005, 0.43, 0.35],
];

function buildModel(): { kindOf: number[]; bits: number[][] } {
  const kindOf = Array.from({ length: 256 }, (_, byte) =>
    KINDS.findIndex((kind) => kind.test(String.fromCharCode(byte))),
  );
  const sizes = KINDS.map((_, kind) => kindOf.filter((each) => each === kind).length);
  const bits = [...AFTER, AT_START].map((row) => row.map((chance, kind) => Math.log2((256 * chance) / sizes[kind])));
  return { kindOf, bits };
}

let model: ReturnType<typeof buildModel> | undefined;

/** For bytes that are known to be UTF-8 text. */
export function spellingBits(text: Uint8Array): number {
  model ??= buildModel();
  let previous = AFTER.length;
  let sum = 0;
  for (const byte of text) {
    const kind = model.kindOf[byte];
    sum += model.bits[previous][kind];
    previous = kind;
  }
  return sum;
}
