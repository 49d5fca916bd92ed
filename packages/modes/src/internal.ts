// For the other cipherloom packages. Not public API.
export { PADDINGS } from './padding.ts';
