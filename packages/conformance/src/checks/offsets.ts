// A stream cipher may be started anywhere in its keystream.
import type { CipherDefinition } from '@cipherloom/core';
import { filler } from '../sample.ts';
import { encryptIfServed, expectBothWays, messageFor, type Subject, withCipher } from '../subject.ts';

const NEAR = [1, 63, 64, 65, 127, 256, 1000];

/** Where a block number passes 16 and 31 bits, and near its end. Only an engine that can seek gets there in time. */
const FAR = [2 ** 22 - 100, 2 ** 37 - 100, 2 ** 38 - 2000];

/** Asked of a bare engine: the registry would run through the keystream of one that cannot. */
function seeks({ definition, key }: Subject): boolean {
  const { create, defaultRounds } = definition as CipherDefinition;
  const engine = create.call(definition, key.slice(), {
    rounds: definition.allowedRounds?.(key.length)[0] ?? defaultRounds,
  });
  engine.destroy?.();
  return engine.encryptFrom !== undefined;
}

export async function offsets(subject: Subject): Promise<void> {
  const { kind, loom, spec, description, key, references } = subject;
  if (kind !== 'whole' || description.mode !== 'STREAM') return;
  const message = messageFor(description);
  const data = filler(1700, 18);
  await withCipher(loom.cipher(spec, key), async (cipher) => {
    const whole = cipher.encrypt(data, message);
    for (const offset of NEAR) {
      const trial = { data: data.subarray(offset), message: { ...message, offset } };
      await expectBothWays(cipher, trial, whole.subarray(offset), `the whole message from byte ${offset} on`);
    }
    if (!seeks(subject)) return;

    const messages = FAR.map((offset) => ({ ...message, offset }));
    // OpenSSL's IV, with a counter two blocks short of a carry.
    if (description.ivSizes?.includes(16))
      messages.push({ iv: filler(16, 19).fill(0xff, 0, 4).fill(0xfe, 0, 1), offset: 0 });
    for (const far of messages) {
      for (const reference of references) {
        const trial = { spec, key, data, message: far };
        const expected = await encryptIfServed(reference.loom, trial);
        if (expected) await expectBothWays(cipher, trial, expected, `${reference.name} far into the keystream`);
      }
    }
  });
}
