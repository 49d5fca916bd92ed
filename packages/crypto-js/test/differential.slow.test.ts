import { compareWithOriginal } from './compare.ts';

compareWithOriginal(1000, 250);
