// Every module of crypto-js but its one-file build: the part of src/parts that it loads, and the member of `CryptoJS` that it returns.

export interface Subpath {
  readonly part: string;
  /** Absent for `CryptoJS` itself. */
  readonly member?: string;
}

const inPart = (part: string, members: Record<string, string | undefined>): [string, Subpath][] =>
  Object.entries(members).map(([name, member]) => [name, { part, member }]);

function hashes(part: string, ...names: string[]): [string, Subpath][] {
  return names.flatMap((name) =>
    inPart(part, { [name.toLowerCase()]: name, [`hmac-${name.toLowerCase()}`]: `Hmac${name}` }),
  );
}

export const SUBPATHS: ReadonlyMap<string, Subpath> = new Map([
  ...inPart('all', { index: undefined }),
  ...inPart('core', {
    core: undefined,
    'x64-core': undefined,
    hmac: 'algo.HMAC',
    'enc-hex': 'enc.Hex',
    'enc-latin1': 'enc.Latin1',
    'enc-utf8': 'enc.Utf8',
  }),
  ...inPart('typed-arrays', { 'lib-typedarrays': 'lib.WordArray' }),
  ...inPart('base64', { 'enc-base64': 'enc.Base64', 'enc-base64url': 'enc.Base64url' }),
  ...inPart('utf16', { 'enc-utf16': 'enc.Utf16' }),
  ...hashes('md5', 'MD5'),
  ...hashes('sha1', 'SHA1'),
  ...hashes('sha256', 'SHA256', 'SHA224'),
  ...hashes('sha512', 'SHA512', 'SHA384'),
  ...hashes('sha3', 'SHA3'),
  ...hashes('ripemd160', 'RIPEMD160'),
  ...inPart('pbkdf2', { pbkdf2: 'PBKDF2' }),
  ...inPart('evpkdf', { evpkdf: 'EvpKDF' }),
  ...inPart('cipher-core', {
    'cipher-core': undefined,
    'format-hex': 'format.Hex',
    'format-openssl': 'format.OpenSSL',
    'mode-cfb': 'mode.CFB',
    'mode-ctr': 'mode.CTR',
    'mode-ctr-gladman': 'mode.CTRGladman',
    'mode-ecb': 'mode.ECB',
    'mode-ofb': 'mode.OFB',
    'pad-ansix923': 'pad.AnsiX923',
    'pad-iso10126': 'pad.Iso10126',
    'pad-iso97971': 'pad.Iso97971',
    'pad-nopadding': 'pad.NoPadding',
    'pad-pkcs7': 'pad.Pkcs7',
    'pad-zeropadding': 'pad.ZeroPadding',
  }),
  ...inPart('aes', { aes: 'AES' }),
  ...inPart('des', { tripledes: 'TripleDES' }),
  ...inPart('blowfish', { blowfish: 'Blowfish' }),
  ...inPart('rc4', { rc4: 'RC4' }),
  ...inPart('rabbit', { rabbit: 'Rabbit', 'rabbit-legacy': 'RabbitLegacy' }),
]);
