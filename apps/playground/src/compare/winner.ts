import type { Comparison, ProviderOutcome } from 'cipherloom/conformance';
import { textPanel } from '../panels.ts';

/** The time to encrypt a message and decrypt it again. */
const roundTripTime = ({ speed }: ProviderOutcome): number =>
  speed ? 1 / speed.encrypt + 1 / speed.decrypt : Number.POSITIVE_INFINITY;

/** The config that selects the fastest backend. There is none when the backends disagree, or only one ran. */
export function winnerPanels({ agree, providers, description }: Comparison): HTMLElement[] {
  if (!agree || providers.length < 2) return [];
  const [{ provider, serves, technique }] = providers.toSorted((a, b) => roundTripTime(a) - roundTripTime(b));
  const note = [
    `${provider} was the fastest in this browser. Pass this to createLoom in a web page: it applies to ${description.cipher} in every mode that ${provider} serves.`,
    serves === 'async' ? `${provider} serves only encryptAsync and decryptAsync.` : '',
    technique === 'tables'
      ? `${provider} looks up tables by secret values, which can leak the key through timing.`
      : '',
    'For Node, measure there with "cipherloom compare".',
  ];
  return [
    textPanel('Config', `{ "prefer": { "${description.cipher}": "${provider}" } }`, note.filter(Boolean).join(' ')),
  ];
}
