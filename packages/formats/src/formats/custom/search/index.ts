// The search over hand-written constructions: each arrangement of the message, with each cipher, key and IV that fit it.
import type { Choice, Details, Settings, Unlocked } from '../../../contract/choices.ts';
import type { Clues, Shape } from '../../../contract/clues.ts';
import type { Context, Format } from '../../../contract/format.ts';
import { utf8 } from '../../../encoding/text.ts';
import { checkFips, deriveKey } from '../../../schemes/derive.ts';
import { fitTo } from '../../../schemes/secrets.ts';
import { type Arrangement, arrangementsOf, withTag } from './arrangements.ts';
import { type CipherChoice, listCiphers } from './ciphers.ts';
import { aboutGuessedEnd, aboutWrapper } from './doubts.ts';
import { counterFromOne, type IvChoice, listIvs, spell } from './ivs.ts';
import { type Keying, quickKeyings, readSecret, rubyKeyings, saltedKeyings } from './keyings.ts';
import { explainMac } from './macs.ts';

/** Combinations that are this unlikely are left out. */
const MAX_COST = 12;
/** Under a key derivation there are many more combinations, and each is slow. */
const MAX_SALTED_COST = 10;
/** Programs that stretch a password seldom take their IV from a snippet. */
const MAX_SALTED_IV_COST = 2;
/** Against the tools that have a format of their own. */
const OWN_COST = 0.5;

/** Where a key derivation's salt comes from. */
interface Salting {
  readonly cost: number;
  readonly salt?: Uint8Array;
  readonly settings: Settings;
  readonly isGiven?: boolean;
}

interface Construction {
  readonly arrangement: Arrangement;
  readonly cipher: CipherChoice;
  readonly keying: Keying;
  readonly salting: Salting;
  readonly iv: IvChoice;
}

/** "salt" is the one in Node's manual. */
const WELL_KNOWN_SALTS = { salt: 1, GfG: 6, 'Ivan Medvedev': 7, saltysalt: 6, '12345678': 6 };

function fitCost(
  { iv, tag, mac, ciphertext, marksIv }: Arrangement,
  { description }: CipherChoice,
): number | undefined {
  const { authenticated, mode, blockSize, ivSize } = description;
  if (authenticated !== Boolean(tag) || (tag && mac) || (tag && mode !== 'GCM' && tag.length !== 16)) return undefined;
  if ((mode === 'CBC' || mode === 'ECB') && ciphertext.length % blockSize) return undefined;
  // With a fixed IV, a stream mode is so weak that few programs keep to it.
  if (!iv) return authenticated ? 2 : mode === 'CBC' || !ivSize ? 0 : 0.5;
  if (iv.length === ivSize) return 0;
  // A nonce before a counter from zero: half a block in PyCryptodome, and 12 bytes by WebCrypto's examples.
  if (mode === 'CTR') return { 8: 4, 12: 5 }[iv.length];
  if (mode !== 'GCM') return undefined;
  // GCM takes any size, so a program may pass the hex text of its IV.
  return iv.length === 16 ? 1 : marksIv && iv.length > 16 ? 3 : undefined;
}

