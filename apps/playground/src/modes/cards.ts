import { counted, element, notice } from '../dom.ts';
import type { ModeName, Outcome } from '../worker/modes.ts';
import { BLOCKS, blockAt, SIDE, TILE, TILES_ACROSS, toImage } from './tiles.ts';

const LESSONS: Record<ModeName, { summary: string; swap: string }> = {
  ECB: { summary: 'Equal blocks stay equal', swap: 'The two trade places intact, and no error is raised.' },
  CBC: {
    summary: 'Each block feeds the next',
    swap: 'Both turn to noise, as does the one after each. No error is raised.',
  },
  CTR: { summary: 'A keystream masks the data', swap: 'Both turn to noise, and no error is raised.' },
  GCM: { summary: 'CTR, with a tag over it all', swap: 'The tag no longer matches, so nothing is given out.' },
};

function canvasOf(bytes: Uint8Array, side: number, ariaLabel: string): HTMLCanvasElement {
  const canvas = element('canvas', { width: side, height: side, role: 'img', ariaLabel });
  canvas.getContext('2d')?.putImageData(toImage(bytes, side), 0, 0);
  return canvas;
}

function ring(block: number): HTMLElement {
  const marker = element('span', { className: 'ring' });
  marker.style.left = `${(100 * ((block % TILES_ACROSS) + 0.5)) / TILES_ACROSS}%`;
  marker.style.top = `${(100 * (Math.floor(block / TILES_ACROSS) + 0.5)) / TILES_ACROSS}%`;
  return marker;
}

export const picture = (bytes: Uint8Array, label: string, ringed: readonly number[] = []): HTMLElement[] => [
  canvasOf(bytes, SIDE, label),
  ...ringed.map(ring),
];

const frame = (...children: (Node | string)[]): HTMLElement => element('div', { className: 'frame' }, ...children);

function closeUp(label: string, bytes: Uint8Array, blocks: readonly number[]): HTMLElement {
  const tiles = blocks.map((block) => canvasOf(blockAt(bytes, block), TILE, `Block ${block} ${label}`));
  return element('div', { className: 'close-up' }, element('span', { className: 'hint' }, label), ...tiles);
}

function afterSwap({ mode, opened }: Outcome, original: Uint8Array): HTMLElement[] {
  if (!opened) {
    return [frame(element('code', {}, 'DECRYPTION_FAILED')), notice('good', 'Refused.', LESSONS[mode].swap)];
  }
  const { plaintext, changed } = opened;
  const closeUps = changed.length > 0 ? [closeUp('was', original, changed), closeUp('now', plaintext, changed)] : [];
  const runStarts = changed.filter((block) => block % TILES_ACROSS === 0 || !changed.includes(block - 1));
  return [
    frame(...picture(plaintext, `Decrypted from ${mode} after the swap`, runStarts)),
    changed.length > 0
      ? notice('bad', `${counted(changed.length, 'block')} changed.`, LESSONS[mode].swap)
      : notice('idle', 'Nothing changed.', 'The two ciphertext blocks are the same.'),
    element('div', {}, ...closeUps),
  ];
}

export function modeCard(outcome: Outcome, original: Uint8Array): HTMLElement {
  const { mode, ciphertext, repeats } = outcome;
  return element(
    'article',
    { className: 'card mode', ariaLabel: mode },
    element('h2', {}, mode, ' ', element('span', { className: 'hint' }, LESSONS[mode].summary)),
    element('h3', {}, 'Encrypted'),
    frame(...picture(ciphertext, `Encrypted with ${mode}`)),
    repeats > 0
      ? notice('bad', 'Patterns show.', `${repeats.toLocaleString('en')} of ${counted(BLOCKS, 'block')} repeat.`)
      : notice('good', 'Only noise.', 'No block repeats.'),
    element('h3', {}, 'Swapped, then decrypted'),
    ...afterSwap(outcome, original),
  );
}
