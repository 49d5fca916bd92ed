// Small programs over the whole API, misuse included. Each is run with one seed on both libraries, and all that it
// shows is compared. Nothing here needs Node, so Chromium runs them too.
import { seededBytes } from '../../../test/support/bytes.ts';

const HASHES = ['MD5', 'SHA1', 'SHA224', 'SHA256', 'SHA384', 'SHA512', 'SHA3', 'RIPEMD160'];
const ENCODERS = ['Hex', 'Latin1', 'Utf8', 'Utf16', 'Utf16BE', 'Utf16LE', 'Base64', 'Base64url'];
const BLOCK_CIPHERS = ['AES', 'AES', 'AES', 'DES', 'TripleDES', 'Blowfish'];
const CIPHERS = [...BLOCK_CIPHERS, 'RC4', 'RC4Drop', 'Rabbit', 'RabbitLegacy'];
const MODES = ['CBC', 'CFB', 'CTR', 'CTRGladman', 'OFB', 'ECB'];
const PADDINGS = ['Pkcs7', 'AnsiX923', 'Iso10126', 'Iso97971', 'ZeroPadding', 'NoPadding'];
const ALPHABETS = [
  '0123456789abcdefABCDEF',
  'ABCXYZabcxyz0189+/',
  'ABCXYZabcxyz0189+/-_= \n\r',
  'secret key-0x123',
  'aé€😀\ufeff\u0000z',
];

function createChoices(C, seed) {
  const pool = seededBytes(4096, seed);
  let used = 0;
  const byte = () => pool[used++ % pool.length];
  const below = (limit) => (256 * byte() + byte()) % limit;
  const pick = (list) => list[below(list.length)];
  const oneIn = (count) => below(count) === 0;
  // Runs of ones reach the counters' carries.
  const word = () => (oneIn(8) ? pick([0, -1, -2, -256, 0xffffffff]) : (below(65536) << 16) | below(65536));
  const words = (count) => Array.from({ length: count }, word);
  const size = () => (oneIn(12) ? below(700) : oneIn(3) ? pick([0, 8, 16, 32, 55, 56, 64, 111, 112, 128]) : below(70));

  function text(length = size()) {
    const alphabet = [...pick(ALPHABETS)];
    return Array.from({ length }, () => pick(alphabet)).join('');
  }

  /** Often with leftovers past sigBytes, and sometimes with too few words, or from text that is not hex. */
  function wordArray(length = size()) {
    if (oneIn(10)) return C.enc.Hex.parse(text(2 * length + below(2)));
    const made = C.lib.WordArray.create(words(Math.max(0, Math.ceil(length / 4) + pick([0, 0, 0, 0, 2, -1]))), length);
    if (oneIn(2)) made.clamp();
    return made;
  }

  const data = () => (oneIn(2) ? text() : wordArray());
  const notData = () => pick([undefined, null, 0, 42, true, {}, [], new Uint8Array(16)]);
  const anything = () => (oneIn(15) ? notData() : data());

  function cipherOptions() {
    const cfg = {};
    if (!oneIn(12)) cfg.iv = oneIn(30) ? text(16) : wordArray(oneIn(2) ? 16 : below(36));
    if (!oneIn(4)) cfg.mode = C.mode[pick(MODES)];
    if (oneIn(2)) cfg.padding = C.pad[pick(PADDINGS)];
    if (oneIn(4)) cfg.drop = pick([0, 1, 2.5, 768, '3']);
    return cfg;
  }

  const key = () => wordArray(oneIn(2) ? pick([8, 16, 24, 32]) : oneIn(8) ? below(300) : below(70));
  return { below, pick, oneIn, words, size, text, wordArray, data, notData, anything, cipherOptions, key };
}

