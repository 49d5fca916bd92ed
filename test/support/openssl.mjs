// Encrypts each JSON request on standard input with node:crypto. Run it with --openssl-legacy-provider.
import { createCipheriv } from 'node:crypto';
import { createInterface } from 'node:readline';

const bytes = (text) => Buffer.from(text, 'hex');

function encrypt({ spec, key, iv, aad, plaintext }) {
  const authenticated = aad !== undefined;
  const cipher = createCipheriv(spec, bytes(key), iv ? bytes(iv) : null, authenticated ? { authTagLength: 16 } : {});
  if (authenticated) cipher.setAAD(bytes(aad), { plaintextLength: plaintext.length / 2 });
  const body = Buffer.concat([cipher.update(bytes(plaintext)), cipher.final()]);
  return Buffer.concat(authenticated ? [body, cipher.getAuthTag()] : [body]).toString('hex');
}

for await (const line of createInterface({ input: process.stdin })) {
  try {
    console.log(encrypt(JSON.parse(line)));
  } catch (error) {
    console.log(`!${error.message.split('\n')[0]}`);
  }
}
