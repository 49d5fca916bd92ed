import { assertConforms } from '@cipherloom/conformance';
import { noble } from '@cipherloom/provider-noble';
import { it } from 'vitest';
import { tweetnacl } from '../src/index.ts';

it('conforms', () => assertConforms(tweetnacl, { peers: [noble] }));
