/** Prints tables, and remembers which targets were missed. */
export class Report {
  readonly missed: string[] = [];
  #targets = 0;

  /** Counts a target, and returns the word for its cell. */
  judge(target: string, met: boolean): string {
    this.#targets++;
    if (!met) this.missed.push(target);
    return met ? 'met' : 'MISSED';
  }

  /** Prints a Markdown table whose columns line up. Its headings are the keys of the first row. */
  table(title: string, rows: readonly Record<string, string>[]): void {
    const headings = Object.keys(rows[0] ?? {});
    const widths = headings.map((key) => Math.max(key.length, ...rows.map((row) => row[key]?.length ?? 0)));
    const line = (cell: (key: string) => string, fill = ' ') =>
      `| ${headings.map((key, i) => cell(key).padEnd(widths[i] ?? 0, fill)).join(' | ')} |`;
    const body = rows.map((row) => line((key) => row[key] ?? ''));
    console.log([`\n## ${title}\n`, line((key) => key), line(() => '', '-'), ...body].join('\n'));
  }

  finish(): void {
    console.log(`\n${this.#targets - this.missed.length} of ${this.#targets} targets met.`);
    for (const target of this.missed) console.log(`MISSED: ${target}`);
  }
}

export const count = (value: number) => value.toLocaleString('en-US');
export const ms = (value: number) => `${count(Number(value.toPrecision(value < 10 ? 3 : 4)))} ms`;
export const times = (ratio: number) => `${ratio.toFixed(ratio < 10 ? 3 : 1)}x`;
export const mebibytes = (bytes: number) => `${(bytes / 2 ** 20).toFixed(1)} MiB`;

/** The value below which `share` of `values` lie. */
export function quantile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * share)] ?? Number.NaN;
}
