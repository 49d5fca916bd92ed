import { availableParallelism } from 'node:os';
import type { Suite } from '../suite.ts';
import type { Counts, Share } from '../support/calibration-worker.ts';
import { startWorker } from '../support/worker.ts';

const HIGH = 0.9;
/** CALIBRATION_MESSAGES=5000 gives enough confident answers to show one error in a thousand. */
const MESSAGES = Number(process.env.CALIBRATION_MESSAGES ?? 90);
const WRONG_PASSWORDS = Math.ceil(MESSAGES / 10);

export const suite: Suite = {
  title: 'How far to trust identify',
  method:
    "Seeded messages, most of them short, written by Node's crypto in CBC, CFB and CTR under IVs of digits, letters and " +
    'random bytes. Each is identified from its password and, a third of the time each, its IV, a wrong IV or no IV. ' +
    `An answer is confident at ${HIGH} or more. Key stretching is left out of the search (maxIterations is 1). ` +
    'The variable CALIBRATION_MESSAGES sets the number of messages.',
  async run(report) {
    const step = availableParallelism();
    const shares = await Promise.all(
      Array.from({ length: step }, (_, first) => {
        const share: Share = { first, step, messages: MESSAGES, wrongPasswords: WRONG_PASSWORDS, high: HIGH };
        return startWorker<Counts>('calibration-worker.ts', share);
      }),
    );
    const total = (name: keyof Counts): number => shares.reduce((sum, counts) => sum + counts[name], 0);
    const [confident, withIv] = [total('confident'), total('withIv')];

    const name = `exact, of ${confident} confident answers to ${MESSAGES} messages`;
    report({ name, unit: '%', ours: (100 * total('exact')) / confident, target: { atLeast: 99.9 } });
    report({ name: `opened, of ${withIv} given the right IV`, unit: '%', ours: (100 * total('opened')) / withIv });
    const wrongName = `not confident, of ${WRONG_PASSWORDS} wrong passwords`;
    report({ name: wrongName, unit: '%', ours: (100 * total('doubtful')) / WRONG_PASSWORDS, target: { atLeast: 100 } });
  },
};
