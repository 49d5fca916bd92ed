// The part of sodium-native that the provider calls. Each function writes into its first argument.
type Bytes = Uint8Array;

export type Xor = (output: Bytes, input: Bytes, nonce: Bytes, block: number, key: Bytes) => void;
export type Seal = (output: Bytes, input: Bytes, aad: Bytes, secretNonce: null, nonce: Bytes, key: Bytes) => number;
/** Throws when the tag is wrong. */
export type Open = (output: Bytes, secretNonce: null, input: Bytes, aad: Bytes, nonce: Bytes, key: Bytes) => number;

export interface SodiumNative {
  readonly crypto_stream_chacha20_ietf_xor_ic: Xor;
  readonly crypto_stream_xchacha20_xor_ic: Xor;
  readonly crypto_stream_salsa20_xor_ic: Xor;
  readonly crypto_aead_chacha20poly1305_ietf_encrypt: Seal;
  readonly crypto_aead_chacha20poly1305_ietf_decrypt: Open;
  readonly crypto_aead_xchacha20poly1305_ietf_encrypt: Seal;
  readonly crypto_aead_xchacha20poly1305_ietf_decrypt: Open;
  crypto_secretbox_easy(output: Bytes, input: Bytes, nonce: Bytes, key: Bytes): void;
  crypto_secretbox_open_easy(output: Bytes, input: Bytes, nonce: Bytes, key: Bytes): boolean;
  readonly crypto_onetimeauth_STATEBYTES: number;
  crypto_onetimeauth_init(state: Bytes, key: Bytes): void;
  crypto_onetimeauth_update(state: Bytes, input: Bytes): void;
  crypto_onetimeauth_final(state: Bytes, tag: Bytes): void;
}
