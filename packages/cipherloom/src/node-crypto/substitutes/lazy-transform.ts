import crypto from 'node:crypto';
import { Transform } from 'node:stream';

const parent = Object.getPrototypeOf(Reflect.get(crypto, 'Cipheriv'));

/** The base of Node's ciphers and hashes, which sets up its stream only if it is used as one. */
export const LazyTransform: typeof Transform = parent.prototype instanceof Transform ? parent : Transform;
