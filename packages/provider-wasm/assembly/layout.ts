// Byte addresses in the single page of memory that a kernel has.
// Fixed addresses let a table lookup be one instruction.

/** Bytes handed to a kernel at a time: few enough to stay in the first-level cache beside the tables. */
export const CHUNK: usize = 8192;

/** The largest block. */
export const MAX_BLOCK: usize = 32;

/** The largest batch, which may run past the end of a chunk. */
const MAX_BATCH: usize = 1024;

/** Constants of the cipher. Everything after them may be secret. */
export const TABLES: usize = 0;

/** The schedule of the key that ran last. */
export const KEYS: usize = TABLES + 16384;

/** For the kernel's own use. */
export const SCRATCH: usize = KEYS + 4352;

/** What GHASH derives from the key. */
export const HASH_KEYS: usize = SCRATCH + 12288;

/** All that a stream cipher or GCM knows of the message under way. Saving it suspends the message. */
export const STATE: usize = HASH_KEYS + 2048;

/** The IV, counter or tweak ends where the input starts, and the kernel keeps it up to date. */
export const INPUT: usize = STATE + 1024 + 2 * MAX_BLOCK;

/** Where the cipher runs in place, and the output is left. */
export const WORK: usize = INPUT + CHUNK + 2 * MAX_BLOCK;

export const END: usize = WORK + CHUNK + MAX_BATCH;
