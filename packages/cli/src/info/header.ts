import type { ModuleInfo, Pin } from '@lcm/emulator/modules';

/** A Raspberry Pi's header pin for each GPIO line used below. */
const HEADER_PINS: Record<number, number> = {
  2: 3,
  3: 5,
  5: 29,
  6: 31,
  12: 32,
  13: 33,
  16: 36,
  17: 11,
  18: 12,
  19: 35,
  20: 38,
  21: 40,
  22: 15,
  23: 16,
  24: 18,
  25: 22,
  26: 37,
  27: 13,
};

// A Pi pulls GPIO5 and GPIO6 up and the higher lines down while no program holds them. So the active-low RST and
// WR, and the active-high enables, all rest in their idle state, and the picture stays.
const CONTROL = { RS: 25, E: 24, E2: 27, WR: 6, CS1: 22, CS2: 23, CS3: 17, RST: 5, SDA: 2, SCL: 3 };
const FOUR_BITS = { DB4: 23, DB5: 17, DB6: 18, DB7: 22 };
const EIGHT_BITS = { DB0: 12, DB1: 13, DB2: 16, DB3: 19, DB4: 20, DB5: 21, DB6: 26, DB7: 27 };

const GROUND = 'ground (pin 6)';

function lineOf(module: ModuleInfo, signal: string | undefined): number | undefined {
  const lines: Record<string, number> = { ...CONTROL, ...(module.characters ? FOUR_BITS : EIGHT_BITS) };
  return lines[signal ?? ''];
}

function supplyOf({ electrical }: ModuleInfo): string {
  const { min = 4.5, max = 5.5 } = electrical?.supplyVolts ?? {};
  if (min <= 5 && max >= 5) return '5 V (pin 2)';
  return min <= 3.3 && max >= 3.3
    ? '3.3 V (pin 1)'
    : `a regulator set to ${min} to ${max} V; NOT the header's 5 V`;
}

/** Whether an input wants more than a Pi's 3.3 V for a high. A KS0108's reset does, though its bus does not. */
function needsShifter({ electrical, controller }: ModuleInfo, signal: Pin['signal']): boolean {
  return (electrical?.inputHighVolts ?? 0) > 3.3 || (controller === 'ks0108' && signal === 'RST');
}

/** Where one pin of a module goes, for a write-only connection to a Raspberry Pi. */
export function connectionOf(module: ModuleInfo, { role, signal }: Pin): string {
  const line = lineOf(module, signal);
  if (line !== undefined) {
    return `GPIO${line} (pin ${HEADER_PINS[line]})${needsShifter(module, signal) ? ', through a level shifter' : ''}`;
  }
  if (role === 'ground' || role === 'cathode' || signal === 'RW' || signal === 'CE') return GROUND;
  if (role === 'supply') return supplyOf(module);
  if (signal === 'RD') return "the module's VDD";
  if (role === 'contrast') {
    const end = module.pins.some((pin) => pin.role === 'negative') ? 'VEE' : 'ground';
    return `the wiper of a 10 to 20 kΩ potentiometer between VDD and ${end}`;
  }
  if (role === 'negative') return 'one end of the potentiometer';
  if (role === 'capacitor') return 'a 1 µF, 16 V capacitor to ground';
  if (role === 'anode') {
    const milliamps = module.electrical?.backlight?.milliamps.typical;
    if (!milliamps) return '5 V, through a resistor that suits the backlight';
    return `${milliamps > 200 ? 'a supply of its own' : '5 V'}, through a resistor that limits it to ${milliamps} mA`;
  }
  return 'leave open';
}

/** The GPIO lines of that connection, under the names of `--gpio` and `openGpio`. */
export function gpioOf(module: ModuleInfo): [name: string, lines: number | number[]][] {
  const groups = { rs: /^RS$/, e: /^E$/, e2: /^E2$/, wr: /^WR$/, cs: /^CS/, reset: /^RST$/, data: /^DB/ };
  const signals = module.pins.flatMap(({ signal }) => signal ?? []).sort();
  return Object.entries(groups).flatMap(([name, pattern]) => {
    const lines = signals
      .filter((signal) => pattern.test(signal))
      .flatMap((signal) => lineOf(module, signal) ?? []);
    return lines[0] === undefined ? [] : [[name, lines.length > 1 ? lines : lines[0]] as const];
  });
}
