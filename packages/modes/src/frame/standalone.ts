import { type BlockCipher, CipherloomError, type FullCipher, type Mode, type ModeOptions } from '@cipherloom/core';
import { checkKeys } from '@cipherloom/core/bytes';

/** A mode over keyed blocks, without a registry and so without a policy. The blocks stay the caller's to destroy. */
export function standalone(mode: Mode, blocks: readonly BlockCipher[], options: ModeOptions = {}): FullCipher {
  if (blocks.some((block) => !block?.encryptBlocks || block.blockSize !== blocks[0].blockSize)) {
    const wanted = blocks.length > 1 ? 'two BlockCiphers of one block size' : 'a BlockCipher';
    throw new CipherloomError('INVALID_INPUT', `${mode.name} takes ${wanted}, as blockCipher() returns`);
  }
  checkKeys(options, ['padding', 'tagLength', 'counter'], 'the mode options');
  const [{ name, blockSize, keySize, keySizes, strength, provider }] = blocks;
  const description = {
    name: `${name}-${mode.name}`,
    cipher: name,
    mode: mode.name,
    blockSize,
    keySize: keySize * blocks.length,
    keySizes: keySizes.map((size) => size * blocks.length),
    strength,
    ...mode.configure(options, { name, blockSize }),
  };
  const engine = (mode as Required<Mode>).compose(blocks, description);
  // Only this package's modes come here, and they all create through `createCipher`.
  return mode.create({ provider, engine: () => engine, destroy: () => engine.destroy?.() }, description) as FullCipher;
}
