// CommonJS, so that the peer loads on first use and its absence can be explained.
import type { SodiumNative } from './sodium-native.ts';

const load = (): SodiumNative => require('sodium-native');

export = load;
