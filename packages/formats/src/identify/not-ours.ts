// Input that no search could open.
import { describeForeign } from '../encoding/foreign.ts';
import { invalidInput } from '../encoding/text.ts';
import type { Input } from './input.ts';

export function refuseForeign({ start, opening }: Input): void {
  const what = describeForeign(start) ?? describeForeign(opening);
  if (what) throw invalidInput(`This is in none of the formats that identify opens: the input ${what}`);
}
