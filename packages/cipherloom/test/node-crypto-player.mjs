// Plays scripts of calls against a crypto module and records every result and error.
// Run as a program, it plays the JSON on standard input against Node's own.
import nodeCrypto from 'node:crypto';
import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';

const FORMS = {
  buffer: (bytes) => bytes,
  arrayBuffer: (bytes) => new Uint8Array(bytes).buffer,
  dataView: (bytes) => new DataView(Uint8Array.of(9, ...bytes, 9).buffer, 1, bytes.length),
  uint16: (bytes) => new Uint16Array(new Uint8Array(bytes).buffer),
  keyObject: (bytes) => nodeCrypto.createSecretKey(bytes),
};

const revive = (value) =>
  value?.hex === undefined ? value : FORMS[value.as ?? 'buffer'](Buffer.from(value.hex, 'hex'));
const show = (value) => (Buffer.isBuffer(value) ? { hex: value.toString('hex') } : value);

function showError({ name, code, message, reason }) {
  // Node's messages about arguments quote the value, and ours do not.
  const text = /^ERR_(INVALID_ARG|OUT_OF_RANGE)/.test(code) ? '' : message.split('\n')[0];
  return { error: [name, code, reason, text].join(' | ') };
}

async function pipeThrough(object, chunks) {
  const parts = await Readable.from(chunks).pipe(object).toArray();
  return typeof parts[0] === 'string' ? parts.join('') : Buffer.concat(parts);
}

export async function play(crypto, [[create, ...createArgs], ...calls]) {
  const results = [];
  let object;
  try {
    object = crypto[create](...createArgs.map(revive));
  } catch (error) {
    return [showError(error)];
  }
  if (typeof object === 'string' || Buffer.isBuffer(object)) return [show(object)];
  for (const [method, ...rest] of calls) {
    const args = rest.map(revive);
    try {
      const result = method === 'pipe' ? await pipeThrough(object, args) : object[method](...args);
      results.push(result === object ? 'this' : show(result));
    } catch (error) {
      results.push(showError(error));
    }
  }
  return results;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const scripts = JSON.parse(readFileSync(0, 'utf8'));
  console.log(JSON.stringify(await Promise.all(scripts.map((script) => play(nodeCrypto, script)))));
}
