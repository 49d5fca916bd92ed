// Sets entries of `prefer` in the bytes of a config file. Every other byte stays, whatever the encoding and layout.
import { detectTextEncoding } from 'cipherloom/core/bytes';
import { type Node, parseTree } from 'jsonc-parser';

const endOf = ({ offset, length }: Node): number => offset + length;

const splice = (text: string, from: number, to: number, insert: string): string =>
  text.slice(0, from) + insert + text.slice(to);

/** A space stands in for the byte-order mark, so that offsets still count in `text`. */
const rootOf = (text: string): Node => parseTree(text.replace(/^\ufeff/, ' ')) as Node;

/** The last one, as it is the one that JSON.parse keeps. */
const propertyValue = (object: Node, key: string): Node | undefined =>
  object.children?.findLast(({ children }) => children?.[0].value === key)?.children?.[1];

/** Adds a property after the object's last, laid out as that one is. */
function append(text: string, object: Node, property: string): string {
  const last = object.children?.at(-1);
  if (!last) {
    const inside = object.offset + 1;
    return splice(text, inside, inside, object.length === 2 ? ` ${property} ` : ` ${property}`);
  }
  const gap = text.slice(text.slice(0, last.offset).trimEnd().length, last.offset);
  return splice(text, endOf(last), endOf(last), `,${gap}${property}`);
}

function setPreference(text: string, cipher: string, provider: string): string {
  const root = rootOf(text);
  const entry = `${JSON.stringify(cipher)}: ${JSON.stringify(provider)}`;
  const prefer = propertyValue(root, 'prefer');
  if (!prefer) return append(text, root, `"prefer": { ${entry} }`);
  const old = propertyValue(prefer, cipher);
  if (!old) return append(text, prefer, entry);
  return old.value === provider ? text : splice(text, old.offset, endOf(old), JSON.stringify(provider));
}

/** `bytes` must hold a valid config. `entries` spell each cipher as the file does, if it has it. */
export function withPreferences(bytes: Uint8Array, entries: readonly (readonly [string, string])[]): Buffer {
  const encoding = detectTextEncoding(bytes);
  let text = new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
  for (const [cipher, provider] of entries) text = setPreference(text, cipher, provider);
  const encoded = Buffer.from(text, encoding === 'utf-8' ? 'utf8' : 'utf16le');
  return encoding === 'utf-16be' ? encoded.swap16() : encoded;
}