export const scenarios = {
  'word arrays'(C, { wordArray, below, notData, pick, words, oneIn }, show) {
    const [first, second] = [wordArray(), wordArray()];
    const copy = first.clone();
    show(() => first.concat(second).concat(oneIn(4) ? first : wordArray()));
    show(() => [copy, second, `${first}`, Object.keys(copy).sort(), JSON.stringify(C.lib.WordArray.create([1]))]);
    copy.sigBytes = below(40) - 8;
    show(() => [copy.clamp(), copy]);
    show(() => second.concat(notData()));
    const Type = pick([Uint8Array, Int8Array, Uint8ClampedArray, Int16Array, Uint32Array, Float32Array, Float64Array]);
    const typed = Type.from(words(below(90))).subarray(below(3));
    show(() => [
      C.lib.WordArray.create(typed, 1),
      C.lib.WordArray.create(typed.buffer),
      new C.lib.WordArray.init(typed),
    ]);
    const wide = C.x64.WordArray.create(
      words(3).map((high) => C.x64.Word.create(high, below(99))),
      pick([undefined, 13]),
    );
    const kept = wide.clone();
    wide.words[0].low++;
    show(() => [wide.toX32(), kept.toX32()]);
  },

  encoders(C, { pick, text, wordArray, notData, below, oneIn }, show) {
    const encoder = C.enc[pick(ENCODERS)];
    const parsed = show(() => encoder.parse(oneIn(20) ? `${text()}\ud83d` : text()));
    for (const name of ENCODERS) if (parsed) show(() => [parsed.toString(C.enc[name]), parsed]);
    const data = wordArray();
    if (oneIn(10)) data.sigBytes = -below(8);
    const written = show(() => encoder.stringify(data));
    if (written) show(() => encoder.parse(written));
    show(() => C.enc.Utf8.parse(notData()));
    show(() => C.enc.Base64url.stringify(wordArray(), false));
    const reversed = { ...C.enc.Base64, _reverseMap: undefined, _map: [...C.enc.Base64._map].reverse().join('') };
    show(() => [reversed.stringify(wordArray()), reversed.parse(text())]);
  },

  hashes(C, { pick, anything, data, below, oneIn }, show) {
    const name = pick(HASHES);
    const cfg = oneIn(2) ? { outputLength: pick([128, 160, 224, 256, '256', 384, 512]) } : undefined;
    show(() => C[name](anything(), cfg));
    let hasher = C.algo[name].create(cfg);
    // Finalizing does not reset, and programs go on without.
    for (let step = below(6); step >= 0; step--) {
      hasher.update(data());
      if (oneIn(3)) show(() => hasher.clone().update('aside').finalize());
      if (oneIn(4)) hasher = hasher.clone();
      if (oneIn(3)) show(() => hasher.finalize(oneIn(2) ? data() : undefined));
      if (oneIn(6)) hasher.reset();
    }
    if (oneIn(4)) hasher._nDataBytes += 2 ** 29 * below(20);
    show(() => [hasher.blockSize, hasher._nDataBytes, hasher._data, hasher._hash?.toX32?.() ?? hasher._hash]);
    show(() => hasher.finalize());
  },

  HMAC(C, { pick, anything, data, below, oneIn }, show) {
    const name = pick(HASHES);
    const key = anything();
    show(() => [C[`Hmac${name}`](anything(), key), key]);
    const hmac = C.algo.HMAC.create(C.algo[name], data());
    for (let step = below(4); step >= 0; step--) {
      show(() => hmac.update(data()).finalize(oneIn(2) ? data() : undefined));
      if (oneIn(2)) hmac.reset();
    }
  },

  'key derivation'(C, { pick, anything, data, oneIn }, show) {
    const kdf = pick(['PBKDF2', 'EvpKDF']);
    const cfg = { iterations: pick([undefined, 0, 1, 1.5, 2, '3', 7]) };
    if (!oneIn(4)) cfg.keySize = pick([0, 1, 1.5, 4, 6, 8, 12, 17, '8', 32]);
    if (!oneIn(4)) cfg.hasher = oneIn(30) ? C.SHA1 : C.algo[pick(HASHES)];
    if (oneIn(8)) cfg.hasher = C.algo[pick(HASHES)].create({ outputLength: 256 }).update(data());
    const password = anything();
    show(() => [C[kdf](password, anything(), cfg), password]);
    show(() => C.algo[kdf].create(cfg).compute(data(), data()));
    show(() => C.kdf.OpenSSL.execute(data(), pick([2, 4, 8]), pick([0, 4]), pick([undefined, data()]), cfg.hasher));
  },

  'ciphers with a key'(C, { pick, anything, cipherOptions, key, notData, oneIn, wordArray, text }, show) {
    const cipher = C[pick(CIPHERS)];
    const secret = oneIn(25) ? notData() : key();
    const cfg = cipherOptions();
    if (oneIn(6)) cfg.format = C.format.Hex;
    const params = show(() => cipher.encrypt(anything(), secret, cfg));
    const written = params && show(() => [params.toString(), params.toString(C.format.Hex), secret, cfg.iv])?.[0];
    for (const ciphertext of [params ?? '', written ?? {}, { ciphertext: wordArray() }, text()]) {
      const opened = show(() => cipher.decrypt(ciphertext, secret, cfg));
      if (opened) show(() => opened.toString(C.enc.Utf8));
    }
  },

  'ciphers with a password'(C, { pick, data, text, cipherOptions, oneIn, wordArray }, show) {
    const name = pick(CIPHERS);
    const password = text();
    const cfg = oneIn(2) ? cipherOptions() : undefined;
    if (cfg && oneIn(3)) cfg.hasher = C.algo[pick(HASHES)];
    if (cfg && oneIn(4)) cfg.salt = wordArray(pick([8, 8, 5, 16]));
    const params = show(() => C[name].encrypt(data(), password, cfg));
    if (!params) return;
    show(() => [params.algorithm === C.algo[name], MODES.find((mode) => C.mode[mode] === params.mode)]);
    const written = show(() => `${params}`);
    const damaged = [
      written.slice(0, -pick([1, 5, 20])),
      written.replaceAll('+', ' '),
      written.replace(/.{64}/g, '$&\n'),
    ];
    for (const [ciphertext, tried] of [
      [params, password],
      [written, password],
      [written, `${password}?`],
      [pick(damaged), password],
    ]) {
      const opened = show(() => C[name].decrypt(ciphertext, tried, cfg));
      if (opened) show(() => opened.toString(C.enc[pick(['Utf8', 'Utf8', 'Base64', 'Hex'])]));
    }
  },

  'progressive ciphers'(C, { pick, data, cipherOptions, key, below, oneIn, words }, show) {
    const name = pick(CIPHERS);
    const cipher = C.algo[name][pick(['createEncryptor', 'createDecryptor'])](key(), cipherOptions());
    show(() => [cipher.keySize, cipher.ivSize, cipher.blockSize]);
    for (let step = below(6); step >= 0; step--) {
      show(() => cipher.process(data()));
      if (oneIn(8)) show(() => cipher.finalize());
      if (oneIn(8)) cipher.reset();
    }
    show(() => cipher.finalize(oneIn(2) ? data() : undefined));
    const block = words(6);
    if (BLOCK_CIPHERS.includes(name)) show(() => [cipher[pick(['encryptBlock', 'decryptBlock'])](block, 1), block]);
  },

  paddings(C, { pick, wordArray, below }, show) {
    const padding = C.pad[pick(PADDINGS)];
    const [padded, other] = [wordArray(), wordArray(below(12))];
    show(() => [padding.pad(padded, pick([1, 2, 4, 8])), padded.sigBytes, `${padded}`]);
    show(() => [padding.unpad(padded), `${padded}`, padding.unpad(other), other]);
  },

  "an application's own types"(C, { pick, data, text, wordArray, key, cipherOptions }, show) {
    const Counter = C.lib.Base.extend({
      init: function (start) {
        this.count = start;
      },
    });
    const Named = Counter.extend({ toString: () => 'named' });
    const made = Named.create(text());
    made.mixIn({ extra: 1 });
    show(() => [`${made.clone()}`, made.clone().count, made.extra, made.$super === Named, new Named.init(3).count]);
    show(() => [made instanceof Counter.init, wordArray().clone() instanceof C.lib.WordArray.init]);

    const Sum = C.lib.Hasher.extend({
      blockSize: 8,
      _doReset() {
        this.sum = 0;
      },
      _doProcessBlock(words, offset) {
        for (let at = 0; at < 8; at++) this.sum = (31 * this.sum + (words[offset + at] | 0)) | 0;
      },
      _doFinalize() {
        this._process(true);
        return C.lib.WordArray.create([this.sum, this._nDataBytes]);
      },
    });
    const OtherStart = C.algo.SHA256.extend({
      _doReset() {
        this._hash = C.lib.WordArray.create([1, 2, 3, 4, 5, 6, 7, 8]);
      },
    });
    const hasher = pick([Sum, OtherStart]);
    show(() => [C.lib.Hasher._createHelper(hasher)(data()), C.lib.Hasher._createHmacHelper(hasher)(data(), text())]);
    show(() => C.PBKDF2(text(), text(), { hasher, iterations: 3 }));

    const Twice = C.lib.BlockCipherMode.extend();
    Twice.Encryptor = Twice.extend({
      processBlock(words, offset) {
        words[offset] ^= this._iv[0];
        this._cipher.encryptBlock(words, offset);
        this._cipher.encryptBlock(words, offset);
      },
    });
    const padding = { pad: (padded) => padded.concat(C.enc.Utf8.parse('!')) };
    const format = { stringify: ({ ciphertext, iv, salt }) => `${salt}:${iv}:${ciphertext}` };
    const kdf = { execute: (password) => ({ key: C.SHA256(password), iv: C.MD5(password) }) };
    show(() => `${C[pick(BLOCK_CIPHERS)].encrypt(data(), text(), { mode: Twice, padding, format, kdf })}`);

    const Flipped = C.algo.AES.extend({
      encryptBlock(words, offset) {
        C.algo.AES.encryptBlock.call(this, words, offset);
        words[offset] = ~words[offset];
      },
    });
    const Toy = C.lib.BlockCipher.extend({
      blockSize: 3,
      _doReset() {},
      encryptBlock(words, offset) {
        for (let at = 0; at < 3; at++) words[offset + at] = ~words[offset + at] ^ this._key.words[at];
      },
    });
    const Stream = C.algo.RC4.extend({
      _doProcessBlock(words, offset) {
        C.algo.RC4._doProcessBlock.call(this, words, offset);
        words[offset] ^= 1;
      },
    });
    show(() => C.lib.Cipher._createHelper(pick([Flipped, Toy, Stream])).encrypt(data(), key(), cipherOptions()));
  },
};

