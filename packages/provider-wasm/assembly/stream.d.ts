// What the modes need of a cipher whose state is 16 words. The build puts each file of streams/ in the place of this one.

/** The index of the block counter's low word. The high word follows it. */
export declare const COUNTER: usize;

/** Two kinds of round take turns. Each works in place on a group of word-groups.ts. */
export declare function firstRound(group: usize): void;

export declare function secondRound(group: usize): void;
