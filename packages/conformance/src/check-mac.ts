// Runs every check on one entry of `macs`. The MACs over block ciphers need none: they are as right as the blocks.
import type { MacDefinition, MacEngine, Provider } from '@cipherloom/core';
import { fromHex, normalizeName } from '@cipherloom/core/bytes';
import { POLY1305_ANSWERS } from './answers/poly1305.ts';
import type { CipherResult, Fault } from './report.ts';
import { filler, messageOf } from './sample.ts';
import { expectBytes } from './subject.ts';
import { unaligned } from './watch.ts';

const KEY_BYTES = 32;
const LENGTHS = [...Array.from({ length: 70 }, (_, length) => length), 255, 256, 257, 65_535, 65_536, 65_537];

const isPoly1305 = ({ name }: MacDefinition): boolean => normalizeName(name) === 'poly1305';

function withEngine<Result>(definition: MacDefinition, key: Uint8Array, use: (engine: MacEngine) => Result): Result {
  const engine = definition.create(key);
  try {
    return use(engine);
  } finally {
    engine.destroy?.();
  }
}

const tagOf = (definition: MacDefinition, key: Uint8Array, data: Uint8Array): Uint8Array =>
  withEngine(definition, key, (engine) => {
    const message = engine.start();
    if (data.length > 0) message.update(data);
    return message.final();
  });

function knownAnswers(definition: MacDefinition): void {
  for (const [index, answer] of POLY1305_ANSWERS.entries()) {
    const [key, data, tag] = answer.map((hex) => fromHex(hex));
    expectBytes(tagOf(definition, key, data), tag, `the tag differs from known answer ${index + 1}`);
  }
}

function agreement(definition: MacDefinition, peer: MacDefinition, peerName: string): void {
  for (const length of LENGTHS) {
    const tagBy = (mac: MacDefinition): Uint8Array => tagOf(mac, filler(KEY_BYTES, length), filler(length, 20));
    expectBytes(tagBy(definition), tagBy(peer), `the tag of ${length} bytes differs from ${peerName}`);
  }
}

/** Two messages side by side, from buffers that the caller reuses. */
function chunking(definition: MacDefinition): void {
  const [key, data] = [filler(KEY_BYTES, 21), filler(1000, 22)];
  const expected = tagOf(definition, key, data);
  for (const size of [1, 7, 16, 17, 333]) {
    withEngine(definition, key, (engine) => {
      const messages = [engine.start(), engine.start()];
      for (let at = 0; at < data.length; at += size) {
        const chunk = data.slice(at, at + size);
        for (const message of messages) message.update(chunk);
        chunk.fill(0);
      }
      for (const message of messages) expectBytes(message.final(), expected, `chunks of ${size} give another tag`);
    });
  }
}

function placement(definition: MacDefinition): void {
  const [key, data] = [filler(KEY_BYTES, 23), filler(1000, 24)];
  const [shiftedKey, shiftedData] = [key, data].map(unaligned);
  const tag = tagOf(definition, shiftedKey, shiftedData);
  expectBytes(shiftedKey, key, 'the key was changed');
  expectBytes(shiftedData, data, 'the data was changed');
  expectBytes(tag, tagOf(definition, key, data), 'bytes at an odd offset give another tag');
}

export function checkMac(definition: MacDefinition, peers: readonly Provider[]): CipherResult {
  const result = { name: definition.name, kind: 'mac', heldTo: [], faults: [], unchecked: [] } as const;
  const reason = definition.unavailable?.();
  if (reason) return { ...result, status: 'unavailable', unchecked: [reason] };
  if (!isPoly1305(definition)) return { ...result, status: 'unverified', unchecked: ['the suite knows only Poly1305'] };

  const heldTo: string[] = [];
  const faults: Fault[] = [];
  function attempt(check: string, run: () => void, source?: string): void {
    try {
      run();
      if (source) heldTo.push(source);
    } catch (error) {
      if (!faults.some((fault) => fault.check === check)) faults.push({ check, message: messageOf(error) });
    }
  }

  attempt('known answers', () => knownAnswers(definition), 'known answers');
  for (const { name, macs } of peers) {
    const peer = macs?.find((mac) => isPoly1305(mac) && !mac.unavailable?.());
    if (peer) attempt('agreement', () => agreement(definition, peer, name), name);
  }
  attempt('chunking', () => chunking(definition));
  attempt('unaligned views', () => placement(definition));
  return { ...result, status: faults.length > 0 ? 'failed' : 'passed', heldTo, faults };
}
