// The F-table of the Skipjack specification.
import { once } from '../../define.ts';
import { decode } from '../../support/decode.ts';

const F = [
  'o9cJg/hI9vSzIRV4mbGv+ectTYrOTMouUpXZHk44RCgK3wKgF/FgaBK3esPp+j1TloRruvJjmhl8ruX19xZqojm2ew/Bk4Eb7rQa6tCRL7hVudqF',
  'P0G/4FpYgF9mC9iQNdXApzMGZWlFAJRWbZibdpf8ssKw/tsg4evW5N1HSh1C7Z5uSTzNQyfSB9Tex2cYicswH43Gj6rIdNzJXVwxpHCIYSyfDSuH',
  'UIJUZCZ9A0A0Sxxz0cT9O8z7f6vmPlulrQQjnBRRIvApeXF+/4wO4gzvvHJ1bzeh7NOOYouGEOgIdxG+kk8kxTI2nc/zprusXmypE1clteO9qDoB',
  'BVkqRg==',
];

export const fTable: () => Uint8Array = /* @__PURE__ */ once(() => decode(F));
