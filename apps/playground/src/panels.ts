import { element, hint } from './dom.ts';

export const panel = (title: string, ...children: Node[]): HTMLElement =>
  element('section', { className: 'panel' }, element('header', {}, element('h2', {}, title)), ...children);

export const list = (items: readonly string[]): HTMLElement =>
  element('ul', {}, ...items.map((item) => element('li', {}, item)));

/** With a button that copies the text, unless another `action` is given. */
export function textPanel(title: string, text: string, note: string, action?: HTMLElement): HTMLElement {
  const block = element('pre', { tabIndex: 0, role: 'group', ariaLabel: title }, text);
  const section = panel(title, block, hint(note));
  return withAction(section, action ?? copyButton(block, title));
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

/** Puts a link or button at the right of a panel's title. */
export function withAction(section: HTMLElement, action: HTMLElement): HTMLElement {
  section.firstElementChild?.append(action);
  return section;
}
