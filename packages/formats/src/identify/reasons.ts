// Puts findings into words, without quoting the plaintext.
import { type Finding, type GivenValue, keepsPadding, type Stories } from './finding.ts';

type Verdict = keyof Stories;

interface Standing {
  readonly tried: number;
  readonly confidence: number;
  /** Whether it is the only result. */
  readonly alone: boolean;
}

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;

const listed = (names: Iterable<string>): string => new Intl.ListFormat('en-GB').format(new Set(names));

/** In CBC and CFB, dropping the first block of any message leaves one whose IV comes first. On one block, CTR and OFB are CFB. */
export const mayLackStart = ({
  ivOrigin,
  description: { mode, blockSize },
  knownStart,
  plaintextLength,
}: Finding): boolean =>
  ivOrigin === 'cut' &&
  !knownStart &&
  (/^(CBC|CFB)/.test(mode) || (/^(CTR|OFB)/.test(mode) && plaintextLength <= blockSize));

export const aboutIgnored = (ignored: readonly GivenValue[]): string =>
  `This recipe does not use the ${listed(ignored)} that you gave, so check the result.`;

function aboutContent({ looks, description: { blockSize }, plaintextLength }: Finding, verdict: Verdict): string {
  if (verdict === 'wrongIv' && plaintextLength <= blockSize) {
    return 'The key seems right, but not the IV: an IV that is text would explain this short result better. Give the iv.';
  }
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

function aboutChecks({ description, padding, leftover }: Finding): string | false {
  if (description.authenticated) return 'The authentication tag is valid.';
  if (padding?.length) return `It ends in valid ${padding.name} padding of ${counted(padding.length, 'byte')}.`;
  if (leftover?.isRemoved) return false;
  if (description.mode === 'GCM') return 'The tag was not checked, as that takes reading the whole file.';
  if (padding || (description.padding ?? 'none') === 'none') return 'There is no tag or padding to confirm it.';
  return `The padding is a guess: in ${description.mode}, checking it takes reading the whole file.`;
}

function aboutEnd(best: Finding): string | false {
  const { leftover, hasNoisyEnd = false } = best;
  if (!leftover)
    return hasNoisyEnd && 'Its last few bytes look like noise: a short MAC or a checksum may follow the ciphertext.';
  const padding = `${counted(leftover.length, 'byte')} of ${leftover.name} padding`;
  if (leftover.isRemoved) return `The program seems to have added ${padding} itself, which the recipe takes off.`;
  return keepsPadding(best) && `The result ends in what looks like ${padding}, which this recipe leaves on.`;
}

function aboutIv(best: Finding, group: readonly Finding[]): string | false {
  const { blockSize } = best.description;
  if (!group.every(mayLackStart))
    return best.ivOrigin === 'guessed' && 'The IV was not given: this one is a common choice.';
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

function aboutDoubt(
  { plaintextLength, description, right, wrongIv }: Finding,
  { confidence, alone }: Standing,
): (string | false)[] {
  if (confidence >= 0.9) return [];
  return [
    right > wrongIv &&
      right < wrongIv + 4 &&
      'Another IV could give a first block that looks as right, so check the start.',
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
    verdict !== 'wrongMode' && aboutEnd(best),
    verdict === 'right' && (best.recipeDoubt ?? group.find(({ doubt }) => doubt)?.doubt ?? false),
    verdict === 'right' && aboutIv(best, group),
    ...best.notes,
    ...aboutEquals(group),
    ...aboutDoubt(best, standing),
    `The search tried ${counted(standing.tried, 'recipe')}.`,
  ].filter((reason) => reason !== false);
}
