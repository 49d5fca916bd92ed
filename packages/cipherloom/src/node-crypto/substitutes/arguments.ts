import { KeyObject } from 'node:crypto';
import { isAnyArrayBuffer, isCryptoKey, isKeyObject } from 'node:util/types';
import { isBytes } from '@cipherloom/core/bytes';
import { notSecretKey, oddHex, wrongType } from './errors.ts';

/** V8 keeps arrays up to this size without an ArrayBuffer, and making one for them costs more than a copy. */
const SHORT = 64;

/** Never in the pool that small Buffers share. */
export function asBuffer(bytes: Uint8Array): Buffer {
  if (bytes.length > SHORT) return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const copy = Buffer.alloc(bytes.length);
  copy.set(bytes);
  return copy;
}

/** Text, a buffer or any view, as bytes. Like Node's ciphers, it takes an unknown encoding for UTF-8. */
export function toBytes(value: unknown, name: string, encoding = 'utf8'): Uint8Array {
  if (typeof value === 'string') return Buffer.from(value, Buffer.isEncoding(encoding) ? encoding : 'utf8');
  if (isBytes(value)) return value;
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  if (isAnyArrayBuffer(value)) return new Uint8Array(value);
  throw wrongType(name, 'a string, ArrayBuffer, Buffer, TypedArray or DataView');
}

/** The argument of `update`, which cannot be an ArrayBuffer. */
export function dataBytes(data: unknown, encoding?: string): Uint8Array {
  if (typeof data === 'string') {
    if (data.length % 2 && /^hex$/i.test(encoding ?? '')) throw oddHex(data.length);
  } else if (!ArrayBuffer.isView(data)) throw wrongType('data', 'a string, Buffer, TypedArray or DataView');
  return toBytes(data, 'data', encoding);
}

export function asKeyObject(key: unknown): KeyObject | undefined {
  if (isKeyObject(key)) return key;
  return isCryptoKey(key) ? KeyObject.from(key) : undefined;
}

/** The key of a cipher or an HMAC. */
export function secretBytes(key: unknown, encoding?: string | null): Uint8Array {
  const object = isBytes(key) ? undefined : asKeyObject(key);
  if (!object) return toBytes(key, 'key', encoding ?? undefined);
  if (object.type !== 'secret') throw notSecretKey(object.type);
  return object.export();
}
