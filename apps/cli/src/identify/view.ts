import type { Identification } from 'cipherloom';
import { paint, print, printable } from '../terminal.ts';

/** An answer that is ruled out has no command. */
export type Result = Identification & { readonly command?: string };

export const HIGH = 0.9;

const LEVELS = [
  { from: HIGH, level: 'high', style: 'green' },
  { from: 0.5, level: 'medium', style: 'yellow' },
  { from: 0, level: 'low', style: 'red' },
] as const;

const levelOf = (confidence: number) => LEVELS.find(({ from }) => confidence >= from) ?? LEVELS[2];

export function show(results: readonly Result[]): void {
  for (const [index, { recipe, confidence, reasons, command }] of results.entries()) {
    const { level, style } = levelOf(confidence);
    const repeats = index > 0 && reasons.join() === results[index - 1].reasons.join();
    if (index > 0) print('');
    print(
      `${index + 1}. ${paint('bold', recipe.format)}: ${paint(style, `${level} confidence`)} (${confidence.toFixed(2)})`,
      ...(repeats ? ['For the same reasons.'] : reasons).map((reason) => `   ${printable(reason)}`),
      ...(command ? [`   ${paint('cyan', command)}`] : []),
    );
  }
}
