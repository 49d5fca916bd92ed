export interface Fault {
  /** Such as `known answers` or `in-place use`. */
  readonly check: string;
  readonly message: string;
}

/** What became of one entry of `blocks`, `ciphers`, `asyncCiphers` or `macs`. */
export interface CipherResult {
  /** Such as `AES` for a block cipher, or `AES-GCM` for a whole one. */
  readonly name: string;
  readonly kind: 'block' | 'whole' | 'async' | 'mac';
  /**
   * `unverified`: no fault showed, but nothing independent says that its bytes are right.
   * `unavailable`: the provider says that it cannot run here.
   */
  readonly status: 'passed' | 'failed' | 'unverified' | 'unavailable';
  /** What its bytes were held to: `known answers`, `composed mode` and the names of peers. */
  readonly heldTo: readonly string[];
  /** The first fault that each check found. */
  readonly faults: readonly Fault[];
  /** What could not be checked, and why. */
  readonly unchecked: readonly string[];
}

export interface Report {
  readonly provider: string;
  /** At least one cipher passed, and none failed or is unverified. */
  readonly ok: boolean;
  readonly ciphers: readonly CipherResult[];
}

const blocksSuccess = ({ status }: CipherResult): boolean => status === 'failed' || status === 'unverified';

export const reportOf = (provider: string, ciphers: readonly CipherResult[]): Report => ({
  provider,
  ok: ciphers.some(({ status }) => status === 'passed') && !ciphers.some(blocksSuccess),
  ciphers,
});

/** Why a report is not ok, a line for each reason. */
export function problemsOf({ ciphers }: Report): string[] {
  const problems = ciphers.filter(blocksSuccess).flatMap(({ name, faults, unchecked }) => {
    const reasons = faults.length > 0 ? faults.map(({ check, message }) => `${check}: ${message}`) : unchecked;
    return reasons.map((reason) => `${name}: ${reason}`);
  });
  return problems.length > 0 ? problems : ['It has no cipher that runs here, so nothing was checked'];
}
