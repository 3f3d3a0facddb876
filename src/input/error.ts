/**
 * What kind of fault an {@link InputError} reports. A code keeps its meaning in every release.
 *
 * - `invalid-value`: a field has the wrong type or lies outside its range.
 * - `missing-field`, `unknown-field`: a required field is absent, or a name is not known.
 * - `shape-mismatch`: the sizes of two inputs disagree.
 * - `too-large`: the input is past a stated limit.
 * - `malformed-file`: the bytes or text do not follow their format.
 * - `unsupported`: the input is well formed, but this version or method cannot handle it.
 * - `callback-failed`: a function that you supplied threw, or returned something that is not finite.
 * - `file-access`: a file or folder cannot be read or written, or holds something else.
 */
export type InputErrorCode =
  | 'invalid-value'
  | 'missing-field'
  | 'unknown-field'
  | 'shape-mismatch'
  | 'too-large'
  | 'malformed-file'
  | 'unsupported'
  | 'callback-failed'
  | 'file-access';

const BRAND = Symbol.for('irs-urllc/InputError');

/** The one error thrown for bad input. A numerical outcome is a status, never an error. */
export class InputError extends Error {
  /** Always `'InputError'`. */
  override readonly name = 'InputError';
  /** The kind of fault. */
  readonly code: InputErrorCode;
  /** The field at fault, such as `users[1].minBits`; empty when it is the input as a whole. */
  readonly path: string;

  /** The message is `path: detail`, where `detail` says what is wrong and how to mend it. */
  constructor(code: InputErrorCode, path: string, detail: string, options?: ErrorOptions) {
    super(path === '' ? detail : `${path}: ${detail}`, options);
    this.code = code;
    this.path = path;
    Object.defineProperty(this, BRAND, { value: true });
  }

  /** Makes `instanceof` hold even when an app loads both the ESM and the CommonJS build. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return typeof value === 'object' && value !== null && BRAND in value;
  }
}
