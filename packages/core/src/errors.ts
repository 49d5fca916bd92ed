export type ErrorCode =
  | 'UNKNOWN_ALGORITHM'
  | 'UNSUPPORTED'
  | 'INVALID_KEY'
  | 'INVALID_IV'
  | 'INVALID_INPUT'
  | 'INVALID_CONFIG'
  | 'DECRYPTION_FAILED'
  | 'POLICY'
  | 'LIMIT';

const BRAND = Symbol.for('cipherloom.error');

/** Every failure of this library. Its message never holds a key, password or plaintext. */
export class CipherloomError extends Error {
  override readonly name = 'CipherloomError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
    Object.defineProperty(this, BRAND, { value: true });
  }
}

// `instanceof` must hold even when two copies of this package are installed. Subclasses keep the usual rule.
Object.defineProperty(CipherloomError, Symbol.hasInstance, {
  value(this: unknown, value: object): boolean {
    return this === CipherloomError ? BRAND in Object(value) : Function[Symbol.hasInstance].call(this, value);
  },
});

export function fail(code: ErrorCode, message: string): never {
  throw new CipherloomError(code, message);
}
