/** The I2C wires' bits in a recording, above those of a pin word. */
export const SCL = 1 << 23;
export const SDA = 1 << 24;

/** One wire of a recording. */
export interface Wire {
  readonly name: string;
  readonly bit: number;
  /** Left out of the file unless its level changed. */
  readonly optional?: boolean;
}

/** Decoders need a sample after the last edge to see it. */
const TAIL_NS = 1000;

/** The levels of some wires over time, and their value change dump (IEEE 1364). */
export class Recording {
  readonly #wires: readonly Wire[];
  readonly #mask: number;
  readonly #originNs: number;
  readonly #times: number[] = [0];
  readonly #words: number[] = [];
  #word = SCL | SDA;
  /** The wires that have had a level, and those that have since left it. */
  #known = SCL | SDA;
  #moved = 0;

  /** `originNs` becomes time 0 of the file. */
  constructor(wires: readonly Wire[], originNs: number) {
    this.#wires = wires;
    this.#mask = wires.reduce((mask, wire) => mask | wire.bit, 0);
    this.#originNs = originNs;
    this.#words.push(this.#word);
  }

  set(timeNs: number, mask: number, levels: number): void {
    const changed = (this.#word ^ levels) & mask & this.#mask;
    const first = changed & ~this.#known;
    this.#moved |= changed & this.#known;
    this.#known |= mask;
    if (!changed) return;
    this.#word ^= changed;
    if (first) this.#words[this.#words.length - 1] = this.#word;
    else {
      // Changes within one nanosecond stay apart, under a repeated time, so that a hasty host's order is kept.
      this.#times.push(Math.max(Math.round(timeNs - this.#originNs), this.#times.at(-1) ?? 0));
      this.#words.push(this.#word);
    }
  }

  toVcd(endNs: number): string {
    const wires = this.#wires
      .filter((wire) => !wire.optional || this.#moved & wire.bit)
      .map((wire, index) => ({ ...wire, id: String.fromCharCode(0x61 + index) }));
    const lines = [
      '$version @lcm/emulator $end',
      '$timescale 1 ns $end',
      '$scope module lcd $end',
      ...wires.map(({ id, name }) => `$var wire 1 ${id} ${name} $end`),
      '$upscope $end',
      '$enddefinitions $end',
    ];
    this.#words.forEach((word, index) => {
      const changed = word ^ (this.#words[index - 1] ?? ~word);
      if (!changed) return;
      let text = `#${this.#times[index]}`;
      for (const { bit, id } of wires) if (changed & bit) text += `\n${word & bit ? 1 : 0}${id}`;
      lines.push(text);
    });
    lines.push(`#${Math.max(Math.round(endNs - this.#originNs), (this.#times.at(-1) ?? 0) + TAIL_NS)}`, '');
    return lines.join('\n');
  }
}