async function unlock(construction: Construction, context: Context): Promise<Unlocked | undefined> {
  const { arrangement, cipher, keying, salting, iv: ivChoice } = construction;
  const { stretching, secret } = keying;
  const { keySize, description } = cipher;
  const { salt = new Uint8Array(0) } = salting;
  let material = keying.key;
  if (stretching) {
    checkFips(context.loom, stretching, salt.length);
    material = await deriveKey(context, {
      ...stretching,
      password: secret.bytes,
      salt,
      keySize,
      ivSize: description.ivSize,
    });
  }
  if (!material) return undefined;
  const key = stretching ? material.slice(0, keySize) : material;
  const sources = { key, password: secret.bytes, derived: stretching && material.subarray(keySize) };
  const iv = ivChoice.make(sources);
  if (!iv && description.ivSize) return undefined;
  const { tag, layout, encoding } = arrangement;
  /** The same for each padding that is tried. */
  let mac: Details | undefined;
  return {
    spec: {
      cipher: description.cipher,
      mode: description.mode,
      effectiveKeyBits: description.effectiveKeyBits,
      tagLength: tag?.length,
    },
    key,
    iv: iv && description.mode === 'CTR' ? fitTo(iv, description.ivSize) : iv,
    ivFrom: ivChoice.from,
    ciphertext: withTag(arrangement, description),
    details({ start, wasPadded }) {
      mac ??= explainMac(arrangement, sources);
      const settings = {
        ...(keying.isDigest && description.cipher === 'AES' && { cipher: 'AES', mode: description.mode, keySize }),
        ...(key.length !== keySize && { keySize: key.length }),
        ...keying.settings,
        ...salting.settings,
        ...ivChoice.settings,
        ...(iv && iv.length !== description.ivSize && arrangement.iv && { ivLength: iv.length }),
        ...(tag && tag.length !== 16 && { tagLength: tag.length }),
        ...(layout !== 'ciphertext' && { layout }),
        ...mac.settings,
        ...(encoding && { encoding }),
      };
      const notes = [...(ivChoice.note ? [ivChoice.note] : []), ...(mac.notes ?? [])];
      return { settings, notes, doubt: aboutWrapper(start, layout) ?? aboutGuessedEnd(settings, layout, wasPadded) };
    },
  };
}

function remember<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const made = new Map<Key, Value>();
  return (key) => {
    if (!made.has(key)) made.set(key, make(key));
    return made.get(key) as Value;
  };
}

const byCost = <Item extends { readonly cost: number }>(items: Item[]): Item[] => items.sort((a, b) => a.cost - b.cost);

const NO_SALT: Salting = { cost: 0, settings: {} };
const NO_IV: IvChoice = { cost: 0, settings: {}, from: undefined, make: () => undefined };

function saltingsOf({ salt }: Arrangement, { salts }: Clues): Salting[] {
  if (salt) return [{ cost: 0, salt, settings: salt.length === 16 ? {} : { saltLength: salt.length } }];
  const fixed = (bytes: Uint8Array, cost: number) => ({ cost, salt: bytes, settings: { salt: spell(bytes) } });
  if (salts.length) return [NO_SALT, ...salts.map((bytes, place) => ({ ...fixed(bytes, place), isGiven: true }))];
  return [NO_SALT, ...Object.entries(WELL_KNOWN_SALTS).map(([text, cost]) => fixed(utf8(text), cost))];
}

function usesOf(iv: IvChoice, salting: Salting): Choice['uses'] {
  if (iv.isGiven) return salting.isGiven ? ['iv', 'salt'] : ['iv'];
  return salting.isGiven ? ['salt'] : undefined;
}

