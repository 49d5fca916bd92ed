export const HIGH_CONFIDENCE = 0.9;

export const percent = (confidence: number): string =>
  confidence < 0.01 ? 'under 1%' : `${Math.floor(100 * confidence)}%`;
