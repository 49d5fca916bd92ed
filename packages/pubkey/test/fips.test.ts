// Only the report of FIPS mode is mocked: these tests are about our rules, not about OpenSSL's module.
import { getFips } from 'node:crypto';
import { expect, it, vi } from 'vitest';
import { DsaKey, RsaKey } from '../src/index.ts';
import { DSA_PEM, dsa, expectRefusal, legacyRsa, RSA_PEM, rsa, TINY, text } from './support.ts';

vi.mock('node:crypto', async (original) => ({ ...(await original()), getFips: vi.fn(() => 1) }));

const FIPS = { policy: 'fips' } as const;
const key = RsaKey.import(RSA_PEM, FIPS);

it('needs OpenSSL in FIPS mode', () => {
  vi.mocked(getFips).mockReturnValueOnce(0);
  expectRefusal(() => RsaKey.import(RSA_PEM, FIPS), 'POLICY', /FIPS mode/);
});

it('allows approved schemes', () => {
  expect(text(key.decrypt(key.encrypt('x')))).toBe('x');
  expect(key.sign('x')).toEqual(rsa.sign('x'));
  expect(key.verify('x', legacyRsa.sign('x', { hash: 'sha1' }), { hash: 'sha1' })).toBe(true);
  expect(DsaKey.import(DSA_PEM, FIPS).verify('x', dsa.sign('x'))).toBe(true);
});

it.each([
  () => key.decrypt(new Uint8Array(256), { padding: 'pkcs1' }),
  () => key.encrypt('x', { mgf1Hash: 'sha1' }),
  () => key.privateEncrypt('x'),
  () => key.signer({ hash: 'ripemd160' }),
  () => key.signer({ hash: 'sha1' }),
  () => key.verifier({ hash: 'md5' }),
  () => RsaKey.fromParameters(TINY, FIPS).verifier(),
  () => RsaKey.import(legacyRsa.export('pkcs1-private', { passphrase: 'x' }), { passphrase: 'x', ...FIPS }),
  () => DsaKey.import(DSA_PEM, FIPS).signer(),
  () => DsaKey.generate(FIPS),
])('refuses the rest (%#)', (call) => expectRefusal(call, 'POLICY', /fips policy refuses/));
