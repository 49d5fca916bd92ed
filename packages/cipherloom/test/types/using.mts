// Needs `esnext.disposable` among the libs.
import { createLoom } from 'cipherloom';

export function sealOnce(key: Uint8Array): Uint8Array {
  using block = createLoom().blockCipher('AES', key);
  using mac = createLoom().mac('aes-cmac', key);
  using cipher = createLoom().cipher('aes-256-gcm', key);
  return cipher.seal(mac.compute(block.encrypt(key)));
}
