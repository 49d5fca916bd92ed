// Starts the calls that load code late, so that each begins while another may still be loading.
import { createLoom, decryptText, encrypt } from 'cipherloom';

const delay = Number(process.argv[2]);
const later = (call) => new Promise((resolve) => setTimeout(resolve, delay)).then(call);
const old = 'U2FsdGVkX1/gn6cvde7Kc08MRAIUp5DsmJHw3UXsr9pe/HDlmbeKj36d5BTjzSai';

const [, , , text] = await Promise.all([
  encrypt('hello', { password: 'correct horse', workFactor: 4, policy: 'legacy' }),
  import('cipherloom/pubkey'),
  later(() => createLoom().cipher('twofish-gcm', new Uint8Array(16))),
  later(() => decryptText(old, { format: 'openssl', cipher: 'bf-cbc', digest: 'md5', password: 'correct horse' })),
]);
console.log(text);
