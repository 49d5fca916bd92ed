import { fromHex, normalizeName } from '@cipherloom/core/bytes';
import { BLOCK_ANSWERS } from '../answers/blocks.ts';
import { FINGERPRINTS } from '../answers/fingerprints.ts';
import { recordedMessage, takesAad } from '../answers/recorded-message.ts';
import { fingerprint } from '../sample.ts';
import { expectBothWays, expectBytes, type KnownAnswer, type Subject, withCipher } from '../subject.ts';

const SOURCE = 'known answers';

const lookUp = <Value>(table: Readonly<Record<string, Value>>, name: string): Value | undefined =>
  Object.entries(table).find(([known]) => normalizeName(known) === normalizeName(name))?.[1];

function builtInAnswers(cipher: string): KnownAnswer[] {
  return (lookUp(BLOCK_ANSWERS, cipher) ?? []).map((line) => {
    const [key, plaintext, ciphertext, rounds] = line.split(' ');
    return { cipher, key, plaintext, ciphertext, rounds: rounds ? Number(rounds) : undefined };
  });
}

async function checkAnswer({ loom, spec, definition, keyLengths, vouch }: Subject, answer: KnownAnswer): Promise<void> {
  const { rounds, tagLength } = answer;
  const key = fromHex(answer.key);
  const [fewest, most] = definition.allowedRounds?.(key.length) ?? [1, Number.POSITIVE_INFINITY];
  if (!keyLengths.includes(key.length) || (rounds && (rounds < fewest || rounds > most))) return;
  const [iv, aad] = [answer.iv, answer.aad].map((hex) => (hex ? fromHex(hex) : undefined));
  const trial = { data: fromHex(answer.plaintext), message: { iv, aad } };
  const source = `the known answer for a ${key.length}-byte key${rounds ? ` and ${rounds} rounds` : ''}`;
  await withCipher(loom.cipher({ ...spec, rounds, tagLength }, key), (cipher) =>
    expectBothWays(cipher, trial, fromHex(answer.ciphertext), source),
  );
  vouch(SOURCE, key.length);
}

async function checkFingerprints({ loom, spec, description, keyLengths, vouch }: Subject): Promise<void> {
  const name = description.cipher + description.mode;
  const recorded = lookUp(FINGERPRINTS, name) ?? lookUp(FINGERPRINTS, `${name}-IV${description.ivSize}`) ?? {};
  for (const keyLength of keyLengths.filter((length) => length in recorded)) {
    const { key, iv, aad, data } = recordedMessage(description, keyLength);
    const message = { ...(iv.length > 0 && { iv }), ...(takesAad(description) && { aad }) };
    const what = `${data.length} bytes under a ${keyLength}-byte key`;
    await withCipher(loom.cipher(spec, key), async (cipher) => {
      const ciphertext = await cipher.encryptAsync(data, message);
      if (fingerprint(ciphertext) !== recorded[keyLength]) throw new Error(`${what} encrypt to the wrong bytes`);
      expectBytes(await cipher.decryptAsync(ciphertext, message), data, `${what} decrypt to the wrong bytes`);
    });
    vouch(SOURCE, keyLength);
  }
}

export async function knownAnswers(subject: Subject): Promise<void> {
  const { cipher, mode } = subject.description;
  const ours = (answer: KnownAnswer): boolean =>
    normalizeName(answer.cipher + (answer.mode ?? 'ECB')) === normalizeName(cipher + mode);
  for (const answer of [...builtInAnswers(cipher), ...subject.answers].filter(ours)) await checkAnswer(subject, answer);
  await checkFingerprints(subject);
}
