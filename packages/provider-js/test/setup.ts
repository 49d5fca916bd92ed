import { readFileSync } from 'node:fs';
import { createRegistry } from '@cipherloom/core';
import { js } from '../src/index.ts';

export const loom = createRegistry({ providers: [js], policy: 'legacy' });

export const blocks = js.blocks ?? [];

export const readCases = (file: string) =>
  readFileSync(new URL(`data/${file}`, import.meta.url), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
