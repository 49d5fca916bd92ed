import { compareWithOriginal } from './compare.ts';

compareWithOriginal(0, 12);
