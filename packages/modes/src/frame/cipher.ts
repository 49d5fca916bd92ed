// The Cipher that every mode returns. Arguments and lifetime are checked here, once for all backends.
import {
  type AsyncCipherEngine,
  type Cipher,
  type CipherDescription,
  type CipherEngine,
  CipherloomError,
  completeCipher,
  type Direction,
  type EngineSource,
  type FullCipher,
  type MessageLayout,
  type MessageOptions,
  type OutputEngine,
  type Session,
} from '@cipherloom/core';
import { checkBytes, checkKeys, checkOutput, concatBytes, copyToOutput, isBytes } from '@cipherloom/core/bytes';
import { checkHeldSize, decryptionFailed, NOTHING } from './limits.ts';
import { checkIv, checkOffset, type IvRange, isSafeToWriteEarly } from './message-options.ts';

export type { Direction };

/**
 * Yields each call it wants of an engine, so that one piece of logic serves synchronous and asynchronous engines.
 * A call's `output` follows the contract of `OutputEngine`, and the engine may ignore it.
 * Declare generators at the top level: one made for each key gets its own prototype, which costs more than a message.
 */
export type Steps = Generator<
  readonly [input: Uint8Array, iv: Uint8Array, output?: Uint8Array],
  Uint8Array,
  Uint8Array
>;

/** What differs between modes. */
export interface Operation<Aad = Uint8Array> extends MessageLayout {
  /** Default: the description's `ivSizes`, or else exactly its `ivSize`. */
  readonly ivSizes?: IvRange;
  /** True where `session` can start inside the keystream. */
  readonly takesOffset?: boolean;
  /** Absent where the mode authenticates no extra data. */
  readAad?(aad: MessageOptions['aad']): Aad;
  /**
   * `output` is the caller's buffer, of any length, and may be ignored. It is apart from `data`, or starts at the same
   * byte where the call cannot fail midway.
   */
  steps(direction: Direction, data: Uint8Array, iv: Uint8Array, output?: Uint8Array): Steps;
  /** For a positive offset. Default: through a session, which an asynchronous engine cannot serve. */
  stepsFrom?(direction: Direction, data: Uint8Array, iv: Uint8Array, offset: number): Steps;
  /** `iv` and `aad` are the session's own copies. */
  session(direction: Direction, engine: CipherEngine<Aad>, iv: Uint8Array, aad: Aad, offset: number): Session;
  /** Runs while the engines are still alive. */
  destroy?(): void;
}

export function* runOnce(input: Uint8Array, iv: Uint8Array, output?: Uint8Array): Steps {
  return yield [input, iv, output];
}

