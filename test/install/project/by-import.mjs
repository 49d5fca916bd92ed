import * as cipherloom from 'cipherloom';
import scenario from './scenario.cjs';

scenario(cipherloom).then(console.log);
