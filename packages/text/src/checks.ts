import { refuse } from '@lcm/core';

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
