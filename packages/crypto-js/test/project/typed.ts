import CryptoJS, { SHA256 } from 'crypto-js';
import AES from 'crypto-js/aes';
import { setRegistry } from 'crypto-js/registry';

const key: CryptoJS.lib.WordArray = SHA256('key');
export const message: string = AES.encrypt('text', key, { iv: key, mode: CryptoJS.mode.CTR }).toString();
setRegistry(undefined);

// @ts-expect-error The types are there, and are not `any`.
AES.encrypt(1, key);
// @ts-expect-error Likewise.
setRegistry('legacy');
