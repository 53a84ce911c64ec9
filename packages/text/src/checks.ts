import { refuse } from '@lcm/core';

/** Returns `value` if it is a string. */
export function checkText(name: string, value: unknown): string {
  return typeof value === 'string' ? value : refuse(name, 'a string', value);
}
