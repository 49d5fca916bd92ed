// Each algorithm once, with fixed inputs.
module.exports = (C) => {
  const key = C.PBKDF2('pässword', 'salt', { keySize: 8, iterations: 3 });
  const cfg = { iv: C.lib.WordArray.create(new Uint8Array(16).fill(7)) };
  const text = 'Zoë 😀 '.repeat(60);
  const ciphers = ['AES', 'DES', 'TripleDES', 'Blowfish', 'RC4', 'RC4Drop', 'Rabbit', 'RabbitLegacy'];
  const hashes = ['MD5', 'SHA1', 'SHA224', 'SHA256', 'SHA384', 'SHA512', 'SHA3', 'RIPEMD160'];
  return JSON.stringify({
    ciphers: ciphers.map((name) => `${C[name].encrypt(text, key.clone(), cfg)}`),
    hashes: hashes.map((name) => `${C[name](text)} ${C[`Hmac${name}`](text, key)}`),
    roundTrip: C.AES.decrypt(`${C.AES.encrypt(text, 'password')}`, 'password').toString(C.enc.Utf8),
  });
};
