// The checks that a third party's format can use for its `fields` and `secrets`.
export { choice, count, flag, hex, key, text, textOrBytes } from './fields.ts';
