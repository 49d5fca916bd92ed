import { fail } from '../errors.ts';

/** Whether more text could still make this valid JSON. */
function canContinue(prefix: string): boolean {
  try {
    JSON.parse(prefix);
    return true;
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = / at position (\d+)( \(line \d+ column \d+\))?$/.exec(message)?.[1];
    return message === 'Unexpected end of JSON input' || Number(position) >= prefix.length;
  }
}

/** V8 often gives no position, so this searches for the longest prefix that it does not object to. */
function placeOfFault(text: string): string {
  let [good, bad] = [0, text.length + 1];
  while (bad - good > 1) {
    const middle = (good + bad) >> 1;
    if (canContinue(text.slice(0, middle))) good = middle;
    else bad = middle;
  }
  if (good === text.length) return text.trim() ? 'it ends too soon' : 'it is empty';
  const lines = text.slice(0, good).split(/\r\n?|\n/);
  return `see line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
}

/** Never passes on V8's message, which quotes the text: the file named by mistake may be a key. */
export function parseJson(text: string, what: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return fail('INVALID_CONFIG', `${what} is not valid JSON: ${placeOfFault(text)}`);
  }
}
