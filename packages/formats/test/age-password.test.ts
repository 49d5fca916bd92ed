import { Decrypter, Encrypter } from 'age-encryption';
import { CipherloomError, createLoom } from 'cipherloom';
import { describe, expect, it, vi } from 'vitest';
import { utf8 } from '../../../test/support/bytes.ts';
import { loadAge } from '../src/formats/age/load.ts';
import { decrypt, encrypt } from '../src/index.ts';

vi.mock('../src/formats/age/load.ts', { spy: true });

const options = { loom: createLoom({ policy: 'legacy' }), password: 'pässword' };
const content = utf8('Meet at noon');

describe('an age file under a password', () => {
  it('agrees with age-encryption in both directions, without loading it', async () => {
    const [encrypter, decrypter] = [new Encrypter(), new Decrypter()];
    encrypter.setPassphrase(options.password);
    encrypter.setScryptWorkFactor(2);
    decrypter.addPassphrase(options.password);
    vi.mocked(loadAge).mockClear();
    expect(await decrypt(await encrypter.encrypt(content), options)).toEqual(content);
    expect(await decrypter.decrypt(await encrypt(content, { ...options, workFactor: 2 }))).toEqual(content);
    expect(loadAge).not.toHaveBeenCalled();
  });

  it('is refused if any byte of its header changes', async () => {
    const file = await encrypt(content, { ...options, workFactor: 2 });
    const headerSize = file.indexOf(10, Buffer.from(file).indexOf('\n--- ') + 1) + 1;
    expect(headerSize).toBe(149);
    for (let at = 0; at < headerSize; at++) {
      await expect(decrypt(file.with(at, file[at] ^ 1), options), `byte ${at}`).rejects.toThrow(CipherloomError);
    }
    expect(loadAge).toHaveBeenCalled();
  });
});
