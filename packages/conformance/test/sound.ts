// Small correct providers on OpenSSL, for the tests to plant faults in.
import { createCipheriv, createDecipheriv } from 'node:crypto';

const AES = { name: 'AES', blockSize: 16, keySizes: [16, 24, 32], defaultRounds: 10, strength: 'strong' };

const allowedRounds = (keySize) => [6 + keySize / 4, 6 + keySize / 4];

export const aesBlocks = {
  ...AES,
  allowedRounds,
  create(key) {
    const [encryptor, decryptor] = [createCipheriv, createDecipheriv].map((create) =>
      create(`aes-${8 * key.length}-ecb`, key, null).setAutoPadding(false),
    );
    return {
      encryptBlocks: (input, output) => output.set(encryptor.update(input)),
      decryptBlocks: (input, output) => output.set(decryptor.update(input)),
    };
  },
};

export function aesIn(mode) {
  const create = (key, { tagLength = 0 }) => {
    function start(create, iv, aad) {
      const openssl = create(`aes-${8 * key.length}-${mode}`, key, iv, tagLength ? { authTagLength: tagLength } : {});
      return tagLength ? openssl.setAAD(aad) : openssl.setAutoPadding(false);
    }
    return {
      encrypt(input, iv, aad) {
        const openssl = start(createCipheriv, iv, aad);
        const parts = [openssl.update(input), openssl.final(), ...(tagLength ? [openssl.getAuthTag()] : [])];
        return new Uint8Array(Buffer.concat(parts));
      },
      decrypt(input, iv, aad) {
        const openssl = start(createDecipheriv, iv, aad);
        if (tagLength) openssl.setAuthTag(input.subarray(-tagLength));
        const plaintext = new Uint8Array(openssl.update(input.subarray(0, input.length - tagLength)));
        try {
          openssl.final();
          return plaintext;
        } catch {
          return undefined;
        }
      },
    };
  };
  return { ...AES, allowedRounds, mode, acceptsIv: (length) => length <= 128, create };
}

/** A copy of the definition whose engines have some methods replaced. */
export const altered = (definition, alter) => ({
  ...definition,
  create(key, options) {
    const engine = definition.create(key, options);
    return { ...engine, ...alter(engine, key, options) };
  },
});

export const later = (definition) =>
  altered(definition, (engine) => ({
    encrypt: async (...given) => engine.encrypt(...given),
    decrypt: async (...given) => engine.decrypt(...given),
  }));

export const peer = { name: 'peer', blocks: [aesBlocks] };
