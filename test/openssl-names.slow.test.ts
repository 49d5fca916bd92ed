import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { codeOf, seededBytes } from './support/bytes.ts';
import { ask, expectAgreement, loom, supportPath, toJson } from './support/oracle.ts';
import { describeWith, sharedFile, sharedPath, tool } from './support/outside.ts';

const LEGACY = '--openssl-legacy-provider';
const CASES = 'interop/modes.jsonl';

const SIZED = {
  aes: 'cbc ccm cfb cfb1 cfb8 ctr ecb gcm ocb ofb',
  aria: 'cbc ccm cfb cfb1 cfb8 ctr ecb gcm ofb',
  camellia: 'cbc cfb cfb1 cfb8 ctr ecb ofb',
};
const PLAIN = {
  bf: 'cbc cfb ecb ofb',
  des: 'cbc cfb cfb1 cfb8 ecb ofb',
  'des-ede': 'cbc cfb ecb ofb',
  'des-ede3': 'cbc cfb cfb1 cfb8 ecb ofb',
  idea: 'cbc cfb ecb ofb',
  rc2: 'cbc cfb ecb ofb 40 40-cbc 64 64-cbc 128',
  seed: 'cbc cfb ecb ofb',
  sm4: 'cbc cfb cfb128 ctr ecb ofb ofb128',
};
const OTHERS = `aes-128-xts aes-256-xts blowfish cast cast-cbc cast5-cbc cast5-cfb cast5-ecb cast5-ofb chacha20-poly1305
  chacha20 des3 desx desx-cbc rc4 rc4-40`;

const withModes = (stem: string, modes: string) => modes.split(' ').map((mode) => `${stem}-${mode}`);

const NAMES = [
  ...Object.entries(SIZED).flatMap(([cipher, modes]) =>
    [128, 192, 256].flatMap((bits) => [`${cipher}${bits}`, ...withModes(`${cipher}-${bits}`, modes)]),
  ),
  ...Object.entries(PLAIN).flatMap(([cipher, modes]) => [cipher, ...withModes(cipher, modes)]),
  ...OTHERS.split(/\s+/),
];

function messagesOf(spec: string, seed: number) {
  const { keySize, ivSize, authenticated, mode } = loom.describe(spec);
  return [mode === 'XTS' ? 17 : 1, 16, 47, 1031].map((length) => ({
    spec,
    key: seededBytes(keySize, seed + length),
    iv: ivSize > 0 ? seededBytes(ivSize, seed + length + 1) : undefined,
    aad: authenticated ? seededBytes(length % 23, seed) : undefined,
    plaintext: seededBytes(length, seed),
  }));
}

const probe =
  "for (const name of ['bf', 'idea', 'seed', 'sm4']) crypto.createCipheriv(name, Buffer.alloc(16), Buffer.alloc(crypto.getCipherInfo(name).ivLength))";

describeWith([tool("Node's legacy OpenSSL provider", process.execPath, LEGACY, '-e', probe)], 'live OpenSSL', () => {
  const groups = NAMES.map((name, index) => ({ name, index, messages: messagesOf(name, index) }));
  let answers: string[];
  let sizes: { keyLength: number; ivLength?: number }[];

  beforeAll(() => {
    const requests = groups.flatMap(({ messages }) => messages.map(toJson));
    answers = ask(process.execPath, [LEGACY, supportPath('openssl.mjs')], requests);
    const script = 'JSON.stringify(process.argv.slice(1).map((name) => crypto.getCipherInfo(name)))';
    sizes = JSON.parse(execFileSync(process.execPath, [LEGACY, '-p', script, ...NAMES], { encoding: 'utf8' }));
  });

  it.each(groups)('$name', ({ name, index, messages }) => {
    const { keyLength, ivLength = 0 } = sizes[index];
    expect(loom.describe(name)).toMatchObject({ keySize: keyLength, ivSize: ivLength });
    for (const [at, message] of messages.entries()) expectAgreement(message, answers[index * messages.length + at]);
  });
});

describeWith([sharedFile(CASES)], 'the names tested against live OpenSSL', () => {
  it('include every one that has a recorded answer', () => {
    const cases = readFileSync(sharedPath(CASES), 'utf8').trim().split('\n').map(JSON.parse);
    const recorded = cases.filter(({ spec, source }) => typeof spec === 'string' && source.startsWith('OpenSSL'));
    expect(recorded.length).toBeGreaterThan(100);
    expect(recorded.map(({ spec }) => spec).filter((name) => !NAMES.includes(name))).toEqual([]);
  });
});

describeWith([tool('openssl', 'openssl', 'version')], 'the names of `openssl enc -list`', () => {
  it('all make a cipher, but for the Triple DES wraps', () => {
    const names = execFileSync('openssl', ['enc', '-list'], { encoding: 'utf8' }).match(/(?<=\s-)\S+/g);
    const refused = names.filter((name) => codeOf(() => loom.cipher(name, seededBytes(loom.describe(name).keySize))));
    expect(names.length).toBeGreaterThan(100);
    expect(refused).toEqual(['des3-wrap', 'id-smime-alg-CMS3DESwrap']);
  });
});
