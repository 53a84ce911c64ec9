/** The periods of usual analyser rates that are no whole number of nanoseconds, longest first. */
const ODD_PERIODS_NS = [1.5, 3, 6, 12, 16, 24, 30, 32, 48, 80, 96, 120].map((mhz) => 1000 / mhz);

/** So many steps do not fit a period by chance. */
const ENOUGH_STEPS = 32;

function gcd(a: number, b: number): number {
  return b === 0 ? a : gcd(b, a % b);
}

/** Infers a capture's sample period: the coarsest grid on which all its changes lie. */
export class SampleGrid {
  readonly #tickNs: number;
  /** The periods that still fit, allowing for times rounded to a tick. */
  #odd: number[];
  #commonTicks = 0;
  #steps = 0;
  #lastNs: number | undefined;

  constructor(tickNs: number) {
    this.#tickNs = tickNs;
    this.#odd = ODD_PERIODS_NS.filter((periodNs) => periodNs >= 8 * tickNs);
  }

  /** The period that the times so far suggest. */
  get periodNs(): number {
    const odd = this.#steps >= ENOUGH_STEPS ? (this.#odd[0] ?? 0) : 0;
    return Math.max(odd, this.#commonTicks * this.#tickNs, this.#tickNs);
  }

  add(timeNs: number): void {
    const stepNs = timeNs - (this.#lastNs ?? timeNs);
    this.#lastNs = timeNs;
    if (stepNs === 0) return;
    this.#steps++;
    this.#commonTicks = gcd(Math.round(stepNs / this.#tickNs), this.#commonTicks);
    const fits = (periodNs: number) =>
      Math.abs(stepNs - Math.round(stepNs / periodNs) * periodNs) < this.#tickNs;
    if (!this.#odd.every(fits)) this.#odd = this.#odd.filter(fits);
  }
}
