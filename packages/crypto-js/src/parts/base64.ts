import { Base64, Base64url } from '../enc/base64.ts';
import { CryptoJS } from './core.ts';

Object.assign(CryptoJS.enc, { Base64, Base64url });
