import type { Recipe } from 'cipherloom';
import { counted, element } from '../dom.ts';
import { list, panel, textPanel, withAction } from '../panels.ts';
import { previewOf } from './preview.ts';
import { codeFor, commandFor } from './snippets.ts';

export function recipePanel(recipe: Recipe, reasons: readonly string[], edit: () => void): HTMLElement {
  const entries = Object.entries(recipe).map(([key, value]) =>
    element('div', {}, element('dt', {}, key), element('dd', {}, `${value}`)),
  );
  return withAction(
    panel('Recipe', element('dl', { className: 'recipe' }, ...entries), list(reasons)),
    element('button', { className: 'quiet', onclick: edit }, 'Edit recipe'),
  );
}

/** The browser holds a plaintext for as long as its address stands, so only the latest has one. */
let downloadAddress = '';

function downloadLink(plaintext: Uint8Array<ArrayBuffer>, download: string): HTMLElement {
  URL.revokeObjectURL(downloadAddress);
  downloadAddress = URL.createObjectURL(new Blob([plaintext], { type: 'application/octet-stream' }));
  return element('a', { href: downloadAddress, download }, 'Download');
}

export function plaintextPanel(plaintext: Uint8Array<ArrayBuffer>): HTMLElement {
  const { kind, text, shown } = previewOf(plaintext);
  const cut = shown < plaintext.length ? `, of which the first ${shown / 1024} KiB are shown` : '';
  const note = `${counted(plaintext.length, 'byte')}${cut}.${kind === 'hex' ? ' They are not plain text, so they appear in hex.' : ''}`;
  const section = textPanel(
    'Plaintext',
    text,
    note,
    downloadLink(plaintext, `plaintext.${kind === 'hex' ? 'bin' : 'txt'}`),
  );
  section.querySelector('pre')?.classList.add(kind);
  return section;
}

export const snippetPanels = (recipe: Recipe, file: string): HTMLElement[] => [
  textPanel(
    'Command',
    commandFor(recipe, file),
    `For a POSIX shell, with the ciphertext in ${file}. It asks for the password or key.`,
  ),
  textPanel('Code', codeFor(recipe, file), 'For Node, with the password or key in the environment variable PASSWORD.'),
  element('p', { className: 'hint' }, 'To run these, ', element('a', { href: '#install' }, 'install cipherloom'), '.'),
];
