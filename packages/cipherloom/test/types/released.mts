// A provider, a mode and a registry as the first release's types let them be written. This must keep compiling.
import { createLoom, decrypt, encrypt, identify } from 'cipherloom';
import { compareProviders } from 'cipherloom/conformance';
import type {
  BlockCipher,
  Cipher,
  CipherDescription,
  CipherEngine,
  EngineSource,
  Mode,
  Provider,
  Registry,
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

const withThree = (input: Uint8Array, _iv: Uint8Array, _aad: Uint8Array): Uint8Array => same(input);
export const forwarding: CipherEngine = {
  encrypt: (...args) => withThree(...args),
  decrypt: (...args) => withThree(...args),
};

const real: Registry = createLoom();
const loom: Registry = {
  policy: real.policy,
  providers: real.providers,
  info: real.info,
  list: real.list,
  describe: real.describe,
  explain: real.explain,
  providersFor: real.providersFor,
  blockCipher: (name, key): BlockCipher => wrap(real.blockCipher(name, key)),
  cipher: (spec): Cipher => create({ provider: 'double', engine: () => engine }, real.describe(spec)),
};
const options: Parameters<typeof encrypt>[1] = { format: 'openssl', cipher: 'bf-cbc', password: 'text', loom };
export const calls = [
  encrypt('text', options),
  decrypt('text', options),
  identify('text', { loom }),
  compareProviders(loom, 'aes-256-gcm', new Uint8Array()),
];
