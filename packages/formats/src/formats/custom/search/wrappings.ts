// Takes the wrapping off a message: layers of encoding, separators and JSON. What is left is runs of bytes.
import { DigitReader } from '../../../encoding/digits.ts';
import { decodeUtf8, latin1, utf8 } from '../../../encoding/text.ts';
import { fromNumbers } from '../../../layout/encoders.ts';
import { isJsonObject, parseJson } from '../../../layout/read.ts';
import { runWhole } from '../../../streams/sessions.ts';

export interface Piece {
  readonly bytes: Uint8Array;
  /** The name of its JSON field. */
  readonly label?: string;
}

export interface Wrapping {
  /** In bits. Where the input shows its wrapping beyond doubt, 0. */
  readonly cost: number;
  readonly pieces: readonly Piece[];
  /** Whether the message itself shows where one piece ends. */
  readonly isMarked: boolean;
  /** A count that the message states. */
  readonly iterations?: number;
  /** The recipe's layout, given what each piece holds. A labelled piece may be left out. */
  layout(contents: readonly (string | undefined)[]): string;
}

interface Decoded {
  readonly cost: number;
  readonly bytes: Uint8Array;
  wrap(content: string): string;
}

const DEEPEST = 3;
const MOST_PIECES = 5;
/** Of an IV, a nonce or a salt. */
const SHORT_SIZES = [16, 12, 8];
const SEPARATOR = /([^\w+/=-]+|--)/;
/** These are digits of base64url too, so they separate only parts that lack them. */
const DIGIT_SEPARATORS = [/(-)/, /(_)/];

const isHexText = (text: string): boolean => /^[\da-f\n]+$/i.test(text);

function readDigits(radix: 'hex' | 'base64', text: string): Uint8Array | undefined {
  try {
    return runWhole(new DigitReader(radix), utf8(text));
  } catch {
    return undefined;
  }
}

/** The ways in which a text is hex or base64. */
function decodings(text: string): Decoded[] {
  const hex = isHexText(text) ? readDigits('hex', text) : undefined;
  const mayBeBase64 = /^[\w+/\n-]+=*$/.test(text) && (!hex || text.length < 24);
  const base64 = mayBeBase64 ? readDigits('base64', text) : undefined;
  const as = (encoder: string, cost: number, bytes?: Uint8Array): Decoded[] =>
    bytes?.length ? [{ cost, bytes, wrap: (content) => `${encoder}(${content})` }] : [];
  return [
    ...as(/[A-F]/.test(text) ? 'HEX' : 'hex', 0, hex),
    ...as(/[-_]/.test(text) ? 'base64url' : 'base64', hex ? 5 : 0, base64),
  ];
}

const raw = (bytes: Uint8Array, cost: number): Decoded => ({ cost, bytes, wrap: (content) => content });

/** A part may also be an IV or salt that the program used as the text it is. */
const partReadings = (text: string): Decoded[] => [
  ...decodings(text),
  ...([8, 12, 16, 32].includes(text.length) ? [raw(utf8(text), 2)] : []),
];

const product = <Item>(lists: readonly (readonly Item[])[]): Item[][] =>
  lists.reduce<Item[][]>((all, list) => all.flatMap((start) => list.map((item) => [...start, item])), [[]]);

const sumCosts = (parts: readonly Decoded[]): number => parts.reduce((sum, { cost }) => sum + cost, 0);

const isPunctuation = (text: string): boolean => /^(?:[:.|$,;]+|--)$/.test(text);

/** Parts, and the fixed text before, between and after them. */
function sequence(parts: readonly Decoded[], texts: readonly string[], cost: number, isMarked: boolean): Wrapping {
  const quoted = (text: string) => (text ? [`'${text}'`] : []);
  return {
    cost: cost + sumCosts(parts),
    pieces: parts,
    isMarked,
    layout(contents) {
      const [first, ...rest] = parts.map(({ wrap }, at) => wrap(contents[at] as string));
      const between = (text: string) => (isPunctuation(text) ? text : ['', ...quoted(text), ''].join(' + '));
      const joined = rest.reduce((all, part, at) => all + between(texts[at + 1]) + part, first);
      return [...quoted(texts[0]), joined, ...quoted(texts[parts.length])].join(' + ');
    },
  };
}

/** A version, a count or the name of an algorithm. */
const isLabel = (token: string): boolean =>
  /^(?:\w{0,5}|\d{1,7}|(?:aes|enc|gcm|cbc|pbkdf2|sha|scrypt|vault)[a-z\d_-]{0,12})$/i.test(token);

