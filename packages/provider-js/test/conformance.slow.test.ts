import { assertConforms } from '@cipherloom/conformance';
import { builtInProviders } from 'cipherloom';
import { expect, it } from 'vitest';
import { js } from '../src/index.ts';

it('conforms', () => expect(assertConforms(js, { peers: builtInProviders })).resolves.toMatchObject({ ok: true }));
