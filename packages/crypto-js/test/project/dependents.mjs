// Prints what three published packages compute and write, and what they make of the data that another run wrote.
import { createRequire } from 'node:module';
import { MerkleTree } from 'merkletreejs';
import { encryptTransform } from 'redux-persist-transform-encrypt';
import simple from 'simple-crypto-js';

const STATE = { customer: 1042, name: 'Zoë 😀' };
const persisted = encryptTransform({ secretKey: 'correct horse' });
const box = new simple.SimpleCrypto('correct horse');
const stored = process.argv[2] && JSON.parse(process.argv[2]);

const require = createRequire(import.meta.url);
const libraryOf = (name) => createRequire(require.resolve(name))('crypto-js/package.json').name;

console.log(
  JSON.stringify({
    libraries: ['merkletreejs', 'redux-persist-transform-encrypt', 'simple-crypto-js'].map(libraryOf),
    root: new MerkleTree(['a', 'b', 'c', 'd', 'e'], undefined, { hashLeaves: true }).getHexRoot(),
    written: [persisted.in(STATE, 'key'), box.encrypt(STATE)],
    opened: stored && [persisted.out(stored[0], 'key'), box.decrypt(stored[1])],
  }),
);
