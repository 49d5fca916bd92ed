import type { Recipe } from 'cipherloom';
import { byId, counted, element } from '../dom.ts';
import { checkSize, onFile } from '../files.ts';
import type { Given } from '../worker/open.ts';
import { EXAMPLES, type Example } from './examples.ts';
import { parseRecipe } from './own-recipe.ts';
import { nameToShow } from './snippets.ts';

const MAX_MEBIBYTES = 32;

const form = byId<HTMLFormElement>('open-form');
const pasted = byId<HTMLTextAreaElement>('ciphertext');
const [password, iv, salt, iterations] = ['secret', 'iv', 'salt', 'iterations'].map(byId<HTMLInputElement>);
const ownRecipe = byId<HTMLTextAreaElement>('recipe');

/** The ciphertext is a file or pasted text, whichever came last. */
let file: File | undefined;

function setFile(chosen?: File): void {
  file = chosen;
  byId('file-name').textContent = file ? `${nameToShow(file.name)}, ${counted(file.size, 'byte')}` : '';
}

function labelSubmit(): void {
  byId('open-submit').textContent = ownRecipe.value.trim() ? 'Open with this recipe' : 'Identify and open';
}

/** Undefined when the recipe is to be searched for. */
export function readRecipe(): Recipe | undefined {
  if (!ownRecipe.value.trim()) return undefined;
  if (iv.value || salt.value || iterations.value) {
    throw new Error(
      'The fields for the IV, salt and iterations are for the search. Move their values into your recipe, or empty the recipe. ' +
        'In a recipe, "iv" and "salt" are hex, or start with text: or base64:, as in "iv": "text:1234567890123456".',
    );
  }
  return parseRecipe(ownRecipe.value);
}

/** The recipe now holds what the search was told, so those fields are emptied. */
export function editRecipe(recipe: Recipe): void {
  for (const input of [iv, salt, iterations]) input.value = '';
  ownRecipe.value = JSON.stringify(recipe, null, 2);
  byId<HTMLDetailsElement>('recipe-section').open = true;
  labelSubmit();
  ownRecipe.focus();
}

/** Leaves the field alone if the visitor has typed something else meanwhile. */
export function replaceSecret(pastedSecret: string | undefined, plain: string): void {
  if (password.value === pastedSecret) password.value = plain;
}

function exampleButton({ name, ciphertext, secret }: Example): HTMLElement {
  function onclick(): void {
    form.reset();
    labelSubmit();
    setFile();
    pasted.value = ciphertext;
    password.value = secret;
    form.requestSubmit();
  }
  return element('button', { type: 'button', className: 'quiet', onclick }, name);
}

export function readForm(): Given {
  const ciphertext = file ?? new Blob([pasted.value]);
  checkSize(ciphertext.size, MAX_MEBIBYTES, 'The command "cipherloom identify" takes any size.');
  return {
    ciphertext,
    password: password.value || undefined,
    iv: iv.value || undefined,
    salt: salt.value || undefined,
    iterations: iterations.value ? iterations.valueAsNumber : undefined,
  };
}

export function startForm(submit: () => void): void {
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    submit();
  });
  // The browser cannot point at a wrong value in a closed section.
  iterations.addEventListener('invalid', () => iterations.closest('details')?.toggleAttribute('open', true));
  ownRecipe.addEventListener('input', labelSubmit);
  pasted.addEventListener('input', () => setFile());
  onFile(byId('ciphertext-file'), 'open-view', (chosen) => {
    setFile(chosen);
    pasted.value = '';
    password.focus();
  });
  byId('examples').append(...EXAMPLES.map(exampleButton));
}
