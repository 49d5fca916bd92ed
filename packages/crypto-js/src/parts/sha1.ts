import { SHA1 } from '../hash/sha1.ts';
import { addHash } from './core.ts';

addHash('SHA1', SHA1, { name: 'sha1', size: 5 });
