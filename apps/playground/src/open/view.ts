import type { Identification } from 'cipherloom';
import { byId, element, hint, notice } from '../dom.ts';
import { createRunner } from '../runner.ts';
import type { Given } from '../worker/open.ts';
import { MAX_GUESSED_ITERATIONS } from './bound.ts';
import { readForm, startForm } from './form.ts';
import { list, panel, plaintextPanel, recipePanel, snippetPanels } from './panels.ts';
import { nameToShow } from './snippets.ts';

const HIGH_CONFIDENCE = 0.9;
const BOUND = `This page tries common iteration counts up to ${MAX_GUESSED_ITERATIONS.toLocaleString('en')}. Enter any other, or use the command "cipherloom identify", which goes higher.`;

const { run, cancel } = createRunner();
const status = byId('open-status');
const others = byId('open-others');
const result = byId('open-result');

const percent = (confidence: number): string => (confidence < 0.01 ? 'under 1%' : `${Math.floor(100 * confidence)}%`);

function report(verdict: HTMLElement, ...panels: HTMLElement[]): void {
  status.replaceChildren(verdict);
  result.replaceChildren(...panels);
}

function showFailure({ message }: Error): void {
  report(notice('bad', 'Could not open it.', message));
}

async function open({ recipe, confidence, reasons }: Identification, given: Given): Promise<void> {
  const preview = await run('openWith', recipe, given);
  const file = nameToShow(given.ciphertext instanceof File ? given.ciphertext.name : undefined);
  report(
    confidence >= HIGH_CONFIDENCE
      ? notice('good', 'Opened.', `Confidence in this recipe: ${percent(confidence)}.`)
      : notice(
          'unsure',
          'Only a guess.',
          `Confidence: ${percent(confidence)}. The password or the recipe may be wrong.`,
        ),
    plaintextPanel(preview),
    recipePanel(recipe, reasons),
    ...snippetPanels(recipe, file),
  );
}

function recipeChoice(found: readonly Identification[], given: Given): HTMLElement {
  const options = found.map(
    ({ recipe, confidence }) => new Option(`${percent(confidence)}: ${Object.values(recipe).join(', ')}`),
  );
  const onchange = () => open(found[select.selectedIndex], given).catch(showFailure);
  const select: HTMLSelectElement = element('select', { onchange }, ...options);
  return element('label', {}, 'Recipes that fit', select);
}

async function identify(): Promise<void> {
  cancel();
  others.replaceChildren();
  report(
    notice(
      'busy',
      'Trying the recipes that fit…',
      'With a wrong password it tries them all, which takes some seconds. You can correct it and start again at any time.',
    ),
  );
  const given = readForm();
  const found = await run('findRecipes', given);
  const [best] = found;
  if (!given.password) {
    report(notice('idle', 'Give the password to open it.'), panel('What the bytes show', list(best?.reasons ?? [])));
  } else if (!best?.confidence) {
    const advice = 'Check the password. If the program kept an IV or salt apart from the data, give that too.';
    report(
      notice('bad', 'No recipe opens it.', best?.reasons.join(' ') ?? advice),
      ...(best || given.iterations ? [] : [hint(BOUND)]),
    );
  } else {
    if (found.length > 1) others.replaceChildren(recipeChoice(found, given));
    await open(best, given);
  }
}

export function startOpen(): void {
  report(
    notice('idle', 'The plaintext will appear here,', 'with the recipe, and the command and code that do the same.'),
    hint(
      'It knows age and what OpenSSL, CryptoJS, SJCL, Crypt::CBC, Gibberish, .NET, mcrypt, Jasypt and old Node wrote. It tries the one password you give, and guesses no other.',
    ),
    hint(BOUND),
  );
  startForm(async () => {
    await identify().catch(showFailure);
    // On a phone the result lies below the form.
    status.scrollIntoView({ block: 'nearest' });
  });
}
