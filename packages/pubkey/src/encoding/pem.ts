import { toBase64 } from '../bytes.ts';
import { fail } from '../errors.ts';

export interface PemBlock {
  readonly label: string;
  /** Headers and base64, with no white space left. */
  readonly body: string;
}

const MARKER = /-----(BEGIN|END)\s([A-Z0-9\s]{1,60})-----/g;

/** Undoes what JSON and environment files do to a key: a backslash is never part of one. */
export const unescapeText = (text: string): string =>
  text
    .replace(/\\u(00[0-7][\da-f])/gi, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)))
    .replace(/\\[nrt]/g, '\n')
    .replaceAll('\\', '');

function findBlocks(escaped: string): PemBlock[] {
  const text = unescapeText(escaped);
  const markers = [...text.matchAll(MARKER)];
  return markers.flatMap((begin, at) => {
    if (begin[1] !== 'BEGIN') return [];
    const label = begin[2].trim().replace(/\s+/g, ' ');
    const end = markers[at + 1];
    if (end?.[1] !== 'END') fail('INVALID_KEY', `The PEM is cut short: its "-----END ${label}-----" line is missing`);
    return { label, body: text.slice(begin.index + begin[0].length, end.index).replace(/\s/g, '') };
  });
}

/** The first private key, or else the first public key or certificate. Undefined if the text holds no PEM. */
export function readPem(text: string): PemBlock | undefined {
  const blocks = findBlocks(text);
  if (blocks.length === 0) return undefined;
  return (
    blocks.find(({ label }) => label.endsWith('PRIVATE KEY')) ??
    blocks.find(({ label }) => /(PUBLIC KEY|CERTIFICATE|CERTIFICATE REQUEST)$/.test(label)) ??
    fail('INVALID_KEY', `The PEM holds ${blocks[0].label}, which is neither a key nor a certificate`)
  );
}

export const writePem = (label: string, bytes: Uint8Array, headers = ''): string =>
  `-----BEGIN ${label}-----\n${headers}${toBase64(bytes).replace(/.{1,64}/g, '$&\n')}-----END ${label}-----\n`;
