import { PBKDF2 } from '../hash/pbkdf2.ts';
import type { Data } from '../lib/buffered.ts';
import { CryptoJS } from './core.ts';
import './sha256.ts';

CryptoJS.algo.PBKDF2 = PBKDF2;
CryptoJS.PBKDF2 = (password: Data, salt: Data, cfg?: object) => PBKDF2.create(cfg).compute(password, salt);
