/** One measurement beside its peer from the same run. */
export interface Row {
  readonly name: string;
  readonly unit: 'MB/s' | 'ops/s' | 'rows/s' | 'ms' | 'MB' | '%' | 't';
  readonly ours: number;
  readonly peer?: { readonly name: string; readonly value: number };
  /** `ratio` is ours over the peer's; the other two bound our own figure. */
  readonly target?: { readonly ratio?: number; readonly atLeast?: number; readonly atMost?: number };
}

export interface Suite {
  readonly title: string;
  /** How the figures are taken, in a sentence or two. */
  readonly method: string;
  /** Says through `skip` which peers are not installed. */
  run(report: (row: Row) => void, skip: (reason: string) => void): void | Promise<void>;
}

export const MIB = 1 << 20;

export const megabytesPerSecond = (bytes: number, nanoseconds: number): number => (bytes * 1000) / nanoseconds;

export const perSecond = (nanoseconds: number): number => 1e9 / nanoseconds;

export const ratioOf = ({ ours, peer }: Row): number | undefined => peer && ours / peer.value;

export function meetsTarget(row: Row): boolean {
  const { ratio = 0, atLeast = 0, atMost = Number.POSITIVE_INFINITY } = row.target ?? {};
  return (ratioOf(row) ?? ratio) >= ratio && row.ours >= atLeast && row.ours <= atMost;
}
