// Results go into the platform's own functions without a cast, and with no `lib` beyond the usual.
import { type Cipher, createLoom, toWebStream } from 'cipherloom';

const key = new Uint8Array(32);
const loom = createLoom();
const cipher = loom.cipher('aes-256-gcm', key);
const basic: Cipher = cipher;

export const results: Uint8Array<ArrayBuffer>[] = [
  basic.encrypt(key),
  await basic.decryptAsync(key),
  basic.encryptor().final(),
  cipher.open(cipher.seal(key)),
  cipher.encryptDetached(key).tag,
  loom.blockCipher('AES', key).encrypt(key),
  loom.mac('aes-cmac', key).compute(key),
];
export const stream: ReadableStream<Uint8Array<ArrayBuffer>> = toWebStream(cipher.encryptor()).readable;
export const body = new Response(new Blob([cipher.encrypt(key)]));

// @ts-expect-error: a result is bytes, not `any`.
export const text: string = cipher.encrypt(key);
