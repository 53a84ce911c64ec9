import { LcmError } from '@lcm/core';

/** Throws `INVALID_ARGUMENT`, saying what `name` must be and what it was. */
export function refuse(name: string, expected: string, value: unknown): never {
  const got =
    typeof value === 'string'
      ? JSON.stringify(value.slice(0, 40))
      : Object(value) === value
        ? Object.prototype.toString.call(value)
        : String(value);
  throw new LcmError('INVALID_ARGUMENT', `${name} must be ${expected}, got ${got}`);
}

/** Returns `value` if it is a string. */
export function checkText(name: string, value: unknown): string {
  return typeof value === 'string' ? value : refuse(name, 'a string', value);
}

/** Runs `action` at once, and turns a throw into a rejection. Unlike `async`, it makes no promise of its own. */
export function attempt(action: () => Promise<void>): Promise<void> {
  try {
    return action();
  } catch (error) {
    return Promise.reject(error);
  }
}
