// A picture of which bytes of a message are what.
import { counted, element, hint } from '../dom.ts';
import { panel } from '../panels.ts';
import type { Part } from '../worker/open.ts';
import { spacedHex } from './preview.ts';

const LABELS: Readonly<Record<string, string>> = { iv: 'IV', mac: 'MAC' };

const label = ({ name }: Part): string => LABELS[name] ?? name;

function segment(part: Part): HTMLElement {
  const item = element(
    'li',
    { className: `part-${part.name}` },
    element('strong', {}, label(part)),
    ' ',
    counted(part.size, 'byte'),
  );
  item.style.flexGrow = `${part.size}`;
  return item;
}

function bytesOf(part: Part): HTMLElement {
  const more = part.size > part.start.length ? ' …' : '';
  return element('span', { className: `part-${part.name}`, title: label(part) }, spacedHex(part.start) + more);
}

export const layoutPanel = (parts: readonly Part[]): HTMLElement =>
  panel(
    'Layout',
    element('ol', { className: 'layout', ariaLabel: 'Layout' }, ...parts.map(segment)),
    element('p', { className: 'layout-bytes' }, ...parts.flatMap((part) => [bytesOf(part), ' '])),
    hint('The parts of the message in their order, with any base64 or hex decoded.'),
  );
