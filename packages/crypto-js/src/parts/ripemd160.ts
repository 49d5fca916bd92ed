import { RIPEMD160 } from '../hash/ripemd160.ts';
import { addHash } from './core.ts';

addHash('RIPEMD160', RIPEMD160, { name: 'ripemd160', size: 5 });
