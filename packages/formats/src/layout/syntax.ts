// A layout as a recipe spells it: `hex(iv):hex(ciphertext)`, `salt + iv + ciphertext`, `{iv: hex(iv), data: …}`.
import { didYouMean, fromHex } from '@cipherloom/core/bytes';
import { misconfigured } from '../contract/fields.ts';
import { ENCODERS, encoded, joined, type Layout, literal, part } from './layout.ts';

const PART_NAMES = ['salt', 'iv', 'ciphertext', 'tag', 'mac'];
const LONGEST = 1000;

/** Quoted text, a word, or any other one character. */
const TOKEN = /'[^']*'|"[^"]*"|\w+|\S/gu;

const isQuoted = (token: string): boolean => token.length > 1 && /^['"]/.test(token);

class Parser {
  readonly #tokens: string[];
  readonly #what: string;

  constructor(text: string, what: string) {
    this.#tokens = text.match(TOKEN) ?? [];
    this.#what = what;
  }

  whole(): Layout {
    return this.#sequence([]);
  }

  #refuse(problem: string): never {
    return misconfigured(`The ${this.#what} ${problem}`);
  }

  #expect(token: string): void {
    if (this.#tokens.shift() !== token) this.#refuse(`lacks a "${token}"`);
  }

  /** Reads up to one of `ends`, which it leaves. */
  #sequence(ends: readonly string[]): Layout {
    const items: Layout[] = [];
    let text = '';
    while (this.#tokens.length > 0 && !ends.includes(this.#tokens[0])) {
      const item = this.#item(this.#tokens.shift() as string);
      if (typeof item === 'string') {
        text += item;
        continue;
      }
      if (text) items.push(literal(text));
      items.push(item);
      text = '';
    }
    if (text) items.push(literal(text));
    if (items.length === 0) this.#refuse('has an empty place where a part such as ciphertext belongs');
    return joined(...items);
  }

  /** Text that stands for itself comes as a string, so that `::` becomes one separator. */
  #item(token: string): Layout | string {
    if (token === '+') return '';
    if (token === '{') return this.#object();
    if (isQuoted(token)) return token.slice(1, -1);
    if (/^['"]/.test(token)) this.#refuse('lacks a closing quote');
    if (/^[()}]/.test(token)) this.#refuse(`has a stray "${token}"`);
    if (!/^\w/.test(token)) return token;
    if (/^0x(?:[\da-f]{2})+$/i.test(token)) return literal(fromHex(token.slice(2)));
    if (PART_NAMES.includes(token)) return part(token);

    const encoder = ENCODERS.find((name) => name === token);
    if (!encoder) {
      const advice = didYouMean(token, [...PART_NAMES, ...ENCODERS]);
      this.#refuse(`has the unknown word "${token.slice(0, 40)}" (fixed text goes in quotes).${advice}`);
    }
    this.#expect('(');
    const inner = this.#sequence([')']);
    this.#expect(')');
    return encoded(encoder, inner);
  }

  #object(): Layout {
    const fields: [string, Layout][] = [];
    for (;;) {
      const token = this.#tokens.shift() ?? '';
      if (!isQuoted(token) && !/^\w/.test(token)) this.#refuse('lacks the name of a JSON field');
      const name = isQuoted(token) ? token.slice(1, -1) : token;
      if (fields.some(([other]) => other === name)) this.#refuse(`has the JSON field "${name}" twice`);
      this.#expect(':');
      fields.push([name, this.#sequence([',', '}'])]);
      if (this.#tokens[0] !== ',') break;
      this.#tokens.shift();
    }
    this.#expect('}');
    return { kind: 'json', fields };
  }
}

/** `what` names the recipe's key in errors. */
export function parseLayout(text: string, what = 'layout'): Layout {
  if (text.length > LONGEST) misconfigured(`The ${what} has more than ${LONGEST} characters`);
  return new Parser(text, what).whole();
}
