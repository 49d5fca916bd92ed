import type { Row, Suite } from '../suite.ts';
import { LEGACY_OPENSSL, runWorker } from '../support/worker.ts';

/** Every cipher with a choice of provider, but for AES and the ChaCha and Salsa families, which follow their order. */
const ALWAYS = ['ARIA', 'Camellia', 'DES_EDE', 'Rijndael-256', 'Serpent', 'SM4', 'Twofish', 'XTEA', 'Blowfish', 'DES'];
const IN_LEGACY_OPENSSL = ['Blowfish', 'CAST5', 'DES', 'IDEA', 'RC2', 'RC4', 'SEED'];

export const suite: Suite = {
  title: 'The default choice against the best provider',
  method:
    'For each cipher, the default registry races every provider in CBC both ways, CTR and GCM, on messages of ' +
    '32 bytes to 64 KiB under one key. The three worst cases are timed again at length, and the worst of those is ' +
    `shown. Rows marked "legacy" run under \`node ${LEGACY_OPENSSL}\`. AES always stays on OpenSSL.`,
  run(report) {
    for (const row of runWorker<Row[]>('routing-worker.ts', ALWAYS)) report(row);
    for (const row of runWorker<Row[]>('routing-worker.ts', IN_LEGACY_OPENSSL, [LEGACY_OPENSSL])) {
      report({ ...row, name: `${row.name}, legacy` });
    }
  },
};
