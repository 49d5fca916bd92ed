import { decrypt, decryptText, encrypt, encryptStream, type Format, identify, prepare, type RecipeCall } from 'cipherloom';
import { encrypt as encryptBare } from 'cipherloom/formats/bare';
import { jwe } from 'cipherloom/formats/jwe';
import { createLoom } from 'cipherloom';

declare const password: string;
declare const call: RecipeCall;
declare const mine: Format<{ rounds?: number }, { password?: string | Uint8Array }>;

const options = { format: 'openssl', kdf: 'pbkdf2', encoding: 'base64', policy: 'legacy', password };
const unnamed = { encoding: 'hex', password };
const sizes = { format: 'sjcl', keySize: 16, password };
const own = { format: 'mine', formats: [mine], rounds: 3, password };

export const blob = new Blob([await encrypt('text', options), await decrypt('text', { ...options, password })]);
export const response = new Response(await (await prepare(options)).decrypt('text'));
export const text: string = await decryptText('text', unnamed);
for await (const chunk of encryptStream([], sizes)) new Blob([chunk]);
await encrypt('text', call);
await encrypt('text', own);
await encrypt('text', { password });
await encrypt('text', { format: 'mine', formats: [mine], rounds: 3, password });
await encrypt('text', { format: 'openssl', formats: [mine], password });
await decrypt('text', { ...(await identify('text', { password, formats: [mine] }))[0].recipe, password });
await encryptBare('text', { format: 'jwe', formats: [jwe], key: new Uint8Array(32), context: 'a', loom: createLoom() });
export const released: (data: string, options: RecipeCall) => Promise<Uint8Array> = encrypt;

// @ts-expect-error A literal is still checked.
await encrypt('text', { format: 'opnssl', password });
// @ts-expect-error So are its values.
await encrypt('text', { format: 'openssl', kdf: 'pbkfd2', password });
// @ts-expect-error And its keys.
await encrypt('text', { format: 'openssl', pasword: password });
// @ts-expect-error A key of another format.
await encrypt('text', { format: 'openssl', workFactor: 3, password });
// @ts-expect-error A key of the caller's own format.
await encrypt('text', { format: 'mine', formats: [mine], rounds: '3', password });