function separated(text: string, separator: RegExp, cost: number): Wrapping[] {
  const tokens = text.split(separator, 8 * MOST_PIECES);
  if (tokens.length < 3 || tokens.join('').length < text.length) return [];
  const parts: string[] = [];
  const texts = [''];
  for (const [at, token] of tokens.entries()) {
    if (at % 2 === 0 && !isLabel(token)) {
      parts.push(token);
      texts.push('');
    } else {
      texts[texts.length - 1] += token;
    }
  }
  const isWordy = texts.some((fixed) => fixed.length > 32 || /'| .* |[^\n -~]/.test(fixed));
  if (parts.length === 0 || parts.length > MOST_PIECES || isWordy) return [];
  const iterations = Number(tokens.find((token) => /^[1-9]\d{2,6}$/.test(token) && !/^(128|192|256)$/.test(token)));
  return product(parts.map(partReadings)).map((readings) => ({
    ...sequence(readings, texts, cost, true),
    iterations: iterations || undefined,
  }));
}

function splitAtSeparators(text: string): Wrapping[] {
  // A line break is wrapping where it follows a full line, and otherwise separates.
  const unwrapped = text.replace(/(?<=[\w+/-]{60})\n/g, '');
  // Plain digits may hold a line break or, in base64url, "--".
  const isDigits = decodings(text).length > 0;
  const plain = separated(unwrapped.replace(/\n(?=[^\w+/-])/g, ''), SEPARATOR, isDigits ? 4 : 0);
  const doubtful = DIGIT_SEPARATORS.flatMap((separator) => separated(unwrapped, separator, isDigits ? 6 : 0));
  return [...plain, ...doubtful.filter(({ pieces }) => pieces.some(({ bytes }) => SHORT_SIZES.includes(bytes.length)))];
}

/** Parts that touch, and differ in their encoding or end in base64's "=". */
function splitAtSeams(text: string): Wrapping[] {
  if (!/^[\w+/=-]+$/.test(text) || isHexText(text)) return [];
  const join = (parts: string[], cost: number, read = decodings) =>
    product(parts.map(read)).map((readings) => sequence(readings, parts.map(() => '').concat(''), cost, true));
  const padded = text.split(/(?<==)(?!=)/, MOST_PIECES + 1);
  const found = padded.length > 1 && padded.length <= MOST_PIECES ? join(padded, 0) : [];
  for (const digits of SHORT_SIZES.map((size) => 2 * size).filter((count) => count < text.length)) {
    const [start, rest] = [text.slice(0, digits), text.slice(digits)];
    const cost = /^[\da-f]{8}/i.test(rest) ? 3 : 0;
    if (isHexText(start)) found.push(...join([start, rest], cost, partReadings));
    if (isHexText(text.slice(-digits)))
      found.push(...join([text.slice(0, -digits), text.slice(-digits)], 1, partReadings));
    // A salt, and then the IV.
    if (isHexText(start) && /^[\da-f]{32}./i.test(rest))
      found.push(...join([start, rest.slice(0, 32), rest.slice(32)], 0));
  }
  // An HMAC, and then the IV, as npm's simple-encryptor writes them.
  if (/^[\da-f]{96}./i.test(text)) found.push(...join([text.slice(0, 64), text.slice(64, 96), text.slice(96)], 0));
  return found;
}

/** Raw bytes before or after a part, as in PHP's `$iv . base64_encode($data)` and `$data . '::' . $iv`. */
function splitAtRawPart(bytes: Uint8Array): Wrapping[] {
  const found: Wrapping[] = [];
  const isAscii = bytes.subarray(0, 64).every((byte) => byte < 128) && bytes.subarray(-16).every((byte) => byte < 128);
  for (const size of SHORT_SIZES) {
    for (const separator of ['::', ':', '|', '']) {
      const taken = size + separator.length;
      if (bytes.length <= taken) continue;
      const add = (short: Uint8Array, between: Uint8Array, long: Uint8Array, isFirst: boolean) => {
        if (latin1(between) !== separator) return;
        const digits = long.length >= 12 && long[0] < 128 ? decodings(decodeUtf8(long) ?? '') : [];
        // Text beside text shows no seam, unless only the long part is hex.
        const showsSeam = isHexText(latin1(long.subarray(0, 64))) && !isHexText(latin1(short));
        const isHidden = isAscii && !separator && !showsSeam;
        for (const rest of digits.length || !separator ? digits : [raw(long, separator.length > 1 ? 0 : 4)]) {
          const parts = isFirst ? [raw(short, 0), rest] : [rest, raw(short, 0)];
          found.push(sequence(parts, ['', separator, ''], isHidden ? 7 : 0, !isHidden));
        }
      };
      add(bytes.subarray(0, size), bytes.subarray(size, taken), bytes.subarray(taken), true);
      add(bytes.subarray(-size), bytes.subarray(-taken, -size), bytes.subarray(0, -taken), false);
    }
  }
  return found;
}

function listed(value: unknown): Decoded[] {
  const bytes = fromNumbers(value);
  return bytes?.length ? [{ cost: 0, bytes, wrap: (content) => `list(${content})` }] : [];
}

function fieldReadings(label: string, value: unknown): Decoded[] {
  if (typeof value === 'string') return /^(s|salt)$/i.test(label) || !isLabel(value) ? partReadings(value) : [];
  if (!isJsonObject(value) || value.type !== 'Buffer') return listed(value);
  // As Node writes a Buffer.
  return listed(value.data).map((list) => ({
    ...list,
    wrap: (content) => `{type: 'Buffer', data: ${list.wrap(content)}}`,
  }));
}

interface JsonField {
  /** The names of the objects around it, and then its own. */
  readonly path: readonly string[];
  readonly value: unknown;
  readonly readings: readonly Decoded[];
}

function listFields(object: unknown, around: readonly string[] = []): JsonField[] {
  if (!isJsonObject(object) || around.length >= DEEPEST) return [];
  return Object.entries(object).flatMap(([label, value]) => {
    const field = { path: [...around, label], value, readings: fieldReadings(label, value) };
    return field.readings.length === 0 && isJsonObject(value) ? listFields(value, field.path) : [field];
  });
}

function objectLayout(fields: readonly { path: readonly string[]; layout: string }[]): string {
  const entries = [...new Set(fields.map(({ path }) => path[0]))].map((name) => {
    const own = fields
      .filter(({ path }) => path[0] === name)
      .map(({ path, layout }) => ({ path: path.slice(1), layout }));
    return `${/^[a-z_]\w*$/i.test(name) ? name : `'${name}'`}: ${own[0].path.length ? objectLayout(own) : own[0].layout}`;
  });
  return `{${entries.join(', ')}}`;
}

function fieldsOfJson(text: string): Wrapping[] {
  const all = listFields(parseJson(utf8(text)));
  const readable = all.filter(({ readings }) => readings.length > 0);
  // The fields of inner objects must not crowd out those at the top.
  const fields = readable.length > MOST_PIECES + 1 ? readable.filter(({ path }) => path.length === 1) : readable;
  if (fields.length === 0 || fields.length > MOST_PIECES + 1) return [];
  const labelOf = ({ path }: JsonField) => path[path.length - 1];
  const count = Number(all.find((field) => /^(iter|rounds)/i.test(labelOf(field)))?.value);
  const choices = fields.map((field) => field.readings.map((reading) => ({ ...reading, label: labelOf(field) })));
  return product(choices).map((pieces) => ({
    cost: sumCosts(pieces),
    pieces,
    isMarked: true,
    iterations: Number.isInteger(count) && count > 0 ? count : undefined,
    layout: (contents) =>
      objectLayout(
        pieces.flatMap(({ wrap }, at) => (contents[at] ? [{ path: fields[at].path, layout: wrap(contents[at]) }] : [])),
      ),
  }));
}

/** Short random bytes are printable now and then. */
export const isText = (bytes: Uint8Array): boolean =>
  bytes.length >= 12 && /^[\t\n\r -~]+$/.test(latin1(bytes.subarray(0, 256)));

function inside({ cost, bytes, wrap }: Decoded, depth: number, isLayer: boolean): Wrapping[] {
  const whole = isLayer && !isText(bytes) ? [sequence([raw(bytes, 0)], ['', ''], 0, true)] : [];
  return [...whole, ...unwrap(bytes, depth + 1)].map((inner) => ({
    ...inner,
    cost: cost + inner.cost,
    layout: (contents) => wrap(inner.layout(contents)),
  }));
}

/** Every wrapping that fits, except for none at all and for one layer of hex or base64, which any format may have. */
export function unwrap(bytes: Uint8Array, depth = 0): Wrapping[] {
  if (depth > DEEPEST) return [];
  const text = decodeUtf8(bytes)?.replaceAll('\r', '').trim();
  if (!text) return splitAtRawPart(bytes);
  if (/%[\da-f]{2}/i.test(text) && /^[ -~]+$/.test(text)) {
    const plain = text.replace(/%([0-7][\da-f])/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
    if (plain !== text) return inside({ cost: 0, bytes: utf8(plain), wrap: (all) => `url(${all})` }, depth, false);
  }
  if (text.startsWith('{"') || /^\{\s+"/.test(text)) return fieldsOfJson(text);
  if (/^\[\s*-?\d+\s*,/.test(text)) {
    const lists = listed(parseJson(utf8(text)));
    if (lists.length) return [sequence(lists, ['', ''], 0, true)];
  }
  return [
    ...decodings(text).flatMap((layer) => inside(layer, depth, depth > 0)),
    ...splitAtSeparators(text),
    ...splitAtSeams(text),
    ...splitAtRawPart(bytes),
  ];
}
