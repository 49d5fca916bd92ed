// Ansible Vault: a header line, then hex of three lines of hex: the salt, an HMAC and AES-256-CTR.
import { CipherloomError, type Session } from '@cipherloom/core';
import * as field from '../contract/fields.ts';
import type { Format } from '../contract/format.ts';
import { outputWriter } from '../encoding/output.ts';
import { invalidInput, latin1, utf8 } from '../encoding/text.ts';
import { decodeDigits } from '../layout/encoders.ts';
import { encoded, joined, literal, part } from '../layout/layout.ts';
import { schemeCodec } from '../schemes/scheme-codec.ts';
import type { PasswordOrKey } from '../schemes/secrets.ts';
import { join, runWhole } from '../streams/sessions.ts';

export interface AnsibleVaultRecipe {
  readonly format: 'ansible-vault';
  /** Writing: the label of `--vault-id`. Reading takes any, as Ansible does. */
  readonly vaultId?: string;
}

const LINE_LENGTH = 80;
const LONGEST_HEADER = 1024;

/** A value from `encrypt_string` comes after its YAML key and tag. */
const SIGNATURE = /^(?:(?:---\s+)?(?:[^\n]{1,200}[:-] +)?!vault +[|>][-+\d]*\s+)?\$ANSIBLE_VAULT;/;

const vaultId: field.Field<string> = (value, name) => {
  const label = field.text(value, name);
  return /^[^\s;]{1,200}$/.test(label) ? label : field.misconfigured(`${name} must be one word, without ";"`);
};

/** The three lines of hex. */
function readBody(message: Uint8Array): Uint8Array {
  const start = latin1(message.subarray(0, LONGEST_HEADER));
  const [opening] = SIGNATURE.exec(start) ?? [];
  if (!opening) {
    throw invalidInput(
      start.includes('!vault')
        ? 'The input is a YAML file with vault values in it: pass one value at a time'
        : 'The input is not an Ansible vault, which starts with "$ANSIBLE_VAULT;"',
    );
  }
  const [header, version, cipher] = /^([^;\s]*);?([^;\s]*)\S*/.exec(start.slice(opening.length)) as RegExpExecArray;
  if (!['1.1', '1.2'].includes(version) || cipher !== 'AES256') {
    throw new CipherloomError('UNSUPPORTED', 'Only versions 1.1 and 1.2 of Ansible Vault, with AES256, are read');
  }
  const digits = message.subarray(opening.length + header.length);
  if (digits.includes(':'.charCodeAt(0))) {
    throw invalidInput('The input has more YAML after the vault value: pass one value at a time');
  }
  return decodeDigits('hex', digits, 'The vault');
}

export const ansibleVault: Format<AnsibleVaultRecipe, Pick<PasswordOrKey, 'password'>> = {
  name: 'ansible-vault',
  fields: { vaultId },
  secrets: { password: field.textOrBytes },
  signature: SIGNATURE,
  textSettings: {},
  prepare({ vaultId, password }, context) {
    const [salt, mac, ciphertext] = ['salt', 'mac', 'ciphertext'].map((name) => encoded('hex', part(name)));
    const codec = schemeCodec(
      {
        name: 'ansible-vault',
        // Ansible pads, although CTR needs no padding.
        spec: { cipher: 'AES', mode: 'CTR', keySize: 32, padding: 'pkcs7' },
        password,
        derivation: { kdf: 'pbkdf2', digest: 'sha256', iterations: 10_000 },
        keySize: 80,
        derivesIv: true,
        keysFrom: (material) => ({
          key: material.slice(0, 32),
          macKey: material.slice(32, 64),
          iv: material.slice(64, 80),
        }),
        layout: joined(salt, literal('\n'), mac, literal('\n'), ciphertext),
        saltLength: 32,
        mac: { digest: 'sha256', over: part('ciphertext') },
        macLength: 32,
      },
      context,
    );
    const header = utf8(`$ANSIBLE_VAULT;${vaultId ? `1.2;AES256;${vaultId}` : '1.1;AES256'}\n`);
    return {
      input: 'text',
      safeguards: codec.safeguards,
      async encrypt(plaintext) {
        const lines = outputWriter({ encoding: 'hex', lineLength: LINE_LENGTH }) as Session;
        return join(header, runWhole(lines, await codec.encrypt(plaintext)));
      },
      decrypt: (message) => codec.decrypt(readBody(message)),
      partsOf: (message) => codec.partsOf(readBody(message)),
      destroy: codec.destroy,
    };
  },
  describe: () => ({ reason: 'It is an Ansible vault.' }),
};
