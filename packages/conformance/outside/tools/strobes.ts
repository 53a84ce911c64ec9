import type { Sample } from './sigrok.js';

/** One pulse on a strobe line, with the levels that it latched and its pin times in nanoseconds. */
export interface Strobe {
  readonly endNs: number;
  readonly levels: Sample['levels'];
  /** DB0 to DB7. A line that was not recorded counts as low. */
  readonly value: number;
  readonly times: Record<
    'cycle' | 'pulse' | 'rest' | 'addressSetup' | 'addressHold' | 'dataSetup' | 'dataHold',
    number
  >;
}

const DATA = [0, 1, 2, 3, 4, 5, 6, 7].map((bit) => `DB${bit}`);

/** For ascending instants: the time since any of `wires` last changed, and until one next does. */
function steadiness(samples: readonly Sample[], wires: readonly string[]) {
  const changes = samples
    .filter(({ levels }, i) => i > 0 && wires.some((wire) => levels[wire] !== samples[i - 1].levels[wire]))
    .map(({ ns }) => ns);
  let next = 0;
  return (ns: number) => {
    while (changes[next] < ns) next++;
    return { before: ns - (changes[next - 1] ?? -Infinity), after: (changes[next] ?? Infinity) - ns };
  };
}

/** Finds the pulses of level `active` on `strobe`. `address` names the lines that must be steady throughout. */
export function findStrobes(
  samples: readonly Sample[],
  { strobe, active, address }: { strobe: string; active: number; address: readonly string[] },
): Strobe[] {
  const [addressAt, dataAt] = [steadiness(samples, address), steadiness(samples, DATA)];
  const strobes: Strobe[] = [];
  let [startNs, lastStartNs] = [-Infinity, -Infinity];
  for (let i = 1; i < samples.length; i++) {
    const { ns } = samples[i];
    const { levels } = samples[i - 1];
    if (samples[i].levels[strobe] === levels[strobe]) continue;
    if (levels[strobe] !== active) {
      [lastStartNs, startNs] = [startNs, ns];
      continue;
    }
    const [selected, data] = [addressAt(ns), dataAt(ns)];
    strobes.push({
      endNs: ns,
      levels,
      value: DATA.reduce((byte, wire, bit) => byte | ((levels[wire] ?? 0) << bit), 0),
      times: {
        cycle: startNs - lastStartNs,
        pulse: ns - startNs,
        rest: startNs - (strobes.at(-1)?.endNs ?? -Infinity),
        addressSetup: selected.before - (ns - startNs),
        addressHold: selected.after,
        dataSetup: data.before,
        dataHold: data.after,
      },
    });
  }
  return strobes;
}

/** The names of the `limits` that some strobe falls short of. */
export function tooShort(strobes: readonly Strobe[], limits: Partial<Strobe['times']>): string[] {
  return Object.keys(limits).filter((name) => strobes.some(({ times }) => !(times[name] >= limits[name])));
}
