// A worker of the suite `preload`, run with OpenSSL's legacy provider.
import crypto from 'node:crypto';
import { race } from '@cipherloom/conformance';
import { perSecond, type Row } from '../suite.ts';
import { workerInput } from './worker.ts';

type Create = (name: string, key: Buffer, iv: Buffer) => crypto.Cipher;

// Here Node has every cipher, and the drop-in would leave them all to it. So it meets a Node that refuses, as usual.
const inNode: Create = crypto.createCipheriv;
crypto.createCipheriv = () => {
  throw Object.assign(new Error('unsupported'), { code: 'ERR_OSSL_EVP_UNSUPPORTED' });
};
const inDropIn: Create = (await import('cipherloom/node-crypto')).createCipheriv;

const message = crypto.randomBytes(64);

function compare(name: string): Row {
  const { keyLength, ivLength = 0 } = crypto.getCipherInfo(name) as crypto.CipherInfo;
  const [firstKey, iv] = [crypto.randomBytes(keyLength), crypto.randomBytes(ivLength)];
  function encrypting(create: Create): () => Buffer[] {
    const key = Buffer.from(firstKey);
    return () => {
      key.writeUInt16BE((key.readUInt16BE() + 2) % 65_536);
      const cipher = create(name, key, iv);
      return [cipher.update(message), cipher.final()];
    };
  }
  const [ours, theirs] = [inDropIn, inNode].map(encrypting);
  if (!Buffer.concat(ours()).equals(Buffer.concat(theirs()))) throw new Error(`Node gives other bytes for ${name}`);
  const times = race({ ours, theirs }, { turns: 11, turnMilliseconds: 60 });
  return {
    name: `${name}, 64 bytes`,
    unit: 'ops/s',
    ours: perSecond(times.ours),
    peer: { name: "Node's legacy provider", value: perSecond(times.theirs) },
    target: { ratio: 0.5 },
  };
}

console.log(JSON.stringify(workerInput<string[]>().map(compare)));
