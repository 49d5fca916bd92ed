import type { Recipe } from 'cipherloom';
import { counted, element, hint } from '../dom.ts';
import { PREVIEW_BYTES, type Preview } from './preview.ts';
import { codeFor, commandFor } from './snippets.ts';

export const panel = (title: string, ...children: Node[]): HTMLElement =>
  element('section', { className: 'panel' }, element('header', {}, element('h2', {}, title)), ...children);

export const list = (items: readonly string[]): HTMLElement =>
  element('ul', {}, ...items.map((item) => element('li', {}, item)));

function textPanel(title: string, text: string, note: string, copyable = true): HTMLElement {
  const block = element('pre', { tabIndex: 0, role: 'group', ariaLabel: title }, text);
  const section = panel(title, block, hint(note));
  if (copyable) section.firstElementChild?.append(copyButton(block, title));
  return section;
}

function copyButton(block: HTMLElement, title: string): HTMLElement {
  const label = `Copy ${title.toLowerCase()}`;
  const button = element('button', { className: 'quiet', ariaLive: 'polite' }, label);
  button.addEventListener('blur', () => button.replaceChildren(label));
  button.addEventListener('click', async () => {
    try {
      await navigator.clipboard.writeText(block.textContent ?? '');
      button.textContent = 'Copied';
    } catch {
      getSelection()?.selectAllChildren(block);
      button.textContent = 'Selected: copy it yourself';
    }
  });
  return button;
}

export function recipePanel(recipe: Recipe, reasons: readonly string[]): HTMLElement {
  const entries = Object.entries(recipe).map(([key, value]) =>
    element('div', {}, element('dt', {}, key), element('dd', {}, `${value}`)),
  );
  return panel('Recipe', element('dl', { className: 'recipe' }, ...entries), list(reasons));
}

export function plaintextPanel({ text, size }: Preview): HTMLElement {
  const cut = size > PREVIEW_BYTES ? `, of which the first ${PREVIEW_BYTES / 1024} KiB are shown` : '';
  const replaced = text.includes('\ufffd')
    ? ' What is not text appears as \ufffd; the command gives the exact bytes.'
    : '';
  return textPanel('Plaintext', text, `${counted(size, 'byte')}${cut}.${replaced}`, false);
}

export const snippetPanels = (recipe: Recipe, file: string): HTMLElement[] => [
  textPanel(
    'Command',
    commandFor(recipe, file),
    `For a POSIX shell, with the ciphertext in ${file}. It asks for the password.`,
  ),
  textPanel('Code', codeFor(recipe, file), 'For Node, with the password in the environment.'),
];
