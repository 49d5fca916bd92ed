// The calls of the suite `stalls`. This file runs in Node, and bundled in Chromium.
import { decrypt, decryptStream, encrypt, encryptStream, generateAgeKey } from 'cipherloom';
import { argon2Async, evpBytesToKeyAsync, pbkdf2Async } from 'cipherloom/digest';

const LARGE = 32 * 2 ** 20;
const password = 'correct horse battery staple';
const salt = 'sixteen bytes...';

/** The longest wait, in milliseconds, of a timer that asks to run every millisecond. */
async function longestStall(job: () => Promise<unknown>): Promise<number> {
  let last = performance.now();
  let longest = 0;
  function tick(): void {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  }
  const timer = setInterval(tick, 1);
  await job().finally(() => clearInterval(timer));
  tick();
  return longest;
}

export async function measureStalls(): Promise<[name: string, milliseconds: number][]> {
  const { identity, recipient } = await generateAgeKey();
  const large = new Uint8Array(LARGE).fill(7);
  const roundTrip = async (data: Uint8Array | string, writing: object, reading: object) =>
    decrypt(await encrypt(data, writing), reading);
  // Loading code is not what is measured.
  await roundTrip('warm', { recipients: recipient }, { identities: identity });

  const jobs: Record<string, () => Promise<unknown>> = {
    'age with a password, both ways': () => roundTrip('a message', { password }, { password }),
    'age on 32 MiB, both ways': () => roundTrip(large, { recipients: recipient }, { identities: identity }),
    'age on 32 MiB in armor, both ways': () =>
      roundTrip(large, { recipients: recipient, armor: true }, { identities: identity }),
    async 'age on a stream of 256 MiB, both ways'() {
      const file = encryptStream(new Array(8).fill(large), { recipients: recipient });
      for await (const chunk of decryptStream(file, { identities: identity })) chunk.fill(0);
    },
    'PBKDF2-SHA256, 600,000 iterations': () =>
      pbkdf2Async('sha256', password, salt, { iterations: 600_000, length: 32 }),
    'Argon2id, 64 MiB': () => argon2Async(password, salt, { memory: 65_536, iterations: 1, length: 32 }),
    '50 EVP_BytesToKey calls at once': () =>
      Promise.all(
        Array.from({ length: 50 }, () => evpBytesToKeyAsync('md5', password, salt, { iterations: 5000, length: 16 })),
      ),
  };
  const stalls: [string, number][] = [];
  for (const [name, job] of Object.entries(jobs)) stalls.push([name, await longestStall(job)]);
  return stalls;
}
