import { decrypt, identify } from 'cipherloom';
import { calibrationCase } from '../../packages/formats/test/calibration.ts';
import type { Suite } from '../suite.ts';

const HIGH = 0.9;
/** CALIBRATION_MESSAGES=5000 gives enough confident answers to show one error in a thousand. */
const MESSAGES = Number(process.env.CALIBRATION_MESSAGES ?? 90);
const WRONG_PASSWORDS = Math.ceil(MESSAGES / 10);

export const suite: Suite = {
  title: 'How far to trust identify',
  method:
    "Seeded messages, most of them short, written by Node's crypto in CBC, CFB and CTR under IVs of digits, letters and " +
    'random bytes. Each is identified from its password and, a third of the time each, its IV, a wrong IV or no IV. ' +
    `An answer is confident at ${HIGH} or more. Key stretching is left out of the search (maxIterations is 1).`,
  async run(report) {
    let [confident, exact, withIv, opened] = [0, 0, 0, 0];
    for (let seed = 0; seed < MESSAGES; seed++) {
      const { message, plaintext, password, iv, knows } = calibrationCase(seed);
      const [best] = await identify(message, { password, iv, maxIterations: 1 });
      const result = best && (await decrypt(message, { ...best.recipe, password }).catch(() => undefined));
      const isExact = Number(result !== undefined && plaintext.equals(result));
      if (best?.confidence >= HIGH) [confident, exact] = [confident + 1, exact + isExact];
      if (knows === 'right') [withIv, opened] = [withIv + 1, opened + isExact];
    }
    const name = `exact, of ${confident} confident answers to ${MESSAGES} messages`;
    report({ name, unit: '%', ours: (100 * exact) / confident, target: { atLeast: 99.9 } });
    report({ name: `opened, of ${withIv} given the right IV`, unit: '%', ours: (100 * opened) / withIv });

    let doubtful = 0;
    for (let seed = 0; seed < WRONG_PASSWORDS; seed++) {
      const { message, password, iv } = calibrationCase(seed);
      const [best] = await identify(message, { password: `x${password}`, iv, maxIterations: 1 });
      if (!best || best.confidence < HIGH) doubtful++;
    }
    const wrongName = `not confident, of ${WRONG_PASSWORDS} wrong passwords`;
    report({ name: wrongName, unit: '%', ours: (100 * doubtful) / WRONG_PASSWORDS, target: { atLeast: 100 } });
  },
};