/** A copy of what a program can see of a value. A hole in `words` reads as zero everywhere, so it counts as zero. */
function observe(value) {
  if (Array.isArray(value)) return value.map(observe);
  if (!value || typeof value !== 'object') return value;
  if (value.words) return { words: Array.from(value.words, (word) => word || 0).join(), sigBytes: `${value.sigBytes}` };
  const names = Object.keys(value).sort();
  return { names, values: ['ciphertext', 'key', 'iv', 'salt', 'blockSize'].map((name) => observe(value[name])) };
}

/** Only these two messages are ones that programs match. */
const observeError = ({ name, message }) => ({
  threw: name,
  says: /^Malformed UTF-8.*|^Invalid key.*/.exec(message)?.[0],
});

/** Everything that one scenario shows with one seed. */
export function transcript(C, name, seed) {
  const choices = createChoices(C, seed);
  const shown = [];
  const { random } = C.lib.WordArray;
  let draws = 0;
  C.lib.WordArray.random = (length) =>
    C.lib.WordArray.create(
      Array.from({ length: Math.ceil(length / 4) }, () => Math.imul(seed + ++draws, 0x9e3779b1)),
      length,
    );
  function show(step) {
    try {
      const value = step();
      shown.push(observe(value));
      return value;
    } catch (error) {
      shown.push(observeError(error));
      return undefined;
    }
  }
  show(() => scenarios[name](C, choices, show));
  C.lib.WordArray.random = random;
  return shown;
}
