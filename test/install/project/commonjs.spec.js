const { writeFileSync } = require('node:fs');
const scenario = require('./scenario.cjs');

test('cipherloom loads by require', async () => {
  const { RsaKey } = require('cipherloom/pubkey');
  expect(RsaKey.name).toBe('RsaKey');
  writeFileSync(process.env.ANSWERS, await scenario(require('cipherloom')));
}, 60_000);
