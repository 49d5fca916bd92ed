import CryptoJS, { AES, enc, SHA256 } from 'crypto-js';
import bySubpath, { encrypt } from 'crypto-js/aes';
import Utf8 from 'crypto-js/enc-utf8.js';
import { setRegistry } from 'crypto-js/registry';
import answers from './answers.cjs';
import required from './required.cjs';

const pairs = [
  [CryptoJS, required],
  [AES, required.AES],
  [SHA256, required.SHA256],
  [bySubpath, AES],
  [encrypt, AES.encrypt],
  [Utf8, enc.Utf8],
];
if (pairs.some(([first, second]) => !first || first !== second)) throw new Error('import has a state of its own');

setRegistry(undefined);
console.log(answers(CryptoJS));
