// The rows of the suite `modern` that run in Node and, bundled, in Chromium.
import { race } from '@cipherloom/conformance';
import { cbc, ctr, gcm } from '@noble/ciphers/aes.js';
import { chacha20poly1305, xchacha20poly1305 } from '@noble/ciphers/chacha.js';
import { xsalsa20poly1305 } from '@noble/ciphers/salsa.js';
import { createLoom } from 'cipherloom';
import sodium from 'libsodium-wrappers';
import { MIB, megabytesPerSecond, type Row } from '../suite.ts';

type Encrypt = (data: Uint8Array, iv: Uint8Array) => Uint8Array;

export type Peer = readonly [name: string, encrypt: Encrypt, ratio?: number];

export interface Contest {
  readonly name: string;
  readonly spec: string;
  /** Absent: the default choice. */
  readonly provider?: string;
  readonly peers: readonly Peer[];
  /** For a peer that runs another cipher. */
  readonly unlike?: string;
}

const filled = (length: number): Uint8Array =>
  new Uint8Array(length).map((_, at) => Math.imul(at + 1, 0x9e3779b1) >>> 24);

export const KEY: Uint8Array = filled(32);

/** `provider` pins every row but XChaCha20's, so that Node can stand in for a runtime without OpenSSL. */
export const contests = (
  provider?: string,
): Record<'chacha' | 'xsalsa' | 'xchacha' | 'ctr' | 'gcm' | 'cbc', Contest> => ({
  chacha: {
    name: 'ChaCha20-Poly1305',
    spec: 'chacha20-poly1305',
    provider,
    peers: [
      ['noble', (data, iv) => chacha20poly1305(KEY, iv).encrypt(data), 2],
      ['libsodium.js', (data, iv) => sodium.crypto_aead_chacha20poly1305_ietf_encrypt(data, null, null, iv, KEY), 1.25],
    ],
  },
  xsalsa: {
    name: 'XSalsa20-Poly1305',
    spec: 'xsalsa20-poly1305',
    peers: [
      ['noble', (data, iv) => xsalsa20poly1305(KEY, iv).encrypt(data), 2],
      ['libsodium.js', (data, iv) => sodium.crypto_secretbox_easy(data, iv, KEY), 1.1],
    ],
  },
  xchacha: {
    name: 'XChaCha20-Poly1305',
    spec: 'xchacha20-poly1305',
    peers: [['noble', (data, iv) => xchacha20poly1305(KEY, iv).encrypt(data), provider ? 5 : 2]],
  },
  ctr: {
    name: 'AES-256-CTR',
    spec: 'aes-256-ctr',
    provider,
    peers: [['noble', (data, iv) => ctr(KEY, iv).encrypt(data), 1.8]],
  },
  gcm: {
    name: 'AES-256-GCM',
    spec: 'aes-256-gcm',
    provider,
    peers: [['noble', (data, iv) => gcm(KEY, iv).encrypt(data), 1.5]],
  },
  cbc: {
    name: 'AES-256-CBC',
    spec: 'aes-256-cbc',
    provider,
    peers: [['noble', (data, iv) => cbc(KEY, iv).encrypt(data)]],
  },
});

/** A row for each peer. `where` names the runtime. */
export async function measure({ name, spec, provider, peers, unlike }: Contest, where: string): Promise<Row[]> {
  await sodium.ready;
  const cipher = createLoom().cipher(spec, KEY, { provider });
  const [iv, data] = [filled(cipher.description.ivSize), filled(MIB)];
  const calls: Record<string, () => Uint8Array> = { ours: () => cipher.encrypt(data, { iv }) };
  const expected = calls.ours();
  for (const [peer, encrypt] of peers) {
    calls[peer] = () => encrypt(data, iv);
    const theirs = calls[peer]();
    if (peer !== unlike && expected.some((byte, at) => byte !== theirs[at])) {
      throw new Error(`${peer} gives other bytes for ${name}`);
    }
  }
  const times = race(calls, { turns: 7, turnMilliseconds: 100 });
  return peers.map(([peer, , ratio]) => ({
    name: `${name}, ${where}, on \`${cipher.provider}\``,
    unit: 'MB/s',
    ours: megabytesPerSecond(MIB, times.ours),
    peer: { name: peer, value: megabytesPerSecond(MIB, times[peer]) },
    target: ratio ? { ratio } : undefined,
  }));
}
