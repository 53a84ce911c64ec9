import { type Glass, toTerminal, type Violation } from '@lcm/emulator';
import type { Substitution } from '@lcm/text';
import type { Terminal } from './terminal.js';

/** Draws a virtual module: in place on a terminal, else one picture after another. */
export class View {
  readonly #terminal: Terminal;
  #shown?: string;

  constructor(terminal: Terminal) {
    this.#terminal = terminal;
  }

  show(glass: Glass): void {
    const { window, color, out } = this.#terminal;
    const picture = toTerminal(glass, { color, maxColumns: window && Math.max(window.columns, 12) });
    if (!window) {
      out(`${picture}\n`);
      return;
    }
    if (picture === this.#shown) return;
    const height = this.#shown?.split('\n').length ?? 0;
    this.#shown = picture;
    // Rows that have scrolled out of the window cannot be reached again, so only the rest is redrawn.
    const reach = Math.min(height, window.rows - 1);
    const rows = picture.split('\n').slice(height - reach);
    out(`${reach ? `\x1b[${reach}F` : ''}${rows.join('\n')}\n`);
  }

  /** Leaves the picture where it is; the next one goes below. */
  keep(): void {
    this.#shown = undefined;
  }
}

/** Names the cells that hold a letter's custom glyph, which plain text could only show as shading. */
export function withLetters(glass: Glass, substitutions: readonly Substitution[]): Glass {
  const cells = glass.lines?.map((line) => [...line]);
  for (const { kind, row, column, shown } of substitutions) {
    const line = cells?.[row];
    if (kind === 'glyph' && line && /\p{Co}/u.test(line[column] ?? '') && /^[^\p{C}]$/u.test(shown))
      line[column] = shown;
  }
  return { ...glass, lines: cells?.map((line) => line.join('')) };
}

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
