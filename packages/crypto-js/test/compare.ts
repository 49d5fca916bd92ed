import { setRegistry } from '@cipherloom/crypto-js/registry';
import { createLoom } from 'cipherloom';
import original from 'crypto-js';
import { describe, expect, it, onTestFinished } from 'vitest';
import { createLoader, STAND_IN } from './loader.ts';
import { scenarios, transcript } from './scenarios.ts';

const bare = { TextEncoder: undefined, TextDecoder: undefined, Buffer: undefined };

/** Runs every scenario with these seeds on crypto-js, and on each of the stand-in's backends. */
export function compareWithOriginal(firstSeed: number, count: number): void {
  const onNode = createLoader(STAND_IN)();
  const backends = [
    { name: 'on Node', standIn: onNode },
    { name: 'in a browser bundle', standIn: createLoader(STAND_IN, { withoutNode: true })() },
    { name: 'without TextDecoder', standIn: createLoader(STAND_IN, { withoutNode: true, globals: bare })() },
    { name: 'through a registry', standIn: onNode, registry: createLoom({ policy: 'legacy' }) },
  ];

  describe('shows what crypto-js shows', () => {
    it.each(Object.keys(scenarios))('%s', (scenario) => {
      onTestFinished(() => setRegistry(undefined));
      let steps = 0;
      let refused = 0;
      for (let seed = firstSeed; seed < firstSeed + count; seed++) {
        const expected = transcript(original, scenario, seed);
        steps += expected.length;
        refused += expected.filter((step) => step?.threw).length;
        for (const { name, standIn, registry } of backends) {
          setRegistry(registry);
          const actual = transcript(standIn, scenario, seed);
          if (JSON.stringify(actual) !== JSON.stringify(expected)) {
            expect(actual, `seed ${seed}, ${name}`).toStrictEqual(expected);
          }
        }
      }
      // A scenario that mostly throws would agree without showing anything.
      expect(refused / steps).toBeLessThan(0.4);
    });
  });
}
