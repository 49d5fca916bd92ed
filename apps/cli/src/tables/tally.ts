import type { Tally } from 'cipherloom/migrate/node';
import { counted } from '../terminal.ts';

export const describeTally = ({ changed, empty, done, failed }: Tally, verb: string, past: string): string =>
  [
    `${verb} ${counted(changed, 'value')}`,
    done > 0 && `${done.toLocaleString('en-US')} already ${past}`,
    empty > 0 && `${empty.toLocaleString('en-US')} empty`,
    failed > 0 && `${failed.toLocaleString('en-US')} failed`,
  ]
    .filter(Boolean)
    .join(', ');
