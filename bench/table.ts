import { meetsTarget, type Row, ratioOf } from './suite.ts';

const figure = (value: number): string => Number(value.toPrecision(3)).toLocaleString('en-US');

function targetOf(row: Row): string {
  if (!row.target) return '';
  const { ratio, atLeast, atMost } = row.target;
  const bounds = [
    ratio && `≥ ${ratio}x`,
    atLeast && `≥ ${figure(atLeast)}`,
    atMost !== undefined && `≤ ${figure(atMost)}`,
  ];
  return `${bounds.filter(Boolean).join(', ')} ${meetsTarget(row) ? 'met' : 'MISSED'}`;
}

export const TABLE_HEAD = '| case | cipherloom | peer | ratio |\n| --- | --: | --- | --: |';

export function tableRow(row: Row): string {
  const peer = row.peer ? `${row.peer.name} ${figure(row.peer.value)}` : '';
  const ratio = row.peer ? `${ratioOf(row)?.toFixed(2)}x` : '';
  return `| ${row.name} | ${figure(row.ours)} ${row.unit} | ${peer} | ${ratio} |`;
}

/** For the terminal. Targets concern those who work on the project, so the page leaves them out. */
export const rowWithTarget = (row: Row): string => `${tableRow(row)} ${targetOf(row)}`.trimEnd();
