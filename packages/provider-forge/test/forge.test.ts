import { assertConforms } from '@cipherloom/conformance';
import { js } from '@cipherloom/provider-js';
import { it } from 'vitest';
import { forge } from '../src/index.ts';

it('conforms', () => assertConforms(forge, { peers: [js] }));
