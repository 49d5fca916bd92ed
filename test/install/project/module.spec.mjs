import { writeFileSync } from 'node:fs';
import * as cipherloom from 'cipherloom';
import { RsaKey } from 'cipherloom/pubkey';
import scenario from './scenario.cjs';

test('cipherloom loads by import', async () => {
  expect(RsaKey.name).toBe('RsaKey');
  writeFileSync(process.env.ANSWERS, await scenario(cipherloom));
}, 60_000);
