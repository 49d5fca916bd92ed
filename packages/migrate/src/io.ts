// The careful reading and writing that migrations rest on, for tools that write files of their own.
export { writeAtomically } from './io/atomic-file.ts';
export { leftoversOf } from './io/leftovers.ts';
export { readChunks } from './io/read.ts';
export { releasing } from './io/release.ts';
export { writeChunks } from './io/write.ts';
