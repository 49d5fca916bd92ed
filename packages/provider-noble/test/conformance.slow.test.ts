import { assertConforms } from '@cipherloom/conformance';
import { js } from '@cipherloom/provider-js';
import { node } from '@cipherloom/provider-node';
import { tweetnacl } from '@cipherloom/provider-tweetnacl';
import { it } from 'vitest';
import { noble } from '../src/index.ts';

it('conforms', () => assertConforms(noble, { peers: [js, node, tweetnacl] }));
