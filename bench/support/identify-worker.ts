// A worker of the suite `identify`: times one search that is mostly key derivation, on however many cores it is given.
import { encrypt, identify } from 'cipherloom';

const message = await encrypt('a message', { format: 'openssl', kdf: 'pbkdf2', password: 'correct horse' });
const search = (iterations: number) => identify(message, { password: 'wrong', iterations });

await search(2);
const start = performance.now();
await search(150_000);
console.log(JSON.stringify(performance.now() - start));
