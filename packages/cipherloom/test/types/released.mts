// A provider and a mode as the first release's types let them be written. This must keep compiling.
import type {
  BlockCipher,
  Cipher,
  CipherDescription,
  CipherEngine,
  EngineSource,
  Mode,
  Provider,
  Session,
  Strength,
} from 'cipherloom/core';

const same = (bytes: Uint8Array): Uint8Array => bytes.slice();
const session = (): Session => ({ update: same, final: (): Uint8Array => new Uint8Array() });
const engine: CipherEngine = { encrypt: same, decrypt: same, encryptor: session };
const strength: Strength = 'weak';

export const provider: Provider = {
  name: 'old',
  ciphers: [
    { name: 'Toy', mode: 'OLD', blockSize: 1, keySizes: [16], defaultRounds: 1, strength, create: () => engine },
  ],
};

function create(source: EngineSource, description: CipherDescription): Cipher {
  const run = (data: Uint8Array): Uint8Array => source.engine(0).encrypt(data, data, data);
  const later = async (data: Uint8Array): Promise<Uint8Array> => run(data);
  return {
    description,
    provider: source.provider,
    encrypt: run,
    decrypt: run,
    encryptAsync: later,
    decryptAsync: later,
    encryptor: session,
    decryptor: session,
    destroy: () => source.destroy?.(),
  };
}

export const mode: Mode = { name: 'OLD', configure: () => ({ ivSize: 0, authenticated: false }), create };

export const wrap = (block: BlockCipher): BlockCipher => ({ ...block, encrypt: same });

export function reuse(cipher: Cipher, other: Uint8Array): Uint8Array {
  let bytes = cipher.encrypt(other);
  if (bytes.length === 0) bytes = other;
  return bytes;
}
