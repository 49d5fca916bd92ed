import { SHA384, SHA512 } from '../hash/sha512.ts';
import { addHash } from './core.ts';

addHash('SHA512', SHA512, { name: 'sha512', size: 16, onlyInPbkdf2: true });
addHash('SHA384', SHA384, { name: 'sha384', size: 12, onlyInPbkdf2: true });
