import type { Technique } from 'cipherloom/core';
import { paint } from '../terminal.ts';

export const TECHNIQUE_LEGEND = 'tables: looks up tables by a secret index, which can leak the key through timing.';

export function showTechnique(technique: Technique | undefined): string {
  if (!technique) return paint('dim', 'not stated');
  return technique === 'tables' ? paint('yellow', technique) : paint('green', technique);
}
