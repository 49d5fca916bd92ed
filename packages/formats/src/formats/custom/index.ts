// A program's own construction: any cipher, with a key, an IV and a layout that the recipe spells out.
import type { CipherDescription, CipherSpec, Registry } from '@cipherloom/core';
import { digestInfo } from '@cipherloom/digest';
import * as field from '../../contract/fields.ts';
import type { Codec, Format } from '../../contract/format.ts';
import { isBinary, isText, joined, type Layout, part, partNames } from '../../layout/layout.ts';
import { parseLayout } from '../../layout/syntax.ts';
import { SHORTEST_KEY, weakRandomIv } from '../../schemes/keying.ts';
import type { KeyPlan, Plan } from '../../schemes/plan.ts';
import { schemeCodec } from '../../schemes/scheme-codec.ts';
import { passwordOrKey, refuseUnused } from '../../schemes/secrets.ts';
import { readingSavedText, splitEdges, withEdges } from './edges.ts';
import { keyPlanOf } from './keys.ts';
import { ownPaddingOf } from './own-padding.ts';
import { type CustomOptions, type CustomRecipe, type CustomSecrets, fields } from './recipe.ts';
import { customSearch } from './search/index.ts';

export type { CustomRecipe } from './recipe.ts';

const SALT_LENGTH = 16;
const SHORTEST_MAC = 4;
const NAME_WITH_MODE = /\/|-(?:ecb|cbc|cfb\d*|ofb|ctr|gcm|ccm|ocb|xts|siv|poly1305)$/i;

/** The description keeps the usual sizes of a name such as `bf-cbc`, which a spec object cannot state. */
function cipherOf(options: CustomOptions, loom: Registry): { spec: CipherSpec; description: CipherDescription } {
  const { mode, keySize, tagLength } = options;
  const cipher = options.cipher ?? field.misconfigured('A custom recipe needs a cipher, such as "aes-256-cbc"');
  if (mode && NAME_WITH_MODE.test(cipher)) field.misconfigured('The cipher already names its mode: leave mode out');
  const named = loom.describe(mode ? { cipher, mode } : cipher);
  const leavesPadding = options.padTo && named.padding && !/padding$/i.test(cipher);
  const { padding = leavesPadding ? 'none' : named.padding } = options;
  const { rounds, effectiveKeyBits } = named;
  const spec = { cipher: named.cipher, mode: named.mode, padding, tagLength, rounds, effectiveKeyBits };
  if (keySize && !named.keySizes.includes(keySize))
    field.misconfigured(
      `${named.name} has no keySize of ${keySize} bytes${named.keySizes.includes(keySize / 8) ? `: for ${keySize} bits, give ${keySize / 8}` : ''}`,
    );
  const sizes = keySize ? { keySize, keySizes: [keySize] } : { keySize: named.keySize, keySizes: named.keySizes };
  return { spec, description: { ...loom.describe(spec), name: named.name, ivSize: named.ivSize, ...sizes } };
}

function layoutOf(options: CustomOptions, { name, authenticated }: CipherDescription): Layout {
  const layout = parseLayout(options.layout ?? 'ciphertext');
  const names = partNames(layout);
  const repeated = names.find((each, index) => names.indexOf(each) !== index);
  if (repeated) field.misconfigured(`The layout has the ${repeated} twice`);
  if (!names.includes('ciphertext')) field.misconfigured('The layout lacks the ciphertext');
  if (!authenticated) {
    if (names.includes('tag'))
      field.misconfigured(`The layout has a tag, but ${name} makes none. An HMAC is called mac`);
    refuseUnused(options, ['aad', 'tagLength'], `applies only to an authenticated cipher, and ${name} is not one`);
  }
  if (!names.includes('salt')) refuseUnused(options, ['saltLength'], 'applies only where the layout has a salt');
  return layout;
}

