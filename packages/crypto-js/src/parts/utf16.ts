import { Utf16BE, Utf16LE } from '../enc/utf16.ts';
import { CryptoJS } from './core.ts';

Object.assign(CryptoJS.enc, { Utf16: Utf16BE, Utf16BE, Utf16LE });
