import type { Identification, Recipe } from 'cipherloom';
import { byId, element, hint, notice } from '../dom.ts';
import { list, panel } from '../panels.ts';
import { createRunner } from '../runner.ts';
import type { Given } from '../worker/open.ts';
import { MAX_GUESSED_ITERATIONS } from './bound.ts';
import { HIGH_CONFIDENCE, percent } from './confidence.ts';
import { editRecipe, readForm, readRecipe, replaceSecret, startForm } from './form.ts';
import { layoutPanel } from './layout.ts';
import { plaintextPanel, recipePanel, snippetPanels } from './panels.ts';
import type { PlainSecret } from './plain-secret.ts';
import { nameToShow } from './snippets.ts';

const BOUND = `This page tries common iteration counts up to ${MAX_GUESSED_ITERATIONS.toLocaleString('en')}. Enter any other, or use the command "cipherloom identify", which goes higher.`;

const progress = element('progress', { ariaLabel: 'Progress' });
const { run, cancel } = createRunner((fraction) => progress.setAttribute('value', `${fraction}`));
const status = byId('open-status');
const others = byId('open-others');
const result = byId('open-result');

function report(verdict: HTMLElement, ...panels: HTMLElement[]): void {
  status.replaceChildren(verdict);
  result.replaceChildren(...panels);
}

/** On a phone the result lies below the form. */
const revealStatus = (): void => status.scrollIntoView({ block: 'nearest' });

function showFailure({ message }: Error): void {
  report(notice('bad', 'Could not open it.', message));
}

async function open(recipe: Recipe, given: Given, verdict: HTMLElement, reasons: readonly string[]): Promise<void> {
  const { plaintext, parts } = await run('openWith', recipe, given);
  const file = nameToShow(given.ciphertext instanceof File ? given.ciphertext.name : undefined);
  report(
    verdict,
    plaintextPanel(plaintext),
    ...(parts ? [layoutPanel(parts)] : []),
    recipePanel(recipe, reasons, () => editRecipe(recipe)),
    ...snippetPanels(recipe, file),
  );
}

function openFound({ recipe, confidence, reasons }: Identification, given: Given): Promise<void> {
  const verdict =
    confidence >= HIGH_CONFIDENCE
      ? notice('good', 'Opened.', `Confidence in this recipe: ${percent(confidence)}.`)
      : notice(
          'unsure',
          'Only a guess.',
          `Confidence: ${percent(confidence)}. The secret, the IV or the recipe may be wrong.`,
        );
  return open(recipe, given, verdict, reasons);
}

function recipeChoice(found: readonly Identification[], given: Given): HTMLElement {
  const options = found.map(
    ({ recipe, confidence }) => new Option(`${percent(confidence)}: ${Object.values(recipe).join(', ')}`),
  );
  const onchange = () => openFound(found[select.selectedIndex], given).catch(showFailure);
  const select: HTMLSelectElement = element('select', { onchange }, ...options);
  return element('label', {}, 'Recipes that fit', select);
}

/** The recipes fit only the plain form, so the field takes it too: an edited recipe is opened with the field. */
function adopt({ password, change }: PlainSecret, given: Given): Given {
  replaceSecret(given.password, password);
  others.append(hint(`These results are for ${change}. The command and the code need it that way too.`));
  return { ...given, password };
}

async function identify(given: Given): Promise<void> {
  const { found, plain } = await run('findRecipes', given);
  const [best] = found;
  if (!given.password) {
    report(
      notice('idle', 'Give the password or key to open it.'),
      panel('What the bytes show', list(best?.reasons ?? [])),
    );
  } else if (best?.recipe.format === 'jwe') {
    report(
      notice('idle', 'This is a JWE token.', 'This page takes no JWE keys. The command "cipherloom decrypt" opens it.'),
    );
  } else if (!best?.confidence) {
    const advice = 'Check the password or key. If the program kept an IV or salt apart from the data, give that too.';
    report(
      notice('bad', 'No recipe opens it.', best?.reasons.join(' ') ?? advice),
      ...(best || given.iterations ? [] : [hint(BOUND)]),
    );
  } else {
    const used = plain ? adopt(plain, given) : given;
    if (found.length > 1) others.append(recipeChoice(found, used));
    await openFound(best, used);
  }
}

function showWaiting(title: string, detail: string): void {
  function onclick(): void {
    cancel();
    report(notice('idle', 'Cancelled.'));
  }
  // Without a value, the bar shows activity until the search first reports.
  progress.removeAttribute('value');
  report(
    notice('busy', title, detail),
    element('div', { className: 'row' }, progress, element('button', { onclick }, 'Cancel')),
  );
  revealStatus();
}

async function submit(): Promise<void> {
  cancel();
  others.replaceChildren();
  const [given, recipe] = [readForm(), readRecipe()];
  if (!recipe) {
    showWaiting(
      'Trying the recipes that fit…',
      'With a wrong password or key it tries them all, which takes some seconds.',
    );
    return identify(given);
  }
  showWaiting('Opening…', '');
  const caution = 'Without a tag or MAC, a wrong key or IV can go unnoticed: check that this is your data.';
  return open(recipe, given, notice('unsure', 'Decrypted with your recipe.', caution), []);
}

export function startOpen(): void {
  report(
    notice('idle', 'The plaintext will appear here,', 'with the recipe, and the command and code that do the same.'),
    hint(
      'It knows age, the formats of OpenSSL, CryptoJS, Rails, Laravel, PHP, Java, .NET, Perl and more, and the usual hand-written layouts such as iv:ciphertext. It tries the one password or key that you give, and guesses no other.',
    ),
    hint(BOUND),
  );
  startForm(async () => {
    await submit().catch(showFailure);
    revealStatus();
  });
}
