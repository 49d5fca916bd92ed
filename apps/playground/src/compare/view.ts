import type { CipherSpec } from 'cipherloom';
import type { CipherListing, ProviderVerdict } from 'cipherloom/core';
import { byId, element, hint, notice } from '../dom.ts';
import { createRunner } from '../runner.ts';
import { speedChart, verdictOf } from './chart.ts';
import { showOwnText, startOwnText } from './own-text.ts';
import { winnerPanels } from './winner.ts';

const SERVES = { native: 'its own mode', composed: 'cipherloom adds the mode', async: 'asynchronous calls' };

const { run, cancel } = createRunner();
const cipher = byId<HTMLSelectElement>('cipher');
const mode = byId<HTMLSelectElement>('mode');
const backends = byId('backends');
const status = byId('compare-status');
const result = byId('compare-result');

let ciphers: CipherListing[] = [];
const leftOut = new Set<string>();

const spec = (): CipherSpec => ({ cipher: cipher.value, mode: mode.value });

function fill(select: HTMLSelectElement, names: readonly string[], wanted: string[]): void {
  select.replaceChildren(...names.map((name) => new Option(name)));
  select.value = wanted.find((name) => names.includes(name)) ?? names[0];
}

function backendChoice({ provider, serves, reason }: ProviderVerdict): HTMLElement {
  const box = element('input', {
    type: 'checkbox',
    value: provider,
    disabled: !serves,
    checked: !!serves && !leftOut.has(provider),
    onchange: () => (box.checked ? leftOut.delete(provider) : leftOut.add(provider)),
  });
  const detail = element('span', { className: 'hint' }, serves ? SERVES[serves] : `${reason}`);
  return element('label', { className: 'choice' }, box, element('span', {}, provider), ' ', detail);
}

async function measure(specChanged: boolean): Promise<void> {
  status.replaceChildren(notice('busy', 'Measuring…', 'The backends take turns, for a few seconds.'));
  result.replaceChildren();
  showOwnText(undefined);
  const { providers: verdicts, encryptRefusal } = await run('explain', spec());
  if (specChanged) backends.replaceChildren(...verdicts.map(backendChoice));
  const chosen = verdicts.flatMap(({ provider, serves }) => (serves && !leftOut.has(provider) ? provider : []));
  if (chosen.length === 0) return status.replaceChildren(notice('idle', 'Choose at least one backend.'));
  const comparison = await run('compare', spec(), chosen);
  status.replaceChildren(verdictOf(comparison));
  result.replaceChildren(
    ...speedChart(comparison),
    ...(encryptRefusal ? [hint(encryptRefusal)] : []),
    ...winnerPanels(comparison),
  );
  showOwnText({ spec: spec(), providers: comparison.providers.map(({ provider }) => provider) });
}

function showFailure({ message }: Error): void {
  status.replaceChildren(notice('bad', 'Could not compare.', message));
}

/** A long call cannot be interrupted, so an earlier measurement is stopped outright. */
function restart(specChanged: boolean): void {
  cancel();
  measure(specChanged).catch(showFailure);
}

function offerModes(): void {
  fill(mode, ciphers.find(({ name }) => name === cipher.value)?.modes ?? [], [mode.value, 'CBC']);
}

async function start(): Promise<void> {
  ciphers = await run('listCiphers');
  const names = ciphers.map(({ name }) => name);
  fill(cipher, names, ['AES']);
  offerModes();
  restart(true);
}

export function startCompare(): void {
  const form = byId('compare-form');
  form.addEventListener('change', ({ target }) => {
    if (target instanceof HTMLTextAreaElement) return;
    if (target === cipher) offerModes();
    restart(target === cipher || target === mode);
  });
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    if (ciphers.length > 0) restart(false);
  });
  startOwnText();
  start().catch(showFailure);
}
