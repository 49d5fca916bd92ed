import { MD5 } from '../hash/md5.ts';
import { addHash } from './core.ts';

addHash('MD5', MD5, { name: 'md5', size: 4 });
