import { SHA224, SHA256 } from '../hash/sha256.ts';
import { addHash } from './core.ts';

addHash('SHA256', SHA256, { name: 'sha256', size: 8 });
addHash('SHA224', SHA224, { name: 'sha224', size: 7, onlyInPbkdf2: true });
