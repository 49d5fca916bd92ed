import { isAnyArrayBuffer } from 'node:util/types';
import { wrongType } from './errors.ts';

/** Text, a buffer or any view, as bytes. Like Node's ciphers, it takes an unknown encoding for UTF-8. */
export function toBytes(value: unknown, name: string, encoding = 'utf8'): Uint8Array {
  if (typeof value === 'string') return Buffer.from(value, Buffer.isEncoding(encoding) ? encoding : 'utf8');
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  if (isAnyArrayBuffer(value)) return new Uint8Array(value);
  throw wrongType(name, 'a string, ArrayBuffer, Buffer, TypedArray or DataView');
}
