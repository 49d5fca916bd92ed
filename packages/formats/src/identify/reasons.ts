// Puts findings into words, without quoting the plaintext.
import type { Finding } from './trial.ts';

export type Verdict = 'right' | 'wrongIv' | 'wrongMode';

interface Standing {
  readonly tried: number;
  readonly confidence: number;
  /** Whether it is the only result. */
  readonly alone: boolean;
}

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;

const listed = (names: Iterable<string>): string => new Intl.ListFormat('en-GB').format(new Set(names));

/** In CBC and CFB, dropping the first block of any message leaves one whose IV comes first. */
export const mayLackStart = ({ settings, description, knownStart }: Finding): boolean =>
  settings.ivFirst === true && settings.format !== 'jasypt' && !knownStart && /^(CBC|CFB)/.test(description.mode);

function aboutContent({ looks, description: { blockSize } }: Finding, verdict: Verdict): string {
  if (verdict === 'wrongIv') {
    return (
      `The key seems right, but not the IV: the first ${blockSize} bytes look garbled and the rest ` +
      `${looks ? `looks like ${looks}` : 'ends in valid padding'}. Give the iv.`
    );
  }
  if (verdict === 'wrongMode') {
    return 'The key seems right, but the result turns to noise: the mode differs, or a MAC follows the ciphertext.';
  }
  return looks ? `The result looks like ${looks}.` : 'The result looks like neither text nor a known type of file.';
}

function aboutChecks({ description, padding }: Finding): string {
  if (description.authenticated) return 'The authentication tag is valid.';
  if (padding?.length) return `It ends in valid ${padding.name} padding of ${counted(padding.length, 'byte')}.`;
  if (padding || (description.padding ?? 'none') === 'none') return 'There is no tag or padding to confirm it.';
  return `The padding is a guess: in ${description.mode}, checking it takes reading the whole file.`;
}

function aboutIv(best: Finding, group: readonly Finding[]): string | false {
  const { blockSize } = best.description;
  if (!group.every(mayLackStart)) return best.guessedIv && 'The IV was not given: this one is a common choice.';
  return (
    `The first ${blockSize} bytes are taken as the IV. If the result lacks its first ${blockSize} bytes, ` +
    'the IV was kept elsewhere: give it, and identify again.'
  );
}

function aboutEquals([best, ...others]: readonly Finding[]): (string | false)[] {
  const formats = others.map(({ settings }) => String(settings.format)).filter((name) => name !== best.settings.format);
  const modes = [best, ...others].map(({ description }) => description.mode);
  return [
    formats.length > 0 && `The same bytes also open as ${listed(formats)}, with the same result.`,
    new Set(modes).size > 1 &&
      `${listed(modes)} give the same result on a message this short: identify a longer one before you reuse the recipe.`,
  ];
}

function aboutDoubt({ plaintextLength, description }: Finding, { confidence, alone }: Standing): (string | false)[] {
  if (confidence >= 0.9) return [];
  return [
    plaintextLength <= 16 && `With only ${counted(plaintextLength, 'byte')} of plaintext, this could be chance.`,
    !alone &&
      /^(CFB|OFB|CTR)$/.test(description.mode) &&
      'CFB, OFB and CTR share their first block, so check the rest of the result.',
  ];
}

/** `group` holds the recipes that give one plaintext, likeliest first. */
export function explain(group: readonly Finding[], verdict: Verdict, standing: Standing): string[] {
  const [best] = group;
  return [
    aboutContent(best, verdict),
    verdict !== 'wrongMode' && aboutChecks(best),
    verdict === 'right' && aboutIv(best, group),
    ...aboutEquals(group),
    ...aboutDoubt(best, standing),
    `${counted(standing.tried, 'recipe')} had to be tried, which the confidence allows for.`,
  ].filter((reason) => reason !== false);
}
