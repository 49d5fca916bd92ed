// Ruby on Rails: MessageEncryptor, credentials, cookies, Active Record's encryption and attr_encrypted.
import { type Choices, combine, either, fixed, given, named, numbered, when } from '../../contract/choices.ts';
import type { Clues } from '../../contract/clues.ts';
import type { Description, Format } from '../../contract/format.ts';
import { costing, isBare } from '../../schemes/habits.ts';
import { type PasswordOrKey, passwordOrKey } from '../../schemes/secrets.ts';
import { activeRecordCodec, attrEncryptedCodec } from './columns.ts';
import { hmacOf, USUAL_HMAC, usualCipherOf } from './encryptor.ts';
import { messageCodec } from './messages.ts';
import { fields, type RailsRecipe } from './recipe.ts';
import { STORED_SALT } from './stored-salt.ts';

export type { RailsRecipe } from './recipe.ts';

const ACTIVE_RECORD = /^\{\s*"p"\s*:\s*"/;

/** An IV and a tag, perhaps escaped for a URL, or a signature in hex. */
const ENDING =
  /--(?:[\w+/%-]{16,48}--[\w+/%-]{22,66}(?:==|%3[Dd]%3[Dd])|[\w-]{16}--[\w-]{22}|[\da-f]{40}|(?:[\da-f]{32}){2,4})["'`\s]*$/;

const unescaped = (text: string): string =>
  text.replace(/%([\da-f]{2})/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));

function describe(start: string): Description {
  if (!ACTIVE_RECORD.test(start))
    return { reason: "It is a message from Rails' MessageEncryptor, a cookie or credentials." };
  return {
    reason: 'It is an encrypted Active Record column, which needs primary_key and key_derivation_salt.',
    settings: { variant: 'active-record' },
  };
}

function messageCandidates(clues: Clues, end: string, cipher: string): Choices {
  const isSigned = cipher.endsWith('cbc');
  const hmac = hmacOf(end);
  const digests = named('digest', { sha256: 0, sha1: 0 });
  const counts = clues.iterations
    ? fixed({ iterations: clues.iterations })
    : numbered('iterations', { 1000: 0, 65536: 0 });
  const sizes = either(fixed({}), when(isSigned, fixed({ keySize: 64 }, 2)));
  const stretched = combine(digests, counts, sizes);
  // Programs cut secret_key_base to the size of a key. Only the HMAC shows it, as the cipher cuts it anyway.
  const cut = when(isSigned, numbered('keySize', { 32: 1, 16: 3, 64: 3 }));
  const keys = either(
    when(STORED_SALT.test(clues.text ?? ''), stretched),
    fixed({}),
    cut,
    combine(fixed({ variant: 'cookie' }, 1), digests),
    combine(given('salt', clues.salts), stretched),
  );
  // A message shows its mode, but not the size of its key.
  const ciphers = named('cipher', {
    [cipher]: 0,
    [cipher.replace('256', '128')]: 3,
    [cipher.replace('256', '192')]: 6,
  });
  return either(
    when(!isSigned, fixed({ variant: 'credentials' })),
    combine(ciphers, fixed(hmac === USUAL_HMAC ? {} : { hmac }), keys),
  );
}

function attrEncryptedCandidates({ ivs, salts }: Clues): Choices {
  const sized = (size: number) =>
    given(
      'iv',
      ivs.filter(({ length }) => length === size),
    );
  const cbc = fixed({ cipher: 'aes-256-cbc' }, 1);
  const perValue = combine(either(sized(12), combine(cbc, sized(16))), either(given('salt', salts), fixed({}, 1)));
  return costing(4, fixed({ variant: 'attr-encrypted' }), either(perValue, costing(3, cbc)));
}

function candidates(clues: Clues): Choices {
  const { text = '' } = clues;
  if (ACTIVE_RECORD.test(text)) {
    return combine(
      fixed({ variant: 'active-record' }),
      given('salt', clues.salts),
      named('digest', { sha256: 0, sha1: 1 }),
    );
  }
  const end = unescaped(text.slice(-400));
  const cipher = usualCipherOf(end);
  if (cipher) return messageCandidates(clues, end, cipher);
  return when(isBare(clues), attrEncryptedCandidates(clues));
}

export const rails: Format<RailsRecipe, PasswordOrKey> = {
  name: 'rails',
  fields,
  secrets: passwordOrKey,
  signature: new RegExp(`${ACTIVE_RECORD.source}|^(?:${STORED_SALT.source})?[\\w+/=%-]*${ENDING.source}`),
  ending: ENDING,
  textSettings: {},
  prepare(options, context) {
    if (options.variant === 'active-record') return activeRecordCodec(options, context);
    return options.variant === 'attr-encrypted' ? attrEncryptedCodec(options, context) : messageCodec(options, context);
  },
  describe,
  candidates,
};
