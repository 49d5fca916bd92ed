import { expect, it } from 'vitest';
import { identifyColumn } from '../src/node.ts';
import { encryptedWith, key, loom } from './support.ts';

it('states the encoding where short values could be hex or base64', async () => {
  const rows = ['a much longer value with words', 'Al', 'Joanna Smith', '12'].map((text, at) => {
    const iv = Buffer.alloc(16, at + 1);
    return `${iv.toString('hex')},${encryptedWith('aes-256-ctr', key, iv, text).toString('hex')}\n`;
  });
  const options = { columns: ['v'], ivColumns: ['iv'], search: { key }, loom };
  const [best] = await identifyColumn([Buffer.from(`iv,v\n${rows.join('')}`)], options);
  expect(best.recipe).toMatchObject({ encoding: 'hex' });
  expect(best.reasons).toContain('It opens 4 of 4 values tried.');
});
