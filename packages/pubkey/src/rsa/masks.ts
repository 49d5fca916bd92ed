// Comparisons without branches, for numbers from 0 to 2^31 - 1. A mask is -1 for true and 0 for false.

export const isZero = (value: number): number => (value - 1) >> 31;

export const isLess = (a: number, b: number): number => (a - b) >> 31;

export const select = (mask: number, ifTrue: number, ifFalse: number): number => (mask & ifTrue) | (~mask & ifFalse);
