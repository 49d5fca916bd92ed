// The Cipher that every mode returns. Arguments and lifetime are checked here, once for all backends.
import {
  type AsyncCipherEngine,
  type Cipher,
  type CipherDescription,
  type CipherEngine,
  CipherloomError,
  type EngineSource,
  type MessageOptions,
  type Session,
} from '@cipherloom/core';
import { checkBytes, checkKeys, isBytes } from '@cipherloom/core/bytes';
import { checkHeldSize, decryptionFailed, NOTHING } from './limits.ts';

export type Direction = 'encrypt' | 'decrypt';

/** Yields each call it wants of an engine, so that one piece of logic serves synchronous and asynchronous engines. */
export type Steps = Generator<readonly [input: Uint8Array, iv: Uint8Array], Uint8Array, Uint8Array>;

/** What differs between modes. */
export interface Operation<Aad = Uint8Array> {
  /** Default: exactly the description's `ivSize`. */
  readonly ivSizes?: { readonly min: number; readonly max: number; readonly optional?: boolean };
  /** Absent where the mode authenticates no extra data. */
  readAad?(aad: MessageOptions['aad']): Aad;
  steps(direction: Direction, data: Uint8Array, iv: Uint8Array): Steps;
  /** `iv` and `aad` are the session's own copies. */
  session(direction: Direction, engine: CipherEngine<Aad>, iv: Uint8Array, aad: Aad): Session;
  /** Runs while the engines are still alive. */
  destroy?(): void;
}

export function drive<Aad>(steps: Steps, direction: Direction, engine: CipherEngine<Aad>, aad: Aad): Uint8Array {
  let step = steps.next();
  while (!step.done) step = steps.next(engine[direction](step.value[0], step.value[1], aad) ?? decryptionFailed());
  return step.value;
}

async function driveAsync(
  steps: Steps,
  direction: Direction,
  engine: AsyncCipherEngine,
  aad: Uint8Array,
): Promise<Uint8Array> {
  let step = steps.next();
  while (!step.done)
    step = steps.next((await engine[direction](step.value[0], step.value[1], aad)) ?? decryptionFailed());
  return step.value;
}

const OPTION_KEYS = ['iv', 'aad'];

const copy = <Value>(value: Value): Value =>
  (Array.isArray(value) ? value.map(copy) : new Uint8Array(value as Uint8Array)) as Value;

export function createCipher<Aad>(
  source: EngineSource,
  description: CipherDescription,
  operation: Operation<Aad>,
): Cipher {
  const { name, ivSize } = description;
  const { min, max, optional = ivSize === 0 } = operation.ivSizes ?? { min: ivSize, max: ivSize };
  const engineFor = (iv: Uint8Array) => source.engine(iv.length) as CipherEngine<unknown> as CipherEngine<Aad>;
  let destroyed = false;
  let pendingCalls = 0;

  /** An asynchronous engine may not have read its key yet, and would then encrypt under zeros. */
  function wipeWhenIdle(): void {
    if (destroyed && pendingCalls === 0) source.destroy?.();
  }

  function checkAlive(): void {
    if (destroyed) throw new CipherloomError('INVALID_INPUT', `This ${name} cipher was destroyed: create a new one`);
  }

  /** Checks all that precedes a message, and returns its IV. */
  function begin(direction: Direction, options: MessageOptions): Uint8Array {
    checkAlive();
    if (direction === 'encrypt') source.checkEncrypt?.();
    checkKeys(options, OPTION_KEYS, 'the message options');
    const iv = options.iv ?? (optional ? NOTHING : undefined);
    if (iv !== undefined) checkBytes(iv, 'The IV', 'INVALID_IV');
    if (iv && iv.length >= min && iv.length <= max) return iv;
    const sizes = min === max ? `${min} bytes` : `${min} to ${max} bytes, usually ${ivSize}`;
    const wanted = max === 0 ? 'no IV' : `an IV of ${sizes}`;
    throw new CipherloomError('INVALID_IV', `${name} takes ${wanted}, got ${iv ? `${iv.length} bytes` : 'none'}`);
  }

  function readAad({ aad }: MessageOptions): Aad {
    if (operation.readAad) return operation.readAad(aad);
    if (aad === undefined || aad === null || (isBytes(aad) && aad.length === 0)) return NOTHING as Aad;
    throw new CipherloomError('INVALID_INPUT', `${name} cannot authenticate aad: use a mode such as GCM`);
  }

  function checkData(direction: Direction, data: Uint8Array): void {
    checkBytes(data, 'The data', 'INVALID_INPUT');
    checkHeldSize(direction, data.length);
  }

  function run(direction: Direction, data: Uint8Array, options: MessageOptions = {}): Uint8Array {
    const iv = begin(direction, options);
    checkData(direction, data);
    return drive(operation.steps(direction, data, iv), direction, engineFor(iv), readAad(options));
  }

  async function runAsync(direction: Direction, data: Uint8Array, options: MessageOptions = {}): Promise<Uint8Array> {
    const iv = begin(direction, options);
    const engine = source.asyncEngine?.(iv.length);
    if (!engine) return run(direction, data, options);
    checkData(direction, data);
    // The caller may reuse its buffers before the engine gets to them.
    const aad = copy(readAad(options)) as Uint8Array;
    pendingCalls++;
    try {
      return await driveAsync(operation.steps(direction, copy(data), copy(iv)), direction, engine, aad);
    } finally {
      pendingCalls--;
      wipeWhenIdle();
    }
  }

  function open(direction: Direction, options: MessageOptions = {}): Session {
    const iv = copy(begin(direction, options));
    const session = operation.session(direction, engineFor(iv), iv, copy(readAad(options)));
    let finished = false;
    function checkOpen(): void {
      checkAlive();
      if (finished)
        throw new CipherloomError('INVALID_INPUT', `This ${name} session ended with final(): start a new one`);
    }
    return {
      update(chunk) {
        checkOpen();
        checkData(direction, chunk);
        return chunk.length > 0 ? session.update(chunk) : new Uint8Array();
      },
      final() {
        checkOpen();
        finished = true;
        return session.final();
      },
    };
  }

  return {
    description,
    provider: source.provider,
    encrypt: (data, options) => run('encrypt', data, options),
    decrypt: (data, options) => run('decrypt', data, options),
    encryptAsync: (data, options) => runAsync('encrypt', data, options),
    decryptAsync: (data, options) => runAsync('decrypt', data, options),
    encryptor: (options) => open('encrypt', options),
    decryptor: (options) => open('decrypt', options),
    destroy() {
      if (destroyed) return;
      destroyed = true;
      operation.destroy?.();
      wipeWhenIdle();
    },
  };
}
