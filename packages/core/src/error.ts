/** The kind of an {@link LcmError}. A code keeps its meaning; later releases may add codes. */
export type LcmErrorCode =
  /** An argument, option or pin assignment is wrong. Nothing was sent. */
  | 'INVALID_ARGUMENT'
  /** No module has this ID or part number. */
  | 'UNKNOWN_MODULE'
  /** A read was asked of a bus that may not read. Nothing was sent. */
  | 'WRITE_ONLY'
  /** The wiring, chip, adapter or platform cannot do this. */
  | 'UNSUPPORTED'
  /** The object was used after `close()`. */
  | 'CLOSED'
  /** The chip stayed busy. */
  | 'TIMEOUT'
  /** A device node, GPIO chip, line or file does not exist. */
  | 'NOT_FOUND'
  /** This user may not open the device node or file. */
  | 'PERMISSION_DENIED'
  /** Another program or a kernel driver holds the line or address. */
  | 'IN_USE'
  /** Nothing acknowledged on I2C. */
  | 'NO_ACKNOWLEDGE'
  /** A transfer or system call failed for another reason; see `cause`. */
  | 'IO'
  /** A file or stream is cut short, damaged, or of an unknown format. */
  | 'BAD_FORMAT'
  /** The input is past a documented limit. */
  | 'TOO_LARGE';

const BRAND = Symbol.for('@lcm/core.LcmError');

/**
 * The error of every `@lcm` package. Branch on `code`; the message is for people and says what to check.
 * `instanceof` also recognises errors made by another installed copy of `@lcm/core`.
 */
export class LcmError extends Error {
  override readonly name = 'LcmError';
  /** The stable kind of this error. */
  readonly code: LcmErrorCode;

  constructor(code: LcmErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
    Object.defineProperty(this, BRAND, { value: true });
  }

  static override [Symbol.hasInstance](value: unknown): value is LcmError {
    return typeof value === 'object' && value !== null && BRAND in value;
  }
}
