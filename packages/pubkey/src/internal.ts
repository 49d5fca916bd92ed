// For the node:crypto drop-in and preload. Not public: it may change in any release.
export { decryptKeyFile } from './encoding/decrypt-key-file.ts';
export { decryptPkcs1 } from './rsa/implicit-rejection.ts';
