// What the modes need of a cipher. The build puts each file of kernels/ in the place of this one.
// It also inlines every function whose name does not start with `run`, so constant arguments cost nothing.

export declare const BLOCK: usize;

/** The size of the cipher's big-endian words, or 1. A kernel sees words that are already in native order. */
export declare const WORD: i32;

/** The most bytes that `runBatch` takes. It may run on to that many, over whatever lies there. */
export declare const BATCH: usize;

/** From this many bytes on, a batch is faster than single blocks. */
export declare const SHORTEST_BATCH: usize;

/** Works in place, as `runBatch` does. */
export declare function runBlock(at: usize, decrypting: bool): void;

export declare function runBatch(start: usize, length: usize, decrypting: bool): void;

/** Only where the kernel uses lookups.ts: the table entries for a word, from the offset for each byte, lowest first. */
export declare function combine(first: usize, second: usize, third: usize, fourth: usize, kind: i32): u32;

/** The same for four words, from the entries for each byte. */
export declare function combineLanes(first: v128, second: v128, third: v128, fourth: v128, kind: i32): v128;
