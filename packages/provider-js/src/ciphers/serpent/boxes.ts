// Serpent's S-boxes as circuits, each applied to 32 nibbles at once. provider-wasm's `npm run circuits` found them.

/** `a` holds the lowest bit of every nibble, as `out[0]` will. */
export type Box = (out: Int32Array, a: number, b: number, c: number, d: number) => void;

const s0: Box = (out, a, b, c, d) => {
  const p = ~a;
  const q = p ^ (d & b);
  const r = d | a;
  const s = r ^ d ^ (q & b);
  const t = q ^ (s & c);
  const u = r ^ c ^ b;
  const v = t ^ s ^ u;
  out[0] = v;
  out[1] = t;
  out[2] = (v | t) ^ b ^ (p & ~d);
  out[3] = u;
};

const s1: Box = (out, a, b, c, d) => {
  const p = (c | b) ^ a;
  const q = ~c ^ (b & ~a);
  const r = ((p ^ b) | q) & ~d;
  const s = q ^ d;
  const t = (d & a) ^ r ^ (s & b);
  const u = r ^ p;
  out[0] = (t & ~u) ^ q;
  out[1] = u;
  out[2] = s;
  out[3] = t;
};

const s2: Box = (out, a, b, c, d) => {
  const p = d ^ b ^ (c & ~a);
  const q = ~p;
  const r = p ^ a ^ ((q ^ c) | b);
  const s = (p & c) ^ b;
  const t = (s | q) ^ c;
  const u = s ^ (t & a);
  out[0] = p;
  out[1] = u;
  out[2] = (r & ~u) ^ t;
  out[3] = r;
};

const s3: Box = (out, a, b, c, d) => {
  const p = (d & a) ^ b;
  const q = (a & ~p) ^ d;
  const r = (q | c) ^ p;
  const s = r | q;
  const t = r ^ q ^ c ^ (s & a);
  const u = t ^ s ^ a;
  out[0] = (t & ~u) ^ q;
  out[1] = t;
  out[2] = u;
  out[3] = r;
};

const s4: Box = (out, a, b, c, d) => {
  const p = (d & ~a) ^ c;
  const q = (p | b) ^ d ^ a;
  const r = q | c;
  const s = (r & ~d) ^ b;
  const t = ~p ^ (q & b);
  out[0] = t;
  out[1] = s ^ p;
  out[2] = s ^ ((r ^ t) & a);
  out[3] = q;
};

const s5: Box = (out, a, b, c, d) => {
  const p = ~c ^ (b & ~a);
  const q = b ^ a;
  const r = (p & ~d) ^ q;
  const s = r | c;
  const t = ((s ^ p) & a) ^ d;
  const u = d & ~q;
  out[0] = u ^ p;
  out[1] = r;
  out[2] = t ^ ((s ^ u) & ~b);
  out[3] = t ^ p;
};

const s6: Box = (out, a, b, c, d) => {
  const p = d ^ c ^ b;
  const q = p ^ (~d | a);
  const r = (q | d) ^ a;
  const s = (p & ~r) ^ d;
  const t = (s & b) ^ r;
  const u = r ^ q ^ (~s & ~b);
  out[0] = u;
  out[1] = q;
  out[2] = t;
  out[3] = (u & ~t) ^ s;
};

const s7: Box = (out, a, b, c, d) => {
  const p = b & ~c;
  const q = p ^ d;
  const r = q ^ c;
  const s = r ^ b;
  const t = s | p;
  const u = (s | a) ^ q;
  const v = u ^ (~c & ~d);
  const w = t ^ (v | a);
  const x = (t | d) & a;
  out[0] = w;
  out[1] = x ^ r;
  out[2] = x ^ w ^ v;
  out[3] = u;
};

export const BOXES: readonly Box[] = [s0, s1, s2, s3, s4, s5, s6, s7];
