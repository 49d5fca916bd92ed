// The whole library, for pages that load it without a bundler.
import './parts/all.ts';

export { CryptoJS as default } from './parts/core.ts';
