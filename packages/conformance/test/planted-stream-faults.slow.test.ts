// Faults in what only stream ciphers and MACs have: block numbers, given outputs and messages in pieces.
import { noble } from '@cipherloom/provider-noble';
import { expect, it } from 'vitest';
import { checkProvider } from '../src/index.ts';
import { altered } from './sound.ts';

const chacha20 = noble.ciphers.find(({ name, mode }) => name === 'ChaCha20' && mode === 'STREAM');
const [poly1305] = noble.macs;

const seekingWith = (fault) => ({
  ciphers: [altered(chacha20, (engine) => ({ encryptFrom: (...given) => fault(engine.encryptFrom, ...given) }))],
});

const updatingWith = (fault) => ({
  macs: [
    altered(poly1305, (engine) => ({
      start() {
        const message = engine.start();
        return { ...message, update: (chunk) => fault(message.update, chunk) };
      },
    })),
  ],
});

it.each([
  ['a 16-bit block number', 'offsets', seekingWith((run, input, iv, block) => run(input, iv, block & 0xffff))],
  [
    'a given output that is cleared first',
    'in-place use',
    seekingWith((run, input, iv, block, output) => run(input, iv, block, output?.fill(0))),
  ],
  [
    'a given output that is returned unwritten',
    'given output',
    seekingWith((run, input, iv, block, output) => output ?? run(input, iv, block)),
  ],
  ['a last byte dropped', 'known answers', updatingWith((update, chunk) => update(chunk.subarray(0, -1)))],
  ['a 16-bit length', 'agreement', updatingWith((update, chunk) => update(chunk.subarray(0, chunk.length & 0xffff)))],
  ['one-byte chunks ignored', 'chunking', updatingWith((update, chunk) => chunk.length > 1 && update(chunk))],
  [
    'byteOffset ignored',
    'unaligned views',
    updatingWith((update, chunk) => update(new Uint8Array(chunk.buffer, 0, chunk.length))),
  ],
])('finds %s by the check "%s"', async (_fault, check, lists) => {
  const { ok, ciphers } = await checkProvider({ name: 'faulty', ...lists }, { peers: [noble] });
  expect(ok).toBe(false);
  expect(ciphers[0].faults.map((fault) => fault.check)).toContain(check);
});
