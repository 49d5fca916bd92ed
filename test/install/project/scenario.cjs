// What a new user tries first. The test outside checks the answers, and opens the age files with another program.
const README_EXAMPLE = 'U2FsdGVkX1/gn6cvde7Kc08MRAIUp5DsmJHw3UXsr9pe/HDlmbeKj36d5BTjzSai';

// Under jsdom a Buffer belongs to another realm than the sandbox's Uint8Array.
const filled = (length, byte) => (globalThis.Buffer?.alloc(length) ?? new Uint8Array(length)).fill(byte);
const hex = (bytes) => Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');

async function onEveryProvider(loom) {
  const results = {};
  for (const spec of ['aes-256-gcm', 'des-ede3-cbc', 'chacha20-poly1305', 'xsalsa20-poly1305']) {
    const { keySize, ivSize } = loom.describe(spec);
    for (const provider of loom.providersFor(spec)) {
      const cipher = loom.cipher(
        spec,
        filled(keySize, 1).map((_, at) => at),
        { provider },
      );
      results[`${spec} ${provider}`] = hex(await cipher.encryptAsync(filled(100, 2), { iv: filled(ivSize, 3) }));
    }
  }
  return results;
}

module.exports = async ({ CipherloomError, createLoom, decryptText, encrypt, encryptText, generateAgeKey }) => {
  const recipe = { format: 'openssl', cipher: 'bf-cbc', digest: 'md5' };
  const { identity, recipient } = await generateAgeKey();
  const toRecipient = await encryptText('Meet at noon', { recipients: [recipient] });
  return JSON.stringify({
    old: await decryptText(README_EXAMPLE, { ...recipe, password: 'correct horse' }),
    refused: await decryptText(README_EXAMPLE, { ...recipe, password: 'wrong' }).catch(
      (error) => error instanceof CipherloomError,
    ),
    identity,
    toRecipient,
    reopened: await decryptText(toRecipient, { identities: [identity] }),
    toPassword: hex(await encrypt(filled(5, 65), { password: 'correct horse', workFactor: 10, policy: 'legacy' })),
    ciphers: await onEveryProvider(createLoom({ policy: 'legacy' })),
  });
};
