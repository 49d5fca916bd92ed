import { BlockCipher, Cipher, StreamCipher } from '../cipher/cipher.ts';
import { CipherParams, HexFormat, OpenSSLFormat } from '../cipher/formats.ts';
import { BlockCipherMode, CBC, CFB, CTR, CTRGladman, ECB, OFB } from '../cipher/modes.ts';
import { AnsiX923, Iso10126, Iso97971, NoPadding, Pkcs7, ZeroPadding } from '../cipher/paddings.ts';
import { OpenSSLKdf, PasswordBasedCipher, SerializableCipher } from '../cipher/serializable.ts';
import type { Cipher as CipherType } from '../cipher/types.ts';
import { CryptoJS } from './core.ts';
import './base64.ts';
import './evpkdf.ts';

Object.assign(CryptoJS.lib, { Cipher, StreamCipher, BlockCipherMode, BlockCipher });
Object.assign(CryptoJS.lib, { CipherParams, SerializableCipher, PasswordBasedCipher });
CryptoJS.mode = { CBC, CFB, CTR, CTRGladman, OFB, ECB };
CryptoJS.pad = { Pkcs7, AnsiX923, Iso10126, Iso97971, ZeroPadding, NoPadding };
CryptoJS.format = { OpenSSL: OpenSSLFormat, Hex: HexFormat };
CryptoJS.kdf = { OpenSSL: OpenSSLKdf };

export function addCipher(name: string, cipher: CipherType): void {
  CryptoJS.algo[name] = cipher;
  CryptoJS[name] = Cipher._createHelper(cipher);
}
