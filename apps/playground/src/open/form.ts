import { byId, counted, element } from '../dom.ts';
import { checkSize, onFile } from '../files.ts';
import type { Given } from '../worker/open.ts';
import { EXAMPLE_PASSWORD, EXAMPLES } from './examples.ts';
import { nameToShow } from './snippets.ts';

const MAX_MEBIBYTES = 32;

const form = byId<HTMLFormElement>('open-form');
const pasted = byId<HTMLTextAreaElement>('ciphertext');
const [password, iv, salt, iterations] = ['password', 'iv', 'salt', 'iterations'].map(byId<HTMLInputElement>);

/** The ciphertext is a file or pasted text, whichever came last. */
let file: File | undefined;

function setFile(chosen?: File): void {
  file = chosen;
  byId('file-name').textContent = file ? `${nameToShow(file.name)}, ${counted(file.size, 'byte')}` : '';
}

function exampleButton([tool, ciphertext]: [string, string]): HTMLElement {
  function onclick(): void {
    form.reset();
    setFile();
    pasted.value = ciphertext;
    password.value = EXAMPLE_PASSWORD;
    form.requestSubmit();
  }
  return element('button', { type: 'button', className: 'quiet', onclick }, tool);
}

export function readForm(): Given {
  const ciphertext = file ?? new Blob([pasted.value]);
  checkSize(ciphertext.size, MAX_MEBIBYTES, 'The command "cipherloom identify" takes any size.');
  const hexIn = ({ value }: HTMLInputElement) => value.replace(/\s/g, '') || undefined;
  return {
    ciphertext,
    password: password.value || undefined,
    iv: hexIn(iv),
    salt: hexIn(salt),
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
  pasted.addEventListener('input', () => setFile());
  onFile(byId('ciphertext-file'), 'open-view', (chosen) => {
    setFile(chosen);
    pasted.value = '';
    password.focus();
  });
  byId('examples').append(...Object.entries(EXAMPLES).map(exampleButton));
}
