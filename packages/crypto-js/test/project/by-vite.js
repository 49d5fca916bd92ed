import CryptoJS, * as namespace from 'crypto-js';
import { AES, enc } from 'crypto-js';
import bySubpath, { decrypt } from 'crypto-js/aes';
import core from 'crypto-js/core';
import * as Utf8 from 'crypto-js/enc-utf8';
import hmacSHA256 from 'crypto-js/hmac-sha256.js';
import 'crypto-js/mode-ecb';

import('crypto-js').then((late) => {
  const all = [CryptoJS.AES, namespace.AES, bySubpath, core.AES, late.AES, late.default.AES];
  if (all.some((each) => each !== AES)) throw new Error('An import has a state of its own');
  const cfg = { mode: core.mode.ECB };
  const text = decrypt(`${AES.encrypt('text', 'password', cfg)}`, 'password', cfg).toString(Utf8);
  console.log(hmacSHA256(text, 'key').toString(enc.Hex));
});
