// Elements are built from nodes and strings, never from markup, so whatever a user gives stays text.

export const byId = <Type extends HTMLElement>(id: string): Type => document.getElementById(id) as Type;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

export const hint = (text: string): HTMLElement => element('p', { className: 'hint' }, text);

export type Tone = 'idle' | 'busy' | 'good' | 'unsure' | 'bad';

export const notice = (tone: Tone, title: string, detail = ''): HTMLElement =>
  element('p', { className: `notice ${tone}` }, element('strong', {}, title), ' ', element('span', {}, detail));

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
