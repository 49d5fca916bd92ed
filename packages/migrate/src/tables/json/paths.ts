// Finds values in the text of a JSON object, by key or by dotted path.
import { createScanner } from 'jsonc-parser';
import { ValueError } from '../../errors.ts';
import { placesOf, type Raw } from '../table.ts';

export interface Span {
  readonly start: number;
  readonly end: number;
}

interface Member extends Span {
  /** For an element of a list, its index. */
  readonly name: string;
}

/** Each level of lists is scanned once more. */
const DEEPEST_LIST = 16;

/** One row of valid JSON. Each object or list in it is scanned at most once. */
export class JsonRow {
  /** How many objects in lists were searched in vain. */
  skipped = 0;
  readonly #text: Raw;
  readonly #decode: (raw: Raw) => string;
  readonly #scanned = new Map<number, Member[]>();

  constructor(text: Raw, decode: (raw: Raw) => string) {
    this.#text = text;
    this.#decode = decode;
  }

  /** A key that has the whole path as its name wins. In a list, a number picks one element, and a name looks in all. */
  find(path: string, at = 0, listsAround = 0): Span[] {
    const members = this.#membersAt(at);
    const isList = this.#text[at] === '[';
    if (isList && !/^\d+(\.|$)/.test(path)) {
      if (listsAround === DEEPEST_LIST) throw new ValueError(`The row has lists nested more than ${DEEPEST_LIST} deep`);
      return members.flatMap(({ start }) => {
        if (!this.#hasMembers(start)) return [];
        const found = this.find(path, start, listsAround + 1);
        if (found.length === 0) this.skipped++;
        return found;
      });
    }
    const names = members.map(({ name }) => name);
    for (let cut = path.length; cut > 0; cut = path.lastIndexOf('.', cut - 1)) {
      const places = placesOf(path.slice(0, cut), names);
      if (places.length > 1) throw new ValueError('The row has this key more than once');
      if (places.length === 0) continue;
      const member = members[places[0]];
      if (cut === path.length) return [member];
      const found = this.#hasMembers(member.start) ? this.find(path.slice(cut + 1), member.start) : [];
      if (found.length > 0) return found;
    }
    return [];
  }

  #hasMembers(at: number): boolean {
    return '{['.includes(this.#text[at]);
  }

  #membersAt(at: number): Member[] {
    const members = this.#scanned.get(at) ?? this.#scan(at);
    this.#scanned.set(at, members);
    return members;
  }

  #scan(at: number): Member[] {
    const text = this.#text;
    const members: Member[] = [];
    const scanner = createScanner(text, true);
    const next = (): string => {
      scanner.scan();
      return text[scanner.getTokenOffset()];
    };
    scanner.setPosition(at);
    const isObject = next() === '{';
    // Each turn starts on a key or an element, and ends on the comma or bracket after the value.
    for (let token = next(); token !== '}' && token !== ']'; token = next()) {
      let name = '';
      if (isObject) {
        const spelled = this.#decode(text.slice(scanner.getTokenOffset(), scanner.getPosition()));
        name = spelled.includes('\\') ? readKey(spelled) : spelled.slice(1, -1);
        next();
        token = next();
      }
      const start = scanner.getTokenOffset();
      for (let depth = 0; ; token = next()) {
        if (token === '{' || token === '[') depth++;
        if (token === '}' || token === ']') depth--;
        if (depth === 0) break;
      }
      members.push({ name: isObject ? name : String(members.length), start, end: scanner.getPosition() });
      if (next() !== ',') break;
    }
    return members;
  }
}

/** A key that cannot be decoded only fails to match. The parser's error would quote it. */
function readKey(spelled: string): string {
  try {
    return JSON.parse(spelled);
  } catch {
    return spelled;
  }
}

/** The strings and numbers of a parsed row with their dotted paths, as deep as anyone would name. */
export function* leavesOf(value: unknown, path = '', depth = 8): Generator<[path: string, text: string]> {
  if (typeof value === 'string' || typeof value === 'number') yield [path, String(value)];
  if (typeof value !== 'object' || !value || depth === 0) return;
  if (Array.isArray(value)) for (const element of value) yield* leavesOf(element, path, depth - 1);
  else
    for (const [key, member] of Object.entries(value))
      yield* leavesOf(member, path ? `${path}.${key}` : key, depth - 1);
}
