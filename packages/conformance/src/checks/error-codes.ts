import { CipherloomError, type ErrorCode, type MessageOptions } from '@cipherloom/core';
import { isKeyWrap, takesWholeBlocks } from '../answers/recorded-message.ts';
import { filler, messageOf } from '../sample.ts';
import { expectBytes, messageFor, type Subject, shortData, withCipher } from '../subject.ts';

async function expectCode(code: ErrorCode, what: string, call: () => unknown): Promise<void> {
  try {
    await call();
  } catch (error) {
    if (error instanceof CipherloomError && error.code === code) return;
    throw new Error(`${what} must give ${code}, but gave: ${messageOf(error)}`);
  }
  throw new Error(`${what} must give ${code}, but was accepted`);
}

const flipped = (bytes: Uint8Array, at: number): Uint8Array =>
  bytes.map((byte, index) => (index === at ? byte ^ 1 : byte));

/** Each byte that may be a tag's is altered in turn: secretbox puts the tag first, the others last. */
function forgeriesOf(ciphertext: Uint8Array, message: MessageOptions): [string, Uint8Array, MessageOptions][] {
  const { length } = ciphertext;
  const places = [...ciphertext.keys()].filter((at) => at <= 16 || at >= length - 17);
  const forgeries = places.map((at): [string, Uint8Array, MessageOptions] => [
    `byte ${at} of ${length} altered`,
    flipped(ciphertext, at),
    message,
  ]);
  if (message.iv) forgeries.push(['another IV', ciphertext, { ...message, iv: flipped(message.iv, 0) }]);
  if (message.aad) forgeries.push(['other AAD', ciphertext, { ...message, aad: filler(19, 15) }]);
  return forgeries;
}

export function errorCodes({ loom, spec, description, key }: Subject): Promise<void> {
  const [data, message] = [shortData(description, 16), messageFor(description)];
  return withCipher(loom.cipher(spec, key), async (cipher) => {
    const tooLong = filler(Math.max(...description.keySizes) + 1, 17);
    await expectCode('INVALID_KEY', 'a key that is too long', () => loom.cipher(spec, tooLong));
    await expectCode('INVALID_KEY', 'a string for a key', () => loom.cipher(spec, 'key' as never));
    if (message.iv && !description.ivSizes?.includes(0))
      await expectCode('INVALID_IV', 'an empty IV', () => cipher.encryptAsync(data, { iv: new Uint8Array() }));
    if (takesWholeBlocks(description.mode)) {
      await expectCode('INVALID_INPUT', 'a partial block', () => cipher.encryptAsync(data.subarray(1), message));
      const zeros = await cipher.encryptAsync(new Uint8Array(data.length), message);
      await withCipher(loom.cipher({ ...spec, padding: 'pkcs7' }, key), (padded) =>
        expectCode('DECRYPTION_FAILED', 'bad padding', () => padded.decryptAsync(zeros, message)),
      );
    }
    const shortest = new Uint8Array(isKeyWrap(description.mode) ? 16 : 0);
    for (const plaintext of description.authenticated ? [data, shortest] : []) {
      const ciphertext = await cipher.encryptAsync(plaintext, message);
      for (const [what, forged, options] of forgeriesOf(ciphertext, message)) {
        await expectCode('DECRYPTION_FAILED', `a message with ${what}`, () => cipher.decryptAsync(forged, options));
      }
      expectBytes(await cipher.decryptAsync(ciphertext, message), plaintext, 'a forgery spoils the next message');
    }
    cipher.destroy();
    await expectCode('INVALID_INPUT', 'use after destroy', () => cipher.encryptAsync(data, message));
  });
}
