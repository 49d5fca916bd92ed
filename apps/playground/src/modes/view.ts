import { randomBytes } from 'cipherloom/core/bytes';
import { byId, notice } from '../dom.ts';
import { onFile } from '../files.ts';
import { createRunner } from '../runner.ts';
import type { Experiment } from '../worker/modes.ts';
import { modeCard, picture } from './cards.ts';
import { builtInPicture, readPicture } from './pictures.ts';
import { BLOCK, BLOCKS, TILES_ACROSS } from './tiles.ts';

/** In the built-in picture, one block of the sun and one of the hull. */
const FIRST_SWAP = [7 * TILES_ACROSS + 32, 30 * TILES_ACROSS + 14];

const { run } = createRunner();
const original = byId('original');
const status = byId('modes-status');
const sliders = ['first-block', 'second-block'].map(byId<HTMLInputElement>);

let subject: Omit<Experiment, 'swapped'>;

async function show(): Promise<void> {
  const { plaintext } = subject;
  const swapped = [sliders[0].valueAsNumber, sliders[1].valueAsNumber] as const;
  original.replaceChildren(...picture(plaintext, 'The original picture', swapped));
  const outcomes = await run('swapBlocks', { ...subject, swapped });
  byId('modes-result').replaceChildren(...outcomes.map((outcome) => modeCard(outcome, plaintext)));
}

function showFailure({ message }: Error): void {
  status.replaceChildren(notice('bad', 'Could not use the picture.', message));
}

function refresh(): void {
  show().catch(showFailure);
}

function usePicture(plaintext: Uint8Array): void {
  subject = { plaintext, key: randomBytes(32), iv: randomBytes(BLOCK) };
  status.replaceChildren();
  refresh();
}

/** Clicks move the two blocks in turn. */
function chooseByPointer(): void {
  let clicks = 0;
  original.addEventListener('click', ({ clientX, clientY }) => {
    const { left, top, width } = original.getBoundingClientRect();
    const [column, row] = [clientX - left, clientY - top].map((offset) =>
      Math.min(TILES_ACROSS - 1, Math.max(0, Math.floor((TILES_ACROSS * offset) / width))),
    );
    sliders[clicks++ % 2].valueAsNumber = row * TILES_ACROSS + column;
    refresh();
  });
}

export function startModes(): void {
  for (const [index, slider] of sliders.entries()) {
    slider.max = `${BLOCKS - 1}`;
    slider.valueAsNumber = FIRST_SWAP[index];
    slider.addEventListener('input', refresh);
  }
  chooseByPointer();
  onFile(byId('picture-file'), 'modes-view', (file) => readPicture(file).then(usePicture, showFailure));
  byId('built-in-picture').addEventListener('click', () => usePicture(builtInPicture()));
  usePicture(builtInPicture());
}
