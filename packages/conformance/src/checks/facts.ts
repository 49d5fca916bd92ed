// The registry takes a cipher's facts from whichever provider comes first, so every provider must state the same.
import type { Algorithm, Provider } from '@cipherloom/core';
import { normalizeName } from '@cipherloom/core/bytes';

function disagreement(ours: Algorithm, theirs: Algorithm): keyof Algorithm | undefined {
  const differing = (['name', 'blockSize', 'defaultRounds', 'ivSize'] as const).find(
    (key) => (ours[key] ?? 0) !== (theirs[key] ?? 0),
  );
  if (differing) return differing;
  // Silence about a weak cipher would let it past the safe policy.
  if (theirs.strength && theirs.strength !== (ours.strength ?? 'strong')) return 'strength';
  return theirs.keySize && (ours.keySize ?? Math.max(...ours.keySizes)) > theirs.keySize ? 'keySize' : undefined;
}

export function checkFacts(definition: Algorithm, peers: readonly Provider[]): void {
  const { name, keySizes, keySize } = definition;
  if (!keySizes.every((size, index) => Number.isInteger(size) && size > (keySizes[index - 1] ?? 0))) {
    throw new Error('keySizes must be whole numbers of bytes in ascending order');
  }
  if (keySize !== undefined && keySize > Math.max(...keySizes)) throw new Error('keySize is beyond keySizes');
  for (const peer of peers) {
    for (const theirs of [peer.blocks, peer.ciphers, peer.asyncCiphers].flatMap((list): Algorithm[] => [
      ...(list ?? []),
    ])) {
      const fact = normalizeName(theirs.name) === normalizeName(name) && disagreement(definition, theirs);
      if (fact) throw new Error(`${fact} is ${definition[fact]}, but ${peer.name} says ${theirs[fact]}`);
    }
  }
}
