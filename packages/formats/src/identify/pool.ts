// One short message leaves many recipes possible. Other messages of the same recipe tell them apart.
import { toHex } from '@cipherloom/core/bytes';
import { hash, yieldIfDue } from '@cipherloom/digest';
import { findFormat } from '../calls/options.ts';
import { type Prepared, prepareWith } from '../calls/prepare.ts';
import { optionsFor } from './attempt.ts';
import { weigh } from './evidence.ts';
import { CLOSE_LOOK } from './excerpt.ts';
import { fileTypeOf } from './file-types.ts';
import { type Finding, strongest } from './finding.ts';
import type { Known } from './options.ts';
import { checkSignal } from './progress.ts';
import { unlessRefused } from './sample.ts';

const MOST_LEADS = 400;
/** Of a message that the recipe does not open. A column may hold a few damaged values. */
const FAILURE_BITS = -8;
/** A recipe that is this far behind is not followed further. */
const HOPELESS = -24;

/** What passing the padding check is worth. */
function paddingBits({ padding, description }: Finding, plaintext: Uint8Array): number {
  if (!padding?.length || padding.name === 'iso10126') return 0;
  const { blockSize } = description;
  const length = blockSize - (plaintext.length % blockSize);
  const mayBeAbsent = padding.name === 'zero' || padding.name === 'space' || padding.name === 'zero-always';
  return (mayBeAbsent && length === blockSize ? 0 : 8 * length) - Math.log2(blockSize);
}

function aboutOthers(opened: number, total: number): string {
  if (total === 1) return opened ? 'It also decrypts the other message.' : 'It does not decrypt the other message.';
  if (opened === 0) return `It decrypts none of the ${total} other messages.`;
  return `It also decrypts ${opened === total ? 'all' : opened} of the ${total} other messages.`;
}

async function weighOthers(finding: Finding, prepared: Prepared, known: Known): Promise<Finding | undefined> {
  // Under a fixed keystream, equal plaintexts are no new evidence.
  const seen = new Set<string>();
  let bits = 0;
  let opened = 0;
  for (const other of known.others) {
    await yieldIfDue();
    checkSignal(known.signal);
    const plaintext = await prepared.decrypt(other).catch(unlessRefused);
    const start = plaintext?.subarray(0, CLOSE_LOOK);
    if (plaintext && start) {
      opened++;
      const name = toHex(start);
      if (seen.has(name) || finding.outcome.endsWith(` ${name}`)) continue;
      seen.add(name);
      const { whole } = weigh(start, finding.description.blockSize, fileTypeOf(start));
      bits += finding.description.authenticated ? 64 : whole + paddingBits(finding, plaintext);
    } else {
      bits += FAILURE_BITS;
    }
    if (bits < HOPELESS) return undefined;
  }
  // Messages that share a wrong IV are all garbled alike, so they vouch for the key and not for the IV.
  return {
    ...finding,
    right: finding.right + bits,
    wrongIv: finding.wrongIv + bits,
    wrongMode: finding.wrongMode + Math.min(bits, 0),
    notes: [...finding.notes, aboutOthers(opened, known.others.length)],
    outcome: `${finding.outcome} ${toHex(hash('sha256', [...seen].join()))}`,
  };
}

export async function poolEvidence(findings: readonly Finding[], known: Known): Promise<Finding[]> {
  const score = (finding: Finding) => strongest(finding) - finding.cost;
  const pooled: Finding[] = [];
  for (const finding of findings.toSorted((a, b) => score(b) - score(a)).slice(0, MOST_LEADS)) {
    const format = findFormat(known.formats, finding.settings.format);
    const prepared = prepareWith([format], optionsFor(format, finding.settings, known));
    try {
      pooled.push((await weighOthers(finding, prepared, known)) ?? finding);
    } finally {
      prepared.destroy();
    }
  }
  return pooled;
}
