// Which run of bytes is the salt, the IV, the ciphertext, the tag and the MAC.
import type { CipherDescription } from '@cipherloom/core';
import { concatBytes } from '@cipherloom/core/bytes';
import type { Ciphertext, Clues } from '../../../contract/clues.ts';
import { latin1, utf8 } from '../../../encoding/text.ts';
import { prefixOf } from './prefixes.ts';
import { isText, type Piece, unwrap, type Wrapping } from './wrappings.ts';

type Role = 'salt' | 'iv' | 'tag' | 'mac';

type Parts = Partial<Record<Role, Uint8Array>>;

export interface Arrangement extends Parts {
  readonly cost: number;
  /** A bonus in bits, where the input shows a wrapping that no other format has. */
  readonly evident: number;
  readonly layout: string;
  readonly encoding?: string;
  /** Without the tag. */
  readonly ciphertext: Ciphertext;
  /** Whether the message itself shows where the IV ends. */
  readonly marksIv: boolean;
  readonly iterations?: number;
}

/** The sizes of each part, with their costs. */
const SIZES: Readonly<Record<Role, Readonly<Record<number, number>>>> = {
  iv: { 16: 0, 12: 0, 8: 0, 24: 0, 32: 0 },
  tag: { 16: 0, 12: 5 },
  salt: { 16: 0, 32: 1, 8: 2, 64: 3, 12: 4, 20: 5 },
  mac: { 32: 0, 20: 3, 64: 3, 16: 5 },
};

/** The orders in which programs join parts, with their costs. */
const JOINS: Readonly<Record<string, number>> = {
  ciphertext: 0,
  'iv ciphertext': 0,
  'ciphertext iv': 4,
  'ciphertext tag': 0,
  'tag ciphertext': 3,
  'iv ciphertext tag': 0,
  'iv tag ciphertext': 1,
  'tag iv ciphertext': 4,
  'ciphertext tag iv': 4,
  'ciphertext iv tag': 4,
  'tag ciphertext iv': 6,
  'salt ciphertext': 2,
  'salt ciphertext tag': 3,
  'salt iv ciphertext': 0,
  'iv salt ciphertext': 3,
  'iv ciphertext salt': 6,
  'ciphertext salt iv': 6,
  'ciphertext iv salt': 6,
  'salt iv ciphertext tag': 0,
  'salt iv tag ciphertext': 1,
  'iv salt ciphertext tag': 3,
  'iv salt tag ciphertext': 5,
  'iv ciphertext tag salt': 6,
  'ciphertext mac': 5,
  'mac ciphertext': 6,
  'iv ciphertext mac': 3,
  'iv mac ciphertext': 3,
  'mac iv ciphertext': 4,
  'salt iv ciphertext mac': 4,
};

const LABELS: readonly (readonly [Role | 'ciphertext', RegExp])[] = [
  ['salt', /salt|^s$/i],
  ['iv', /^iv|iv$|_iv|vector|nonce|^[in]$/i],
  ['tag', /tag|^(at|t)$/i],
  ['mac', /mac|sig|hash|^h$/i],
  ['ciphertext', /cipher.?text|crypt|data|content|payload|value|message|text|secret|^(ct|c|d)$/i],
];

/** Of a longer ciphertext only the ends are kept. */
const WHOLE = 128 * 1024;
const SALTED = "'Salted__'";
const LONGEST_PART = 64;
const EVIDENT_BONUS = 4;

interface Assignment {
  readonly cost: number;
  readonly roles: readonly (Role | undefined)[];
}

const labelOf = ({ label }: Piece) => (label ? LABELS.find(([, pattern]) => pattern.test(label))?.[0] : undefined);

function rolesOf(piece: Piece): [Role | undefined, number][] {
  const named = labelOf(piece);
  const { length } = piece.bytes;
  const fitting = (Object.keys(SIZES) as Role[]).flatMap((role): [Role, number][] => {
    const cost = role === 'salt' ? Math.min(3, SIZES.salt[length] ?? 3) : SIZES[role][length];
    if (cost === undefined || length > 4 * LONGEST_PART) return [];
    // Programs call a GCM tag a "mac", and the other way round.
    const isAkin = (named === 'mac' && role === 'tag') || (named === 'tag' && role === 'mac');
    return named === role ? [[role, 0]] : !named || isAkin ? [[role, cost + (piece.label ? 2 : 0)]] : [];
  });
  return piece.label && !(named && fitting.length) ? [...fitting, [undefined, 1]] : fitting;
}

/** Each way to give the other pieces a role each, where the piece at `main` holds the ciphertext. */
function assignRoles(pieces: readonly Piece[], main: number): Assignment[] {
  const longest = Math.max(...pieces.map(({ bytes }) => bytes.length));
  const named = labelOf(pieces[main]);
  if (named && named !== 'ciphertext') return [];
  const start = { cost: named || pieces[main].bytes.length === longest ? 0 : 1, roles: [] };
  return pieces.reduce<Assignment[]>(
    (all, piece, at) =>
      all.flatMap(({ cost, roles }) =>
        (at === main ? [[undefined, 0] as const] : rolesOf(piece))
          .filter(([role]) => !role || !roles.includes(role))
          .map(([role, more]) => ({ cost: cost + more, roles: [...roles, role] })),
      ),
    [start],
  );
}

interface Joined {
  readonly cost: number;
  readonly order: readonly string[];
  readonly marksIv?: boolean;
  readonly parts: Parts;
  readonly ciphertext: Ciphertext;
}

