// From parts to a message.
import { CipherloomError } from '@cipherloom/core';
import { concatBytes } from '@cipherloom/core/bytes';
import { utf8 } from '../encoding/text.ts';
import { encode } from './encoders.ts';
import { isText, type Layout, type Parts } from './layout.ts';

function writeField([name, value]: readonly [string, Layout], parts: Parts): string {
  if (!isText(value)) {
    throw new CipherloomError('UNSUPPORTED', `The JSON field "${name}" cannot hold raw bytes: use base64() or hex()`);
  }
  const text = new TextDecoder().decode(writeLayout(value, parts));
  const isJson = value.kind === 'json' || (value.kind === 'encoded' && value.encoder === 'list');
  return `${JSON.stringify(name)}:${isJson ? text : JSON.stringify(text)}`;
}

/** The result may be one of the parts itself. */
export function writeLayout(layout: Layout, parts: Parts): Uint8Array {
  switch (layout.kind) {
    case 'part':
      return parts[layout.name];
    case 'literal':
      return layout.bytes;
    case 'encoded':
      return encode(layout.encoder, writeLayout(layout.inner, parts));
    case 'joined':
      return concatBytes(layout.items.map((item) => writeLayout(item, parts)));
    case 'json':
      return utf8(`{${layout.fields.map((field) => writeField(field, parts)).join(',')}}`);
  }
}
