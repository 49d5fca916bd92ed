// The facts and names of the ciphers that several backends have. A provider spreads them into its definitions:
// `{ ...AES, mode: 'GCM', create }`. Any other cipher states its own beside its code.
export {
  AES,
  ARIA,
  BLOWFISH,
  CAMELLIA,
  CAST5,
  CHACHA20,
  DES,
  DES_EDE,
  DESX,
  IDEA,
  RC2,
  RC4,
  SALSA20,
  SEED,
  SM4,
  XCHACHA20,
  XSALSA20,
} from './common-ciphers.ts';
