// For the node:crypto drop-in, whose hashes can be copied. Not public: it may change in any release.
export type { BlockHash } from './own/block-hash.ts';
export { createOwnHash } from './own/index.ts';