function macPlanOf(options: CustomOptions, names: readonly string[]): Pick<Plan, 'mac' | 'macLength'> {
  const { hmac: digest, macKey, macKeyFrom, macOver } = options;
  if (!names.includes('mac')) {
    const keys = ['hmac', 'macOver', 'macLength', 'macKeyFrom', 'macKeySize', 'macKey'] as const;
    refuseUnused(options, keys, 'applies only where the layout has a mac');
    return {};
  }
  if (macKeyFrom)
    refuseUnused(options, ['macKey'], 'and macKeyFrom both give the key of the MAC: leave macKeyFrom out');
  if (macKeyFrom !== 'kdf') refuseUnused(options, ['macKeySize'], 'applies only with macKeyFrom "kdf"');
  if (macKeyFrom === 'unknown') refuseUnused(options, ['macOver'], 'does not apply to a MAC that is skipped');
  if (macKeyFrom === 'unknown' && options.macLength) return { macLength: options.macLength };
  if (!digest) field.misconfigured('The layout has a mac, so the recipe needs its digest, as in hmac "sha256"');

  const { size } = digestInfo(digest);
  const { macLength = size } = options;
  if (macKeyFrom === 'unknown') return { macLength };
  if (macLength < SHORTEST_MAC || macLength > size)
    field.wrongType('macLength', `from ${SHORTEST_MAC} to ${size}`, macLength);
  const others = names.filter((name) => name !== 'mac');
  const over = macOver === undefined ? joined(...others.map(part)) : parseLayout(macOver, 'macOver');
  const foreign = partNames(over).find((name) => !others.includes(name));
  if (foreign) field.misconfigured(`macOver names the ${foreign}, which is not another part of the layout`);
  if (!partNames(over).includes('ciphertext')) field.misconfigured('macOver lacks the ciphertext');
  const hasOwnKey = macKey !== undefined || (macKeyFrom === 'password' && (options.kdf ?? 'none') !== 'none');
  const hasShortKey = (macKey?.length ?? options.macKeySize ?? SHORTEST_KEY) < SHORTEST_KEY;
  return { mac: { digest, over, hasOwnKey, hasShortKey }, macLength };
}

function weaknessOf({ ivFrom, macKeyFrom }: CustomOptions, { password }: KeyPlan): string | undefined {
  if (ivFrom === 'key' || ivFrom === 'password') return `an IV that is made from the ${ivFrom} can give it away`;
  return password && macKeyFrom === 'password' ? 'a MAC under the password itself lets it be guessed fast' : undefined;
}

/** GCM takes an IV of any size, so it does not refuse 12 or 16 characters of text that were read as hex. */
function hintFor({ iv, ivHash }: CustomOptions, { mode }: CipherDescription): string {
  return mode === 'GCM' && !ivHash && (iv?.length === 6 || iv?.length === 8)
    ? 'If the iv is text and not hex, start it with "text:";'
    : 'Check how the program makes its key, and the order and sizes of the parts;';
}

function inputOf(layout: Layout): Codec['input'] {
  if (isBinary(layout)) return undefined;
  return isText(layout) ? 'text' : 'binary';
}

export const custom: Format<CustomRecipe, CustomSecrets> = {
  name: 'custom',
  fields,
  secrets: { ...passwordOrKey, macKey: field.textOrBytes },
  ...customSearch,
  prepare(options, context) {
    const { spec, description } = cipherOf(options, context.loom);
    const edges = splitEdges(layoutOf(options, description));
    const layout = edges.inner;
    const names = partNames(layout);
    const macPlan = macPlanOf(options, names);
    const keyPlan = keyPlanOf(options, description, (name) => names.includes(name));
    // OpenSSL's chacha20 has a longer IV than the cipher's usual one.
    const namedIvSize = description.ivSize === context.loom.describe(spec).ivSize ? undefined : description.ivSize;
    const saltLength = names.includes('salt') ? (options.saltLength ?? SALT_LENGTH) : undefined;
    const weakIv = names.includes('iv') ? weakRandomIv(options.ivLength ?? description.ivSize, saltLength) : undefined;
    const plan: Plan = {
      name: 'custom',
      spec,
      layout,
      ...keyPlan,
      ...macPlan,
      ...ownPaddingOf(options, description),
      ivLength: keyPlan.ivLength ?? namedIvSize,
      ivIsNonce: description.mode === 'CTR' && (options.ivLength ?? description.ivSize) < description.ivSize,
      saltLength,
      aad: options.aad,
      weakness: weaknessOf(options, keyPlan) ?? weakIv,
      hint: hintFor(options, description),
    };
    const codec = { ...schemeCodec(plan, context), input: inputOf(layout) };
    return codec.input === 'binary' ? readingSavedText(codec, layout) : withEdges(codec, edges);
  },
};