function* candidates(clues: Clues): Iterable<Choice> {
  if (clues.header) return;
  const ciphers = listCiphers(clues.loom);
  const secrets = readSecret(clues);
  const ivsOfSize = remember((size: number) => listIvs(clues, secrets, size));
  const keysOfSize = remember((size: number) => quickKeyings(secrets, size, false));
  const ruby = rubyKeyings(secrets, clues);
  const salted = remember((stated?: number) => byCost([...saltedKeyings(secrets, clues, stated), ...ruby]));
  const quick = remember(({ keySize, description, takesAnyKey }: CipherChoice) => {
    const sized = description.cipher === 'DES_EDE' ? quickKeyings(secrets, keySize, true) : keysOfSize(keySize);
    const whole = secrets
      .filter(({ bytes }) => takesAnyKey && bytes.length !== keySize && description.keySizes.includes(bytes.length))
      .map((secret) => ({ cost: secret.cost, secret, settings: secret.settings, key: secret.bytes }));
    return byCost<Keying>([...whole, ...sized, ...ruby]);
  });

  function ivsFor({ iv, marksIv }: Arrangement, { description }: CipherChoice): IvChoice[] {
    if (iv) return [{ ...NO_IV, from: marksIv ? 'header' : 'message', make: () => iv }];
    if (!description.ivSize) return [NO_IV];
    if (description.mode === 'CTR')
      return byCost([counterFromOne(description.ivSize), ...ivsOfSize(description.ivSize)]);
    const longer = description.mode === 'GCM' ? ivsOfSize(16).filter(({ isGiven, note }) => isGiven && !note) : [];
    return byCost([...longer, ...ivsOfSize(description.ivSize)]);
  }

  for (const arrangement of arrangementsOf(clues)) {
    for (const cipher of ciphers) {
      const fit = fitCost(arrangement, cipher);
      if (fit === undefined || arrangement.cost + cipher.cost + fit > MAX_COST) continue;
      const ivs = ivsFor(arrangement, cipher);
      for (const salting of saltingsOf(arrangement, clues)) {
        for (const keying of salting.salt ? salted(arrangement.iterations) : quick(cipher)) {
          const soFar = arrangement.cost + cipher.cost + fit + salting.cost + keying.cost;
          for (const iv of ivs) {
            if (soFar + iv.cost > (salting.salt ? MAX_SALTED_COST + arrangement.evident / 2 : MAX_COST)) break;
            if (salting.salt && iv.cost > MAX_SALTED_IV_COST) break;
            if (iv.from === 'secret' && !keying.stretching) continue;
            // Ruby derives the IV along with the key.
            if (keying === ruby[0] && iv.from && iv.from !== 'secret') continue;
            const construction = { arrangement, cipher, keying, salting, iv };
            yield {
              cost: OWN_COST + soFar + iv.cost - arrangement.evident,
              settings: cipher.settings,
              iterations: keying.stretching?.iterations,
              uses: usesOf(iv, salting),
              unlock: (context) => unlock(construction, context),
            };
          }
        }
      }
    }
  }
}

/** Without a secret, only a wrapping that shows is worth naming. */
function usual(shape: Shape): Choice[] {
  if (shape.message || shape.text === undefined) return [];
  const ciphers = listCiphers(shape.loom);
  const fitting = [...arrangementsOf(shape)]
    .filter(
      ({ evident, salt, mac, ciphertext, layout }) =>
        evident && (!salt || layout.includes('Salted__')) && !mac && ciphertext.length >= 8,
    )
    .flatMap((arrangement) =>
      ciphers.map((cipher) => ({
        arrangement,
        cipher,
        cost: arrangement.cost + cipher.cost + (fitCost(arrangement, cipher) ?? MAX_COST),
      })),
    );
  // A length that fits whole blocks is no accident.
  const score = ({ cost, cipher }: (typeof fitting)[number]) => cost + (cipher.description.mode === 'CBC' ? 0 : 0.5);
  const [best] = fitting.filter(({ cost }) => cost < MAX_COST).sort((a, b) => score(a) - score(b));
  if (!best) return [];
  const { iv, salt, layout } = best.arrangement;
  const { ivSize } = best.cipher.description;
  if (salt)
    return [
      {
        cost: 2.3,
        settings: { ...best.cipher.settings, kdf: 'evp', digest: 'md5', saltLength: 8, ivFrom: 'kdf', layout },
      },
    ];
  const ivSettings = iv ? iv.length !== ivSize && { ivLength: iv.length } : ivSize > 0 && { ivFrom: 'zero' };
  return [{ cost: 2.3, settings: { ...best.cipher.settings, ...ivSettings, layout } }];
}

export const customSearch: Required<Pick<Format, 'candidates' | 'paddings' | 'usual'>> = {
  candidates,
  paddings: { pkcs7: [0], zero: [3], none: [5], space: [6], iso7816: [7], iso10126: [7], x923: [7] },
  usual,
};
