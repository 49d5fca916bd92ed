// The visitor's text, encrypted by each backend that was measured.
import type { CipherSpec } from 'cipherloom';
import { byId, element, hint, notice } from '../dom.ts';
import { panel } from '../panels.ts';
import { createRunner } from '../runner.ts';
import type { Encrypted } from '../worker/compare.ts';

interface Choice {
  readonly spec: CipherSpec;
  readonly providers: string[];
}

const TITLE = 'Your text, encrypted';

const { run, cancel } = createRunner();
const text = byId<HTMLTextAreaElement>('own-text');
const result = byId('own-text-result');

let choice: Choice | undefined;

const row = ([name, value]: readonly [string, string]): HTMLElement =>
  element('div', {}, element('dt', {}, name), element('dd', {}, value));

function panelOf({ key, iv, ciphertexts }: Encrypted): HTMLElement {
  const same = new Set(ciphertexts.map(([, ciphertext]) => ciphertext)).size === 1;
  const inputs: [string, string][] = iv
    ? [
        ['key', key],
        ['IV', iv],
      ]
    : [['key', key]];
  return panel(
    TITLE,
    ...(same ? [] : [notice('bad', 'These ciphertexts differ.')]),
    element('dl', { className: 'hex-rows' }, ...[...inputs, ...ciphertexts].map(row)),
    hint('In hex, under a random key that is made for each change.'),
  );
}

async function encrypt(): Promise<void> {
  if (!choice) {
    cancel();
    return result.replaceChildren();
  }
  const shown = await run('encryptOnEach', choice.spec, choice.providers, text.value).then(
    panelOf,
    ({ message }: Error) => panel(TITLE, notice('unsure', 'This mode cannot take that text.', message)),
  );
  result.replaceChildren(shown);
}

export function showOwnText(chosen: Choice | undefined): void {
  choice = chosen;
  encrypt();
}

export function startOwnText(): void {
  text.addEventListener('input', encrypt);
}
