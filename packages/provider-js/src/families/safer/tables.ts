// Every SAFER is built on the powers of 45 modulo 257, with 256 written as 0.
import { once } from '../../define.ts';
import { invertBox } from '../../support/field.ts';

export const saferBoxes: () => { exp: Uint8Array; log: Uint8Array } = /* @__PURE__ */ once(() => {
  const exp = new Uint8Array(256);
  for (let exponent = 0, power = 1; exponent < 256; exponent++) {
    exp[exponent] = power;
    power = (power * 45) % 257;
  }
  return { exp, log: invertBox(exp) };
});
