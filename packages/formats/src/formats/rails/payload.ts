// What Rails encrypts: a serialized value, in an envelope if it has a purpose or a date of expiry.
import { CipherloomError } from '@cipherloom/core';
import { toBase64 } from '../../encoding/output.ts';
import { passwordText } from '../../encoding/password.ts';
import { invalidInput, latin1, utf8 } from '../../encoding/text.ts';
import { decodeDigits } from '../../layout/encoders.ts';
import { isJsonObject, parseJson } from '../../layout/read.ts';
import { dumpString, isMarshal, loadMarshal, type Marshalled } from './marshal.ts';

export type Serializer = 'marshal' | 'json' | 'none';

export interface Payload {
  readonly serialized: Uint8Array;
  readonly purpose?: string;
  /** ISO 8601. */
  readonly expiry?: string;
  /** MessagePack, or a Marshal envelope around an object: its purpose and expiry cannot be reached. */
  readonly unreadable?: boolean;
}

const JSON_ENVELOPE = '{"_rails":{"';
const DATA_FIELD = '{"_rails":{"data":';
/** What follows the data. Rails writes these keys in this order, and only with a value. */
const AFTER_DATA = /(?:,"exp":"[^"]*")?(?:,"pur":"(?:[^"\\]|\\.)*")?\}\}$/;
/** A hash with the one key "_rails". */
const MARSHAL_ENVELOPE = '\x04\x08{\x06I"\x0b_rails';
/** How Rails marks what its MessagePack serializer wrote. */
const MESSAGE_PACK = '\xcc\x80';

const startsWith = (bytes: Uint8Array, text: string): boolean => latin1(bytes.subarray(0, text.length)) === text;

const textOrNothing = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);

/** The data's own JSON text, since parsing it and writing it again would round large numbers. */
function dataText(bytes: Uint8Array): Uint8Array {
  const text = new TextDecoder().decode(bytes);
  const tail = text.slice(-4096);
  const end = text.length - tail.length + tail.search(AFTER_DATA);
  const data = utf8(text.slice(DATA_FIELD.length, end));
  if (startsWith(bytes, DATA_FIELD) && parseJson(data) !== undefined) return data;
  throw invalidInput('The message opens, but its "_rails" envelope is not as Rails writes it');
}

function fromJsonEnvelope(bytes: Uint8Array): Payload | undefined {
  const outer = parseJson(bytes);
  const envelope = isJsonObject(outer) ? outer._rails : undefined;
  if (!isJsonObject(envelope)) return undefined;
  const { message, pur, exp } = envelope;
  return {
    serialized: typeof message === 'string' ? decodeDigits('base64', utf8(message), 'The envelope') : dataText(bytes),
    purpose: textOrNothing(pur),
    expiry: textOrNothing(exp),
  };
}

function fromMarshalEnvelope(bytes: Uint8Array): Payload {
  const entry = (hash: Marshalled | undefined, key: string) => (hash instanceof Map ? hash.get(key) : undefined);
  const envelope = entry(loadMarshal(bytes), '_rails');
  const [data, purpose, expiry] = ['data', 'pur', 'exp'].map((key) => {
    const value = entry(envelope, key);
    return ArrayBuffer.isView(value) ? value : undefined;
  });
  if (!data) return { serialized: bytes, unreadable: true };
  return {
    serialized: dumpString(data),
    purpose: purpose && new TextDecoder().decode(purpose),
    expiry: expiry && new TextDecoder().decode(expiry),
  };
}

/** Whether a plaintext starts as a string in Marshal, or as an envelope. */
export const isWrapped = (start: Uint8Array): boolean =>
  ['\x04\x08I"', '\x04\x08"', MARSHAL_ENVELOPE, JSON_ENVELOPE].some((opening) => startsWith(start, opening));

export function readPayload(bytes: Uint8Array): Payload {
  if (startsWith(bytes, MESSAGE_PACK)) return { serialized: bytes, unreadable: true };
  if (startsWith(bytes, MARSHAL_ENVELOPE)) return fromMarshalEnvelope(bytes);
  return (startsWith(bytes, JSON_ENVELOPE) && fromJsonEnvelope(bytes)) || { serialized: bytes };
}

/** In the envelope of Rails 5.2, which every later version reads. */
export function writePayload({ serialized, purpose, expiry }: Payload): Uint8Array {
  // A bare value that looks like an envelope would be read as one.
  const isPlain = ![JSON_ENVELOPE, MARSHAL_ENVELOPE, MESSAGE_PACK].some((start) => startsWith(serialized, start));
  if (purpose === undefined && expiry === undefined && isPlain) return serialized;
  return utf8(JSON.stringify({ _rails: { message: toBase64(serialized), exp: expiry ?? null, pur: purpose ?? null } }));
}

/** A date that cannot be read counts as past. */
export const hasExpired = ({ expiry }: Payload): boolean => expiry !== undefined && !(Date.parse(expiry) > Date.now());

export function serializerOf(serialized: Uint8Array): Serializer {
  if (isMarshal(serialized)) return 'marshal';
  return parseJson(serialized) === undefined ? 'none' : 'json';
}

export const isMarshalString = (serialized: Uint8Array): boolean => ArrayBuffer.isView(loadMarshal(serialized));

/** A string comes as its bytes, and any other JSON value as its JSON text. */
export function deserialize(serialized: Uint8Array, serializer: Serializer = serializerOf(serialized)): Uint8Array {
  if (serializer === 'none') return serialized;
  const actual = serializerOf(serialized);
  if (actual !== serializer) {
    throw invalidInput(
      `The message opens, but it was not written with serializer "${serializer}": use serializer "${actual}"`,
    );
  }
  if (serializer === 'json') {
    const value = parseJson(serialized);
    return typeof value === 'string' ? utf8(value) : serialized;
  }
  const value = loadMarshal(serialized);
  if (ArrayBuffer.isView(value)) return value.slice();
  throw new CipherloomError(
    'UNSUPPORTED',
    'The message opens, but it holds a Ruby object, and only strings are unwrapped. Use serializer "none" to get its Marshal bytes',
  );
}

export function serialize(plaintext: Uint8Array, serializer: Serializer): Uint8Array {
  if (serializer !== 'json') return serializer === 'none' ? plaintext : dumpString(plaintext);
  const text = passwordText(plaintext);
  if (text === undefined) throw invalidInput('With serializer "json", the input must be UTF-8 text');
  return utf8(JSON.stringify(text));
}
