import { readFileSync } from 'node:fs';
import { unhex } from '../../../test/support/bytes.ts';
import { loom } from './support.ts';

/** What the real frameworks wrote, each with the options that open it. */
export const frameworkCases = readFileSync(new URL('data/frameworks.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line))
  .map(({ recipe, password, key, plaintext, file, how }) => {
    const secret = key ? { key: unhex(key) } : { password };
    return {
      how,
      recipe,
      secret,
      options: { ...recipe, ...secret, loom },
      plaintext: unhex(plaintext),
      file: Uint8Array.from(Buffer.from(file, 'base64')),
    };
  });
