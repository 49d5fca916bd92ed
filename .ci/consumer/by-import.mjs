import * as cipherloom from 'cipherloom';
import * as forNode from 'cipherloom/node';
import * as dropIn from 'cipherloom/node-crypto';
import use from './use.cjs';

await use(cipherloom, forNode, dropIn);
