// On Node, @noble/hashes loads only for what OpenSSL lacks.
type Loaders = {
  argon2(): typeof import('@noble/hashes/argon2.js');
  blake2(): typeof import('@noble/hashes/blake2.js');
  hmac(): typeof import('@noble/hashes/hmac.js');
  sha2(): typeof import('@noble/hashes/sha2.js');
  sha3(): typeof import('@noble/hashes/sha3.js');
};

const loaders: Loaders = {
  argon2: () => require('@noble/hashes/argon2.js'),
  blake2: () => require('@noble/hashes/blake2.js'),
  hmac: () => require('@noble/hashes/hmac.js'),
  sha2: () => require('@noble/hashes/sha2.js'),
  sha3: () => require('@noble/hashes/sha3.js'),
};

export = loaders;
