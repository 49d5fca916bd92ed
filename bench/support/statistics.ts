export const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1];

function meanAndError(values: readonly number[]): [mean: number, squaredError: number] {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const variance = values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1);
  return [mean, variance / values.length];
}

/** Welch's t: the difference of two means, in units of its standard error. */
export function welch(first: readonly number[], second: readonly number[]): number {
  const [firstMean, firstError] = meanAndError(first);
  const [secondMean, secondError] = meanAndError(second);
  return firstMean === secondMean ? 0 : (firstMean - secondMean) / Math.sqrt(firstError + secondError);
}