function cut(
  run: Ciphertext,
  order: readonly string[],
  sizes: Partial<Record<string, number>>,
): Omit<Joined, 'cost'> | undefined {
  const at = order.indexOf('ciphertext');
  const total = (roles: readonly string[]) => roles.reduce((sum, role) => sum + (sizes[role] ?? 0), 0);
  const [front, back] = [total(order.slice(0, at)), total(order.slice(at + 1))];
  const length = run.length - front - back;
  if (length <= 0) return undefined;
  const tail = run.tail.subarray(0, run.tail.length - back);
  const parts: Parts = {};
  for (const [place, role] of order.entries()) {
    const from = place < at ? total(order.slice(0, place)) : tail.length + total(order.slice(at + 1, place));
    if (role in SIZES) parts[role as Role] = (place < at ? run.head : run.tail).subarray(from, from + total([role]));
  }
  return { order, parts, ciphertext: { offset: front, length, head: run.head.subarray(front, front + length), tail } };
}

/** Each way to find, in one run of bytes, the ciphertext and parts that are not `taken`. */
function* joinsIn(run: Ciphertext, taken: readonly (Role | undefined)[]): Iterable<Joined> {
  if (latin1(run.head.subarray(0, 8)) === 'Salted__') {
    // OpenSSL's or crypto-js's message, inside a wrapping that those formats do not take.
    const joined = cut(run, [SALTED, 'salt', 'ciphertext'], { [SALTED]: 8, salt: 8 });
    if (joined && !taken.includes('salt')) yield { ...joined, cost: -2 };
    return;
  }
  const prefix = prefixOf(run.head);
  for (const [names, orderCost] of Object.entries(JOINS)) {
    const order = names.split(' ');
    const roles = order.filter((name) => name !== 'ciphertext') as Role[];
    if (roles.some((role) => taken.includes(role))) continue;
    const sizings = roles.reduce(
      (all, role) =>
        all.flatMap(({ cost, sizes }) =>
          Object.entries(SIZES[role]).map(([size, more]) => ({
            cost: cost + more,
            sizes: { ...sizes, [role]: Number(size) },
          })),
        ),
      [{ cost: orderCost, sizes: {} as Partial<Record<string, number>> }],
    );
    for (const { cost, sizes } of sizings) {
      const joined = cut(run, order, sizes);
      if (joined) yield { ...joined, cost };
      const [first] = order;
      if (!prefix || (first !== 'iv' && first !== 'salt') || (prefix.states ?? sizes[first]) !== sizes[first]) continue;
      const after = cut(run, [prefix.text, ...order], { ...sizes, [prefix.text]: prefix.length });
      if (after) yield { ...after, cost: cost + prefix.cost, marksIv: prefix.length > 1 };
    }
  }
}

const endsOf = (bytes: Uint8Array): Ciphertext => ({
  offset: 0,
  length: bytes.length,
  head: bytes.subarray(0, WHOLE),
  tail: bytes.subarray(-WHOLE),
});

function* arrange(wrapping: Wrapping, encoding?: string): Iterable<Arrangement> {
  const { pieces, iterations, isMarked } = wrapping;
  for (const [main, { bytes }] of pieces.entries()) {
    for (const { cost, roles } of assignRoles(pieces, main)) {
      const apart: Parts = Object.fromEntries(roles.flatMap((role, at) => (role ? [[role, pieces[at].bytes]] : [])));
      for (const joined of joinsIn(endsOf(bytes), roles)) {
        // A program that keeps some parts apart seldom joins others, but for the tag that its library appends.
        const mixed = roles.some(Boolean) && joined.order.some((name) => name !== 'ciphertext' && name !== 'tag');
        yield {
          ...apart,
          ...joined.parts,
          cost: wrapping.cost + cost + joined.cost + (mixed ? 4 : 0),
          evident: isMarked && wrapping.cost < EVIDENT_BONUS ? EVIDENT_BONUS : 0,
          layout: wrapping.layout(roles.map((role, at) => (at === main ? joined.order.join(' + ') : role))),
          encoding,
          ciphertext: joined.ciphertext,
          marksIv: joined.marksIv || (isMarked && apart.iv !== undefined),
          iterations,
        };
      }
    }
  }
}

/** Those of a wrapping first, then those of the bare message. */
export function* arrangementsOf({ message, tail, length, text, encoding }: Clues): Iterable<Arrangement> {
  const wrapped = text === undefined ? (message?.length === length ? message : undefined) : utf8(text);
  for (const wrapping of wrapped ? unwrap(wrapped) : [])
    yield* arrange(wrapping, text === undefined ? encoding : undefined);
  if (!message || !tail || (isText(message) && isText(tail.subarray(-16)))) return;
  for (const { cost, order, parts, ciphertext, marksIv = false } of joinsIn(
    { offset: 0, length, head: message, tail },
    [],
  )) {
    yield { ...parts, cost, evident: 0, layout: order.join(' + '), encoding, ciphertext, marksIv };
  }
}

const sealed = new WeakMap<Arrangement, Ciphertext>();

/** The ciphertext as an authenticated cipher takes it, with the tag at its end, or for secretbox at its start. */
export function withTag(arrangement: Arrangement, { name }: CipherDescription): Ciphertext {
  const { ciphertext, tag } = arrangement;
  if (!tag) return ciphertext;
  const { head, length } = ciphertext;
  if (/salsa/i.test(name)) return { ...ciphertext, length: length + tag.length, head: concatBytes([tag, head]) };
  const known = sealed.get(arrangement) ?? {
    ...ciphertext,
    length: length + tag.length,
    head: head.length === length ? concatBytes([head, tag]) : head,
  };
  sealed.set(arrangement, known);
  return known;
}
