import { createPrivateKey, createPublicKey, privateDecrypt, sign, verify } from 'node:crypto';
import { race } from '@cipherloom/conformance';
import { RsaKey } from '@cipherloom/pubkey';
import forge from 'node-forge';
import { seededBytes } from '../../test/support/bytes.ts';
import { perSecond, type Row, type Suite } from '../suite.ts';

const toBinary = (bytes: Uint8Array): string => Buffer.from(bytes).toString('latin1');

function measure(name: string, ours: () => unknown, peerName: string, peer: () => unknown): Row {
  const times = race({ ours, peer });
  return { name, unit: 'ops/s', ours: perSecond(times.ours), peer: { name: peerName, value: perSecond(times.peer) } };
}

export const suite: Suite = {
  title: 'RSA',
  method:
    'One 2048-bit key, loaded beforehand by each library, and a 64-byte message. Signatures are PKCS#1 v1.5 and decryption is OAEP, both with SHA-256.',
  run(report) {
    const key = RsaKey.generate({ bits: 2048 });
    const privateKey = createPrivateKey(key.export('pkcs8'));
    const publicKey = createPublicKey(privateKey);
    const forgeKey = forge.pki.privateKeyFromPem(key.export('pkcs8'));
    const message = seededBytes(64);
    const signature = key.sign(message);
    const ciphertext = key.encrypt(message);

    const ourSign = () => key.sign(message);
    const nodeSign = () => sign('sha256', message, privateKey);
    const forgeSign = () => forgeKey.sign(forge.md.sha256.create().update(toBinary(message)));
    if (!nodeSign().equals(signature) || forgeSign() !== toBinary(signature)) throw new Error('The signatures differ');

    report({ ...measure('RSA-2048 sign', ourSign, 'node:crypto', nodeSign), target: { ratio: 0.9 } });
    report(measure('RSA-2048 sign', ourSign, 'node-forge', forgeSign));
    const nodeVerify = () => verify('sha256', message, publicKey, signature);
    report(measure('RSA-2048 verify', () => key.verify(message, signature), 'node:crypto', nodeVerify));
    const nodeDecrypt = () => privateDecrypt({ key: privateKey, oaepHash: 'sha256' }, ciphertext);
    report(measure('RSA-2048 decrypt', () => key.decrypt(ciphertext), 'node:crypto', nodeDecrypt));
  },
};
