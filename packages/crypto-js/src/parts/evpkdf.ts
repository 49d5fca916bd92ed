import { EvpKDF } from '../hash/evpkdf.ts';
import type { Data } from '../lib/buffered.ts';
import { CryptoJS } from './core.ts';
import './md5.ts';
// Not used here, but programs count on crypto-js's evpkdf to load it.
import './sha1.ts';

CryptoJS.algo.EvpKDF = EvpKDF;
CryptoJS.EvpKDF = (password: Data, salt: Data, cfg?: object) => EvpKDF.create(cfg).compute(password, salt);
