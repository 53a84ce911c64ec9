import type { Violation } from '@lcm/emulator';

/** A time on a module's clock, padded to make a column. */
export const formatTime = (ns: number) => `${(ns / 1e6).toFixed(6).padStart(14)} ms`;

const SHOWN_PER_RULE = 5;

/** The first few violations of each rule, and how many more there are. `count` includes those not kept. */
export function describeViolations(violations: readonly Violation[], count: number): string {
  if (count === 0) return 'No rule was broken.';
  const seen = new Map<string, number>();
  const lines = violations.flatMap(({ rule, timeNs, message }) => {
    const nth = (seen.get(rule) ?? 0) + 1;
    seen.set(rule, nth);
    return nth > SHOWN_PER_RULE ? [] : `${formatTime(timeNs)}  ${rule}: ${message}`;
  });
  if (count > lines.length) lines.push(`  and ${count - lines.length} more`);
  return [`${count} ${count === 1 ? 'violation' : 'violations'}:`, ...lines].join('\n');
}
