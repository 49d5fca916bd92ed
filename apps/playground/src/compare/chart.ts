import type { Comparison, ProviderOutcome } from 'cipherloom/conformance';
import { element, hint, notice } from '../dom.ts';

const DIRECTIONS = ['encrypt', 'decrypt'] as const;

const figure = (value: number): string => value.toLocaleString('en', { maximumSignificantDigits: 3 });

export function verdictOf({ agree, providers, description }: Comparison): HTMLElement {
  const subject = `${description.name} with a ${8 * description.keySize}-bit key`;
  if (!agree) return notice('bad', 'The backends disagree.', `${subject}: the table says how.`);
  if (providers.length === 1) {
    return notice('unsure', 'One backend, so nothing to compare.', `${subject}: it decrypts its own ciphertext.`);
  }
  const who = providers.length === 2 ? 'Both' : `All ${providers.length}`;
  return notice('good', `${who} backends agree.`, `${subject}: the same ciphertext, byte for byte.`);
}

function bar(direction: string, speed: number, fastest: number): HTMLElement {
  const fill = element('span', { className: `fill ${direction}` });
  fill.style.setProperty('--share', `${speed / fastest}`);
  const name = element('span', { className: 'unseen' }, `${direction} `);
  return element('div', { className: 'bar' }, fill, name, figure(speed));
}

function row({ provider, fingerprint = '', problem, speed }: ProviderOutcome, fastest: number): HTMLElement {
  const bars = speed ? DIRECTIONS.map((direction) => bar(direction, speed[direction], fastest)) : [];
  return element(
    'tr',
    {},
    element('th', { scope: 'row' }, provider, element('code', {}, fingerprint.slice(0, 8))),
    element('td', {}, ...bars, ...(problem ? [notice('bad', problem)] : [])),
    element('td', {}, speed ? `${figure(speed.latency)} µs` : ''),
  );
}

export function speedChart({ providers }: Comparison): HTMLElement[] {
  const fastest = Math.max(...providers.flatMap(({ speed }) => (speed ? [speed.encrypt, speed.decrypt] : [])));
  const ranked = providers.toSorted((a, b) => (b.speed?.encrypt ?? 0) - (a.speed?.encrypt ?? 0));
  const legend = DIRECTIONS.map((direction) => element('span', { className: `key ${direction}` }, direction));
  const headings = [['Backend'], [...legend, 'MB/s'], ['64 bytes']];
  return [
    element(
      'table',
      { className: 'chart' },
      element('thead', {}, element('tr', {}, ...headings.map((parts) => element('th', { scope: 'col' }, ...parts)))),
      element('tbody', {}, ...ranked.map((outcome) => row(outcome, fastest))),
    ),
    hint('Medians, measured just now on this device. Under each name: a checksum of its ciphertext.'),
  ];
}
