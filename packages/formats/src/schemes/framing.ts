// A plan's layout with its sizes filled in: takes a message apart, and makes the parts of a new one.
import type { CipherDescription } from '@cipherloom/core';
import { randomBytes } from '@cipherloom/core/bytes';
import type { MessagePart } from '../contract/format.ts';
import { describeBytes } from '../encoding/describe.ts';
import { invalidInput, latin1 } from '../encoding/text.ts';
import {
  isBinary,
  itemsOf,
  joined,
  type Layout,
  literal,
  type Parts,
  part,
  partNames,
  sizeOf,
} from '../layout/layout.ts';
import { layoutParser } from '../layout/read.ts';
import type { Plan } from './plan.ts';

export interface Framing {
  readonly layout: Layout;
  readonly ivLength: number;
  holds(part: string): boolean;
  /** Where a message is a header of fixed length and then the ciphertext. */
  readonly headerLength?: number;
  /** Whether a message can have this many bytes. */
  fits(length: number): boolean;
  /** With a header, the start of a message will do. The parts may be views of the message. */
  read(message: Uint8Array): Parts;
  /** Throws unless the cipher can have written this many bytes. */
  checkCiphertext(length: number): void;
  partsOf(message: Uint8Array): MessagePart[];
  /** All that comes before encrypting. */
  newParts(): Parts;
}

const SHOWN_NAMES = ['salt', 'iv', 'ciphertext', 'tag', 'mac'] as const;

export const takesWholeBlocks = (mode: string): boolean => /^(ECB|P?CBC)$/.test(mode);

function unitOf({ mode, blockSize, padding = 'none' }: CipherDescription): number {
  return padding !== 'none' || takesWholeBlocks(mode) ? blockSize : 1;
}

export function createFraming(plan: Plan, description: CipherDescription): Framing {
  const { magic, saltLength, ivFirst, ivLength = description.ivSize } = plan;
  // PHP and .NET hand out an IV even for ECB, and programs store it.
  const { unusedLength = ivFirst && description.mode === 'ECB' ? description.blockSize : 0 } = plan;
  const layout =
    plan.layout ??
    joined(
      magic && literal(magic),
      Boolean(saltLength) && part('salt'),
      ivFirst && ivLength > 0 && part('iv'),
      unusedLength > 0 && part('unused'),
      part('ciphertext'),
    );
  const names = partNames(layout);
  const sizes = {
    salt: saltLength,
    iv: ivLength,
    tag: description.tagLength,
    mac: plan.macLength,
    unused: unusedLength,
    ...plan.ownParts?.sizes,
  };
  const parse = layoutParser(layout, sizes);
  const overhead = isBinary(layout) ? sizeOf(layout, { ...sizes, ciphertext: 0 }) : undefined;
  const last = itemsOf(layout).at(-1);
  const headerLength = last?.kind === 'part' && last.name === 'ciphertext' ? overhead : undefined;
  const unit = unitOf(description);
  // An authenticated mode takes IVs of many sizes, and a salt can have any.
  const anyIv = plan.ivLength === undefined && (description.authenticated || description.ivSizes !== undefined);
  const exact = (['iv', 'tag', 'mac'] as const).filter((name) => names.includes(name) && !(name === 'iv' && anyIv));

  function checkStart(message: Uint8Array): void {
    const start = latin1(message.subarray(0, 8));
    if (magic && start !== magic) {
      throw invalidInput(`This ${plan.name} recipe expects the header "${magic}", but ${describeBytes(message)}`);
    }
    if (headerLength !== undefined && message.length < headerLength) {
      throw invalidInput(
        `The input is cut short: it has ${message.length} bytes, and its header takes ${headerLength}`,
      );
    }
    if (start === 'Salted__' && itemsOf(layout)[0].kind !== 'literal') {
      throw invalidInput(`This ${plan.name} recipe expects no header, but ${describeBytes(message)}`);
    }
  }

  function read(message: Uint8Array): Parts {
    checkStart(message);
    const parts = parse(message);
    const odd = exact.find((name) => parts[name].length !== sizes[name]);
    if (!odd) return parts;
    throw invalidInput(`The input's ${odd} has ${parts[odd].length} bytes, and this recipe expects ${sizes[odd]}`);
  }

  function partsOf(message: Uint8Array): MessagePart[] {
    const parts = read(message);
    const [first] = itemsOf(layout);
    const named = names.flatMap((name): MessagePart[] => {
      const bytes = new Uint8Array(parts[name]);
      // GCM's tag ends the cipher's output, whether or not the layout names it.
      if (name === 'ciphertext' && description.mode === 'GCM' && !parts.tag) {
        const tagAt = Math.max(0, bytes.length - (description.tagLength ?? 0));
        return [
          { name, bytes: bytes.subarray(0, tagAt) },
          { name: 'tag', bytes: bytes.subarray(tagAt) },
        ];
      }
      return bytes.length > 0 ? [{ name: SHOWN_NAMES.find((known) => known === name) ?? 'header', bytes }] : [];
    });
    return first.kind === 'literal' ? [{ name: 'header', bytes: first.bytes.slice() }, ...named] : named;
  }

  return {
    layout,
    ivLength,
    headerLength,
    holds: (name) => names.includes(name),
    fits: (length) => overhead === undefined || (length >= overhead && (length - overhead) % unit === 0),
    read,
    partsOf,
    checkCiphertext(length) {
      if (length % unit === 0 && (length > 0 || description.padding !== 'pkcs7')) return;
      throw invalidInput(
        `The ciphertext has ${length} bytes, but ${description.name} writes one or more whole blocks of ` +
          `${description.blockSize}: it is cut short, has gained a line end, or is of another cipher or mode`,
      );
    },
    newParts() {
      const parts = plan.ownParts?.create() ?? {};
      if (names.includes('salt')) parts.salt = plan.salt ?? randomBytes(saltLength ?? 0);
      if (names.includes('iv')) parts.iv = plan.iv ?? randomBytes(ivLength);
      if (names.includes('unused')) parts.unused = randomBytes(unusedLength);
      return parts;
    },
  };
}
