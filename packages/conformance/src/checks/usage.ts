// Ways of using a cipher that must not change its bytes.
import type { Session } from '@cipherloom/core';
import { concatBytes } from '@cipherloom/core/bytes';
import { filler } from '../sample.ts';
import { expectBothWays, expectBytes, messageFor, type Subject, shortData, withCipher } from '../subject.ts';

const CHUNKINGS = [[1], [7, 0, 16], [15, 17], [64, 3]];

/** Feeds two sessions turn by turn, wiping each chunk as a caller who reuses a buffer would. */
function feed(sessions: readonly Session[], data: Uint8Array, sizes: readonly number[]): Uint8Array[] {
  const outputs = sessions.map((): Uint8Array[] => []);
  for (let at = 0, turn = 0; at < data.length; at += sizes[turn++ % sizes.length]) {
    for (const [index, session] of sessions.entries()) {
      const chunk = new Uint8Array(data.subarray(at, at + sizes[turn % sizes.length]));
      outputs[index].push(session.update(chunk));
      chunk.fill(0);
    }
  }
  return sessions.map((session, index) => concatBytes([...outputs[index], session.final()]));
}

export async function chunking({ kind, loom, spec, description, key }: Subject): Promise<void> {
  if (kind === 'async') return;
  const message = messageFor(description);
  const trials = CHUNKINGS.map((sizes) => ({ sizes, data: shortData(description, 10) }));
  // Only these may have a session of the engine's own, with a buffer to overrun.
  if (description.authenticated || description.blockSize === 1)
    trials.push({ sizes: [5, 65_537], data: filler(70_000, 10) });
  await withCipher(loom.cipher(spec, key), async (cipher) => {
    for (const { sizes, data } of trials) {
      const ciphertext = cipher.encrypt(data, message);
      const how = `in chunks of ${sizes.join(', ')} differs from one call`;
      for (const result of feed([cipher.encryptor(message), cipher.encryptor(message)], data, sizes)) {
        expectBytes(result, ciphertext, `encryption ${how}`);
      }
      expectBytes(feed([cipher.decryptor(message)], ciphertext, sizes)[0], data, `decryption ${how}`);
    }
  });
}

function increment(counter: Uint8Array): void {
  for (let at = counter.length - 1; at >= 0; at--) {
    counter[at]++;
    if (counter[at] !== 0) return;
  }
}

/** The keystream across a carry must equal that of one-block messages, each counted here. */
export async function counterCarries({ loom, spec, description, key }: Subject): Promise<void> {
  if (description.mode !== 'CTR') return;
  const { blockSize } = description;
  await withCipher(loom.cipher(spec, key), async (cipher) => {
    for (let carried = 1; carried <= blockSize; carried++) {
      const iv = filler(blockSize, 11).fill(0xff, blockSize - carried);
      iv[blockSize - 1] = 0xfd;
      const blocks: Uint8Array[] = [];
      for (const counter = iv.slice(); blocks.length < 6; increment(counter)) {
        blocks.push(await cipher.encryptAsync(new Uint8Array(blockSize), { iv: counter }));
      }
      const trial = { data: new Uint8Array(6 * blockSize), message: { iv } };
      await expectBothWays(cipher, trial, concatBytes(blocks), `single blocks when ${carried} bytes carry`);
    }
  });
}

/** Engines that share tables or memory must not share keys. Callers may also wipe a key once they have handed it over. */
export async function keysSideBySide({ loom, spec, description, keyLengths, key }: Subject): Promise<void> {
  const trial = { data: shortData(description, 12), message: messageFor(description) };
  const keys = [key, key, filler(key.length, 13), filler(keyLengths[0], 14)];
  const alone: Uint8Array[] = [];
  for (const each of keys) {
    alone.push(await withCipher(loom.cipher(spec, each), (cipher) => cipher.encryptAsync(trial.data, trial.message)));
  }
  const ciphers = keys.map((each) => {
    const handed = each.slice();
    const cipher = loom.cipher(spec, handed);
    handed.fill(0);
    return cipher;
  });
  for (const [first, cipher] of ciphers.entries()) {
    for (let index = first; index < ciphers.length; index++) {
      const source = `the same key used alone, after ${first} other ciphers were destroyed`;
      await expectBothWays(ciphers[index], trial, alone[index], source);
    }
    cipher.destroy();
  }
}
