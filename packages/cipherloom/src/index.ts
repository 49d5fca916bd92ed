export * from './exports/ciphers.ts';
export * from './exports/digest.ts';
export * from './exports/messages.ts';
