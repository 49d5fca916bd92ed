import type { Comparison, ProviderOutcome } from 'cipherloom/conformance';
import { table } from '../table.ts';
import { counted, paint, print, printable } from '../terminal.ts';
import type { Saved } from './save.ts';
import { showTechnique, TECHNIQUE_LEGEND } from './technique.ts';

const BAR_CELLS = 12;
const EIGHTHS = ' ▏▎▍▌▋▊▉';

/** Padded, so that the tables of all ciphers line up. */
const figure = (value: number): string => Number(value.toPrecision(3)).toLocaleString('en-US').padStart(6);

function bar(value: number, largest: number): string {
  const eighths = Math.max(1, Math.round((8 * BAR_CELLS * value) / largest));
  const drawn = ('█'.repeat(eighths >> 3) + EIGHTHS[eighths % 8].trim()).padEnd(BAR_CELLS);
  return `${figure(value)} ${paint('cyan', drawn)}`;
}

function rowOf(outcome: ProviderOutcome, fastest: number, alone: boolean): string[] {
  const { provider, serves, technique, agrees, fingerprint, speed } = outcome;
  const mark = alone && agrees ? '·' : paint(agrees ? 'green' : 'red', agrees ? '✓' : '✗');
  const speeds = speed ? [bar(speed.encrypt, fastest), bar(speed.decrypt, fastest), figure(speed.latency)] : [];
  return [
    printable(provider),
    paint('dim', serves),
    showTechnique(technique),
    `${mark} ${fingerprint ?? 'none'}`,
    ...speeds,
  ];
}

export function showLegend(file: string | undefined, length: number): void {
  print(
    `Encrypting ${paint('bold', file ?? 'a sample')} (${counted(length, 'byte')}) on every provider.`,
    paint('dim', 'Each cipher gets one random key, so equal checksums mean that providers agree.'),
    paint('dim', "native: the provider's own mode. composed: our mode over the provider's blocks."),
    paint('dim', TECHNIQUE_LEGEND),
    '',
  );
}

export function showComparison({ description, providers }: Comparison): void {
  const fastest = Math.max(...providers.flatMap(({ speed }) => (speed ? [speed.encrypt, speed.decrypt] : [])));
  const titles = ['provider ', 'mode    ', 'technique ', 'checksum', 'encrypt MB/s', 'decrypt MB/s', 'µs/64 B'];
  const rows = providers.map((outcome) => rowOf(outcome, fastest, providers.length === 1));
  const { name, strength } = description;
  const warning =
    strength === 'weak' || strength === 'broken' ? paint('yellow', `  ${strength}: for old data only`) : '';
  print(
    paint('bold', name) + warning,
    ...table([titles.map((title) => paint('dim', title)), ...rows], [6]),
    ...providers.flatMap(({ provider, problem }) => (problem ? paint('red', `${provider}: ${problem}`) : [])),
    '',
  );
}

export function showSaved({ file, changed, choices }: Saved): void {
  const lines = choices.flatMap(({ cipher, provider, before, passedOver }) => {
    const verdict = provider
      ? `${provider}${before && before !== provider ? `, instead of ${before}` : ', as before'}`
      : `left as it is${passedOver.length > 0 ? '' : `: there was no choice among the providers of ${file}`}`;
    const warning = `  Skipped ${passedOver.join(', ')}: some calls could move to secret-indexed tables. --allow-tables permits that.`;
    return [printable(`${cipher}: ${verdict}`), ...(passedOver.length > 0 ? [paint('yellow', warning)] : [])];
  });
  print(
    '',
    ...lines,
    changed ? `Saved to "prefer" in ${paint('bold', file)}.` : printable(`Nothing changed in ${file}.`),
  );
}
