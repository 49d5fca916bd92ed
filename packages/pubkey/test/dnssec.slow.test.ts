import { expect, it } from 'vitest';
import { describeWith, tool } from '../../../test/support/outside.ts';
import { importKey, RsaKey } from '../src/index.ts';
import { data, dsa, expectRefusal, rsa, scratch, text } from './support.ts';

/** Holds a pair of files from ldns-keygen to the tag in their name and the record in the public one. */
function expectPair(base, read, flags) {
  const [record, secret] = ['key', 'private'].map((ending) => read(`${base}.${ending}`));
  const [publicKey, privateKey] = [record, secret].map((file) => importKey(file, { policy: 'legacy' }));
  const tag = Number(base.slice(-5));
  const line = record.replace(/\s+/g, ' ').split(' ;')[0];
  expect([publicKey.keyTag(), privateKey.keyTag({ flags })]).toEqual([tag, tag]);
  expect([publicKey.export('dnskey'), privateKey.export('dnskey', { name: 'example.org.', flags })]).toEqual([
    line,
    line,
  ]);
  expect(publicKey.verify('zone', privateKey.sign('zone', { hash: 'sha1' }), { hash: 'sha1' })).toBe(true);
}

it.each(['001+16223', '003+25540', '008+03526'])('reads the recorded pair %s', (id) => {
  expectPair(`Kexample.org.+${id}`, data, 256);
});

describeWith([tool('ldnsutils', 'ldns-keygen', '-v')], 'ldns', () => {
  const algorithms = ['RSAMD5', 'RSASHA1', 'RSASHA1-NSEC3-SHA1', 'RSASHA256', 'RSASHA512', 'DSA', 'DSA-NSEC3-SHA1'];
  it.each(algorithms)('makes %s keys that load with the right tag', (algorithm) => {
    const { run, read } = scratch();
    expectPair(text(run('ldns-keygen', '-a', algorithm, '-b', '1024', '-k', 'example.org')).trim(), read, 257);
  });

  it('computes our tag from our record', () => {
    const fields = { name: 'example.org.', flags: 257, algorithm: 'RSASHA512' };
    const { run } = scratch({ key: `${rsa.export('dnskey', fields)}\n` });
    expect(text(run('ldns-key2ds', '-n', 'key'))).toContain(`DS\t${rsa.keyTag(fields)} 10 `);
  });
});

const base64 = data('Kexample.org.+008+03526.key').split(/\s/)[6];
const chunks = base64.match(/.{1,56}/g);
const RRSIG = 'RRSIG DNSKEY 8 3 3600 20270101000000 20261201000000 3526 a.example.org. AAAA';

it.each([
  [`256 3 8 ${chunks.join(' ')}`, undefined],
  [`"256 3 8 ${base64}"`, undefined],
  [`3600 IN DNSKEY 256 3 8 ${base64}`, undefined],
  [`@ in 1h dnskey 256 3 RSASHA256 ${base64}`, '@'],
  [`; (a comment\nexample.org. 60 IN DNSKEY 256 3 8 (\n\t${chunks.join(' ; part\n\t')}\n\t) ; ZSK`, 'example.org.'],
  [`example.org. IN DNSKEY 256 3 8\n${chunks.join('\n')}\nwww NS ns1`, 'example.org.'],
  [`256 3 8 ${chunks.join(' ').replace(/.{50}/g, '$&\n')}`, undefined],
  [`$TTL 60\na IN A 192.0.2.1\na IN DNSKEY 256 3 8 ${base64}\na IN ${RRSIG}\n  ${RRSIG}`, 'a'],
])('reads a record as zone files and dig spell it (%#)', (record, name) => {
  const key = importKey(record);
  expect([key.keyTag(), key.dnskey]).toEqual([3526, { name, flags: 256, algorithm: 8 }]);
});

it('spells the length of a long exponent in three bytes', () => {
  const numbers = { n: (1n << 3071n) + 1n, e: (1n << 2047n) + 1n };
  const record = RsaKey.fromParameters(numbers).export('dnskey');
  expect(Buffer.from(record.split(' ')[3], 'base64').toString('hex')).toMatch(/^00010080/);
  expect(importKey(record).parameters()).toEqual(numbers);
});

it.each([
  [() => importKey(`256 3 8 ${base64}\n257 3 8 ${base64}`), 'INVALID_KEY', /holds 2 DNSKEY records/],
  [() => importKey(`256 3 8 ${base64}\nAndy`), 'INVALID_KEY', /unclear where/],
  [() => importKey(`256 3 13 ${base64}`), 'UNSUPPORTED', /algorithm 13/],
  [() => importKey(`256 3 3 ${base64}`), 'INVALID_KEY', /damaged/],
  [() => importKey('256 3 8 BAABAAHB'), 'INVALID_KEY', /damaged/],
  [() => importKey('Private-key-format: v1.3\nAlgorithm: 8 (RSASHA256)'), 'INVALID_KEY', /no "Modulus:" line/],
  [() => rsa.keyTag({ algorithm: 'DSA' }), 'INVALID_CONFIG', /not for RSA/],
  [() => rsa.keyTag({ flags: 65536 }), 'INVALID_CONFIG', /flags/],
  [() => rsa.export('dnskey', { name: 'a. IN A 192.0.2.1\nb.' }), 'INVALID_CONFIG', /domain name/],
  [() => dsa.export('dnskey'), 'UNSUPPORTED', /up to 1024 bits/],
  [() => RsaKey.fromParameters({ n: (1n << 4096n) + 1n, e: 3 }).export('dnskey'), 'UNSUPPORTED', /up to 4096 bits/],
])('refuses what is no record, or does not fit one (%#)', expectRefusal);

it('notices a record that lost its end and left an odd number with a small factor', () => {
  const cut = RsaKey.fromParameters({ n: 3n * ((1n << 1500n) + 1n), e: 65537 }).export('dnskey');
  expectRefusal(() => importKey(cut), 'INVALID_KEY', /cut short/);
});
