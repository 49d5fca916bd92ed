import { SHA3 } from '../hash/sha3.ts';
import { addHash } from './core.ts';

addHash('SHA3', SHA3);
