// Old Node's side of live.test.ts.
const crypto = require('node:crypto');

for (const line of require('node:fs').readFileSync(0, 'utf8').split('\n').filter(Boolean)) {
  const [json, ...fields] = line.split('\t');
  const { cipher, passwordEncoding = 'utf-8' } = JSON.parse(json);
  const [passwordText, plaintext, message] = fields.map((field) => Buffer.from(field, 'hex'));
  const password = Buffer.from(passwordText.toString(), passwordEncoding);
  const [sealer, opener] = [crypto.createCipher(cipher, password), crypto.createDecipher(cipher, password)];
  const tagAt = cipher.endsWith('gcm') ? message.length - 16 : undefined;
  const sealed = [sealer.update(plaintext), sealer.final()];
  if (tagAt !== undefined) {
    sealed.push(sealer.getAuthTag());
    opener.setAuthTag(message.subarray(tagAt));
  }
  const opened = [opener.update(message.subarray(0, tagAt)), opener.final()];
  console.log([sealed, opened].map((parts) => Buffer.concat(parts).toString('hex')).join('\t'));
}