export function drive<Aad>(steps: Steps, direction: Direction, engine: OutputEngine<Aad>, aad: Aad): Uint8Array {
  let step = steps.next();
  while (!step.done) {
    const [input, iv, output] = step.value;
    let result: Uint8Array | undefined;
    try {
      // An engine that forwards `...args` would take a fourth argument for something else.
      const takesOutput = output && engine[direction].length >= 3;
      result = takesOutput ? engine[direction](input, iv, aad, output) : engine[direction](input, iv, aad);
    } finally {
      // The engine may have written plaintext there before it found the tag wrong.
      if (!result) output?.fill(0);
    }
    step = steps.next(result ?? decryptionFailed());
  }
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

function throughSession(session: Session, data: Uint8Array): Uint8Array {
  const body = data.length > 0 ? session.update(data) : new Uint8Array();
  const rest = session.final();
  return rest.length > 0 ? concatBytes([body, rest]) : body;
}

const MESSAGE_KEYS = ['iv', 'aad', 'offset', 'output'];

const copy = <Value>(value: Value): Value =>
  (Array.isArray(value) ? value.map(copy) : new Uint8Array(value as Uint8Array)) as Value;

function checkData(direction: Direction, data: Uint8Array): void {
  checkBytes(data, 'The data', 'INVALID_INPUT');
  checkHeldSize(direction, data.length);
}

/** The messages under one key. A class, so that a program that makes a key for each message makes few functions. */
class Messages<Aad> {
  private destroyed = false;
  private pendingCalls = 0;
  private readonly source: EngineSource;
  private readonly description: CipherDescription;
  private readonly operation: Operation<Aad>;

  constructor(source: EngineSource, description: CipherDescription, operation: Operation<Aad>) {
    this.source = source;
    this.description = description;
    this.operation = operation;
  }

  run(direction: Direction, data: Uint8Array, options: MessageOptions = {}): Uint8Array {
    const { description, operation } = this;
    const iv = this.begin(direction, options);
    checkData(direction, data);
    const aad = this.readAad(options);
    const engine = this.engineFor(direction, iv, data.length);
    const { offset, output } = options;
    let result: Uint8Array;
    if (!offset) {
      const early = output && isSafeToWriteEarly(description, direction, output, data, [iv, aad as Uint8Array].flat());
      result = drive(operation.steps(direction, data, iv, early ? output : undefined), direction, engine, aad);
    } else if (operation.stepsFrom) {
      result = drive(operation.stepsFrom(direction, data, iv, offset), direction, engine, aad);
    } else {
      result = throughSession(operation.session(direction, engine, copy(iv), aad, offset), data);
    }
    return output ? copyToOutput(result, output) : result;
  }

  async runAsync(direction: Direction, data: Uint8Array, options: MessageOptions = {}): Promise<Uint8Array> {
    const { source, operation } = this;
    const iv = this.begin(direction, options);
    const { offset, output } = options;
    const engine = source.asyncEngine?.(iv.length);
    if (!engine || (offset && !operation.stepsFrom)) return this.run(direction, data, options);
    checkData(direction, data);
    // The caller may reuse its buffers before the engine gets to them.
    const aad = copy(this.readAad(options)) as Uint8Array;
    const steps =
      offset && operation.stepsFrom
        ? operation.stepsFrom(direction, copy(data), copy(iv), offset)
        : operation.steps(direction, copy(data), copy(iv));
    this.pendingCalls++;
    try {
      const result = await driveAsync(steps, direction, engine, aad);
      return output ? copyToOutput(result, output) : result;
    } finally {
      this.pendingCalls--;
      this.wipeWhenIdle();
    }
  }

  startSession(direction: Direction, options: MessageOptions = {}): Session {
    const iv = copy(this.begin(direction, options));
    if (options.output) throw new CipherloomError('INVALID_CONFIG', 'A session takes no output');
    // A session's length is not known, so it counts as long.
    const engine = this.engineFor(direction, iv, Number.POSITIVE_INFINITY);
    const session = this.operation.session(direction, engine, iv, copy(this.readAad(options)), options.offset ?? 0);
    let finished = false;
    const checkOpen = (): void => {
      this.checkAlive();
      if (!finished) return;
      const { name } = this.description;
      throw new CipherloomError('INVALID_INPUT', `This ${name} session ended with final(): start a new one`);
    };
    return {
      update(chunk) {
        checkOpen();
        checkData(direction, chunk);
        return chunk.length > 0 ? session.update(chunk) : new Uint8Array();
      },
      final(unexpected?: unknown) {
        checkOpen();
        if (isBytes(unexpected) && unexpected.length > 0) {
          throw new CipherloomError('INVALID_INPUT', 'final() takes no data: pass the last piece to update()');
        }
        finished = true;
        return session.final();
      },
    };
  }

  destroy(): void {
    if (this.destroyed) return;
    this.destroyed = true;
    this.operation.destroy?.();
    this.wipeWhenIdle();
  }

  /** An asynchronous engine may not have read its key yet, and would then encrypt under zeros. */
  private wipeWhenIdle(): void {
    if (this.destroyed && this.pendingCalls === 0) this.source.destroy?.();
  }

  private checkAlive(): void {
    if (!this.destroyed) return;
    throw new CipherloomError('INVALID_INPUT', `This ${this.description.name} cipher was destroyed: create a new one`);
  }

  /** Checks all that precedes a message, and returns its IV. */
  private begin(direction: Direction, options: MessageOptions): Uint8Array {
    const { source, description, operation } = this;
    this.checkAlive();
    checkKeys(options, MESSAGE_KEYS, 'the message options');
    // The policy's refusal comes first, since no IV would cure it.
    if (direction === 'encrypt') source.checkEncrypt?.(isBytes(options.iv) ? options.iv.length : undefined);
    const iv = checkIv(description, operation.ivSizes, options.iv);
    if (options.offset !== undefined) checkOffset(description, operation.takesOffset, options.offset);
    if (options.output !== undefined) checkOutput(options.output);
    return iv;
  }

  private readAad({ aad }: MessageOptions): Aad {
    if (this.operation.readAad) return this.operation.readAad(aad);
    if (aad === undefined || aad === null || (isBytes(aad) && aad.length === 0)) return NOTHING as Aad;
    const { name } = this.description;
    throw new CipherloomError('INVALID_INPUT', `${name} cannot authenticate aad: use a mode such as GCM`);
  }

  private engineFor(direction: Direction, iv: Uint8Array, length: number): CipherEngine<Aad> {
    return this.source.engine(iv.length, direction, length) as CipherEngine<unknown> as CipherEngine<Aad>;
  }
}

export function createCipher<Aad>(
  source: EngineSource,
  description: CipherDescription,
  operation: Operation<Aad>,
): FullCipher {
  const messages = new Messages(source, description, operation);
  const cipher: Cipher = {
    description,
    provider: source.provider,
    encrypt: (data, options) => messages.run('encrypt', data, options),
    decrypt: (data, options) => messages.run('decrypt', data, options),
    encryptAsync: (data, options) => messages.runAsync('encrypt', data, options),
    decryptAsync: (data, options) => messages.runAsync('decrypt', data, options),
    encryptor: (options) => messages.startSession('encrypt', options),
    decryptor: (options) => messages.startSession('decrypt', options),
    destroy: () => messages.destroy(),
  };
  return completeCipher(cipher, operation);
}
