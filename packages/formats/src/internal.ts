// What the CLI's migrate needs. Not public API: it may change in any release.

export { prepareEach, safeguardsOf } from './catalog/calls.ts';
export type { Safeguards } from './contract/format.ts';
export { ageWithReadBack } from './formats/age/age.ts';
export { keyList as ageKeyList } from './formats/age/keys.ts';
export { anyKeyAes } from './formats/cryptojs/any-key-aes.ts';
export type { OpenedToken } from './formats/jwe/tokens.ts';
