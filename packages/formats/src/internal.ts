// What the CLI's migrate needs. Not public API: it may change in any release.
export { ageWithReadBack } from './age/age.ts';
export { keyList as ageKeyList } from './age/keys.ts';
export type { OpenedToken } from './jwe/tokens.ts';
export { type Safeguards, safeguardsOf } from './safeguards.ts';
