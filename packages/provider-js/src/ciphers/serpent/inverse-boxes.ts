// The inverses of the circuits in boxes.ts.
import type { Box } from './boxes.ts';

const s0: Box = (out, a, b, c, d) => {
  const p = ~b;
  const q = p & ~a;
  const r = b ^ a ^ (q | d);
  const s = (r & d) ^ p;
  const t = r ^ q ^ (s | c);
  const u = (s & c) ^ r;
  out[0] = u;
  out[1] = (t & u) ^ s;
  out[2] = q ^ d ^ c;
  out[3] = t;
};

const s1: Box = (out, a, b, c, d) => {
  const p = (b & ~a) ^ d;
  const q = d & ~b;
  const r = c ^ a ^ q;
  const s = (p & ~r) ^ b;
  const t = (s | c) ^ p;
  const u = ~t;
  const v = s ^ r;
  out[0] = (u & ~c) ^ v;
  out[1] = t;
  out[2] = (v | u) ^ a ^ (q & d);
  out[3] = r;
};

const s2: Box = (out, a, b, c, d) => {
  const p = ~d;
  const q = c ^ (p | b);
  const r = p ^ a ^ (q & ~b);
  const s = (q | p) ^ b;
  const t = q ^ (s & a);
  out[0] = r;
  out[1] = t ^ s ^ a;
  out[2] = t;
  out[3] = (t & r) ^ s;
};

const s3: Box = (out, a, b, c, d) => {
  const p = c & ~d;
  const q = c ^ b;
  const r = (q | a) & ~d;
  const s = (c | b) ^ a ^ r;
  const t = (s | d) ^ q;
  const u = (s & a) | b;
  out[0] = p ^ t ^ r;
  out[1] = (u & a) ^ t;
  out[2] = s;
  out[3] = u ^ p ^ a;
};

const s4: Box = (out, a, b, c, d) => {
  const p = d & a;
  const q = ~b ^ a;
  const r = (q | b) ^ c;
  const s = p ^ r;
  const t = (s & a) ^ d;
  const u = (c & ~p) ^ t;
  out[0] = t ^ q ^ (u & ~d);
  out[1] = u;
  out[2] = (t | b) ^ s;
  out[3] = (r | d) ^ q;
};

const s5: Box = (out, a, b, c, d) => {
  const p = ~c;
  const q = (p & b) ^ d;
  const r = q & a;
  const s = r ^ p;
  const t = s | b;
  const u = d | a;
  out[0] = u ^ t ^ p;
  out[1] = (t & a) ^ q;
  out[2] = (c & ~r) ^ a ^ (u & b);
  out[3] = s ^ b;
};

const s6: Box = (out, a, b, c, d) => {
  const p = (c & ~a) ^ d;
  const q = ~p;
  const r = q ^ c ^ a;
  const s = (r & p) ^ a;
  const t = r ^ (s | b);
  const u = t ^ s ^ b;
  out[0] = u;
  out[1] = q ^ b;
  out[2] = (u & t) ^ p;
  out[3] = t;
};

const s7: Box = (out, a, b, c, d) => {
  const p = c ^ (~d & ~a);
  const q = d & a;
  const r = (d | c) ^ q;
  const s = p ^ (r | b);
  const t = (p & c) ^ (b & ~q);
  const u = (s & ~r) ^ t;
  const v = t ^ d;
  out[0] = s;
  out[1] = u;
  out[2] = v;
  out[3] = (v & ~u) ^ r;
};

export const INVERSE_BOXES: readonly Box[] = [s0, s1, s2, s3, s4, s5, s6, s7];
