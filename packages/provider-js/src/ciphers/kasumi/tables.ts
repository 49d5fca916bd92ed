// S7 and S9 of 3GPP TS 35.202.
import { once } from '../../define.ts';
import { decode } from '../../support/decode.ts';

const S7 = [
  'NjI+OBYiXmAmBj9dAhJ7ITdxJ3IVQ0EML0kuGxlvfFE1CXlPNDw6MGV/KHhoRkcrFHpIPRdtDWRNARAHUgppYnV0TAtZagB9dmNWRR45fldwMxEF',
  'Xw5aVFsII2cgYRxCZh8aLUsEVVwlSlAxRB1zLEBrbBhuUyROKhMPKVh3OwM=',
];

const S9_LOW_BYTES = [
  'p++he4dOCVIm4jBmxIFajbf9k0ufVDNqMvQGUtifZLGv8eklzhEATSz+ejqP3FGQXwM79Tbr2pXYCKzucyKPTKXFi3kB4KfU8BzOsJb7IN/1l/kJ',
  'WbrdrKRKuMTKpV6j6J6GYg36646/RcGpmONuh1gsFPK1QHEWC/NXPSRd8BvnvuIpRJzJg0aTUxQnc7p824D8NXCq35d+qUkMF0GobGskLvOJR0QY',
  'yAudzOiqNeW3+tAPXZGy7BDRZzQ4eMcV0aD8H/YGUzGkWZn2QT30Gq3eokOCcAVl3CPDrjFPpkoYf3WAfpib72+EEmvLoT7GhOHLPOoOLVv3HqjT',
  'WzOMdiNnfasT1sWS8jq85gBJxh0ydE6aCs3+q+cti9MdVvkgSBpWljnqr+6bRZXZKHeuY7nphUfAEXQ3brJCDNWIcb4BbXeJtVhLNATkYhByE5xv',
  'UD4E+OwDME1RsxVlL0zjEi9VGfHaIWQNKN4Oah9osVSe5opgY5r/lJ1pmf+i1y7JCl9XkLltbCr7Irb9itJPhTdgSI2MWns/whmt5LvhXJTlpvgp',
  'F9WC0hbZG0YmaKN/OHkH1MICdSfPAuC/97tQjhxhaYYr19a4OchcP8y8IcNhHjbbXqCB7UCzB2a9z3KStt2DesAqfQWRdrTBJUOIfCtCPMdVvcqw',
  'CO0PeLTQO80=',
];

/** Eight to a byte, least significant first. */
const S9_TOP_BITS = ['uLi4R4SEhHt0dIt0SEi3SEdHR7h7e3uEi4t0i7e3SLdIt0hIdIt0dIR7e3u4R0dHt0i3t4t0i4t7hISER7i4uA=='];

export interface Boxes {
  readonly s7: Uint8Array;
  readonly s9: Uint16Array;
}

export const kasumiBoxes: () => Boxes = /* @__PURE__ */ once(() => {
  const topBits = decode(S9_TOP_BITS);
  const s9 = Uint16Array.from(decode(S9_LOW_BYTES), (low, at) => low | (((topBits[at >> 3] >> (at & 7)) & 1) << 8));
  return { s7: decode(S7), s9 };
});
