// What the MACs over a block cipher share. Each runs on unpadded CBC, so a provider's own CBC does the bulk of the work.
import {
  type BlockCipher,
  type Cipher,
  type CipherDescription,
  CipherloomError,
  type Mac,
  type MacEngine,
  type MacScheme,
  type MacSpec,
  type Padding,
  type Policy,
  refuseUnderStrict,
  requireLegacy,
} from '@cipherloom/core';
import { checkKeys, concatBytes } from '@cipherloom/core/bytes';
import { cbc } from '../chained/cbc.ts';
import { chooseTagLength, requireBlocks, shown, sizesBetween } from '../frame/options.ts';
import { roundUp, SLAB_BYTES } from '../frame/xor.ts';
import { checkKeySize, createMac } from './frame.ts';

export type MacOptions = Pick<MacSpec, 'tagLength' | 'padding'>;

/** How a message ends, which is all that these MACs differ in. */
export interface Ending {
  /** The full tag. `state` has absorbed all but `tail`, which is 1 byte to a block long, or empty for an empty message. */
  finish(state: Uint8Array, tail: Uint8Array): Uint8Array;
  destroy?(): void;
}

export interface BlockMac extends Pick<MacScheme, 'name' | 'aliases'> {
  /** 2 where the key is two block cipher keys in a row. */
  readonly keyCount?: number;
  readonly defaultCipher?: string;
  /** Default: any. */
  readonly blockSizes?: readonly number[];
  /** The paddings to choose from, the default first. */
  readonly paddings?: readonly Padding[];
  /** Why new data should not use it, whatever the cipher. */
  readonly weakness?: string;
  /** `ciphers` holds unpadded CBC under each key. */
  ending(ciphers: readonly Cipher[], padding?: Padding): Ending;
}

const INSTEAD = 'aes-cmac with its whole tag';

/** Chains whole blocks into `state`, in place. */
export function absorb(cipher: Cipher, state: Uint8Array, blocks: Uint8Array): Uint8Array {
  const slabBytes = roundUp(SLAB_BYTES, state.length);
  for (let at = 0; at < blocks.length; at += slabBytes) {
    const chained = cipher.encrypt(blocks.subarray(at, at + slabBytes), { iv: state });
    state.set(chained.subarray(-state.length));
    chained.fill(0);
  }
  return state;
}

function engineOf(algorithm: BlockMac, ciphers: readonly Cipher[], padding?: Padding): MacEngine {
  const { blockSize } = ciphers[0].description;
  const ending = algorithm.ending(ciphers, padding);
  return {
    start() {
      const state = new Uint8Array(blockSize);
      let tail = new Uint8Array();
      return {
        update(chunk) {
          const data = tail.length > 0 ? concatBytes([tail, chunk]) : chunk;
          const absorbed = data.length - (data.length % blockSize || blockSize);
          absorb(ciphers[0], state, data.subarray(0, absorbed));
          tail = new Uint8Array(data.subarray(absorbed));
        },
        final: () => ending.finish(state, tail),
      };
    },
    destroy() {
      ending.destroy?.();
      for (const cipher of ciphers) cipher.destroy();
    },
  };
}

/** Checks the options and the block size, and fills in defaults. */
function configure(algorithm: BlockMac, cipher: Pick<BlockCipher, 'name' | 'blockSize'>, options: MacOptions) {
  const { name, blockSizes, paddings = [] } = algorithm;
  requireBlocks(name, cipher, blockSizes);
  const { padding = paddings[0] } = options;
  if (padding !== undefined && !paddings.includes(padding)) {
    const wanted = paddings.length > 0 ? `the padding ${paddings.map(shown).join(' or ')}` : 'no padding';
    throw new CipherloomError('INVALID_CONFIG', `${name} takes ${wanted}, got ${shown(padding)}`);
  }
  const tagLength = chooseTagLength(name, options, sizesBetween(4, cipher.blockSize));
  return { name: `${cipher.name}-${name}`, padding, tagLength };
}

function checkPolicy(policy: Policy, algorithm: BlockMac, description: CipherDescription, tagLength: number): void {
  const { cipher, strength, blockSize, keySize } = description;
  const refuse = (why: string): void => requireLegacy(policy, why, INSTEAD);
  if (strength === 'broken' || strength === 'weak') refuse(`${cipher} is ${strength}`);
  if (blockSize < 16) refuse(`the ${blockSize}-byte blocks of ${cipher} collide too soon`);
  if (keySize < 16) refuse(`a ${keySize}-byte key can be guessed`);
  if (algorithm.weakness) refuse(algorithm.weakness);
  if (tagLength < 8) refuse(`a ${tagLength}-byte tag can be guessed`);
  if (tagLength < 16) refuseUnderStrict(policy, `a ${tagLength}-byte tag is not at full strength`, INSTEAD);
  if (strength === 'unrated') refuseUnderStrict(policy, `no provider rates ${cipher}`, INSTEAD);
}

export function blockMacScheme(algorithm: BlockMac): MacScheme {
  const { name, aliases, keyCount = 1, defaultCipher } = algorithm;
  return {
    name,
    aliases,
    create({ cipher = defaultCipher, keySize, ...options }, key, backend) {
      if (cipher === undefined) {
        throw new CipherloomError('INVALID_CONFIG', `${name} needs a block cipher, as in aes-${name.toLowerCase()}`);
      }
      const info = backend.info(cipher);
      const { padding, ...settings } = configure(algorithm, info, options);
      const keySizes = (keySize === undefined ? info.keySizes : [keySize]).map((size) => keyCount * size);
      checkKeySize(settings.name, keySizes, key);
      const size = key.length / keyCount;
      const ciphers = Array.from({ length: keyCount }, (_, index) =>
        backend.cipher({ cipher, mode: 'CBC', padding: 'none' }, key.subarray(index * size, (index + 1) * size)),
      );
      const [{ provider, description }] = ciphers;
      const checkCompute = (): void => checkPolicy(backend.policy, algorithm, description, settings.tagLength);
      return createMac({ ...settings, provider, engine: engineOf(algorithm, ciphers, padding), checkCompute });
    },
  };
}

/** A MAC over keyed blocks, without a registry and so without a policy. The blocks stay the caller's to destroy. */
export function standaloneMac(algorithm: BlockMac, blocks: readonly BlockCipher[], options: MacOptions = {}): Mac {
  if (blocks.some((block) => !block?.encryptBlocks || block.blockSize !== blocks[0].blockSize)) {
    const wanted = blocks.length > 1 ? 'two BlockCiphers of one block size' : 'a BlockCipher';
    throw new CipherloomError('INVALID_INPUT', `${algorithm.name} takes ${wanted}, as blockCipher() returns`);
  }
  checkKeys(options, ['tagLength', 'padding'], 'the MAC options');
  const { padding, ...settings } = configure(algorithm, blocks[0], options);
  const ciphers = blocks.map((block) => cbc(block, { padding: 'none' }));
  return createMac({ ...settings, provider: blocks[0].provider, engine: engineOf(algorithm, ciphers, padding) });
}
