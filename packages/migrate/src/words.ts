export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;

export const quoted = (names: readonly string[]): string => names.map((name) => JSON.stringify(name)).join(', ');
