import { replay } from '@lcm/emulator/replay';
import { beforeAll, describe, expect, test } from 'vitest';
import { boot } from '../kernel/boot.js';
import { gpioVcd, i2cVcd, lineEvents, messages } from '../kernel/trace.js';

const FOUR = { RS: 25, E: 24, DB4: 23, DB5: 17, DB6: 18, DB7: 22 };
const EIGHT = { RS: 25, DB0: 5, DB1: 6, DB2: 12, DB3: 13, DB4: 23, DB5: 17, DB6: 18, DB7: 22 };
const FOUR_PINS = 'rs=25,e=24,data=23:17:18:22';
const EIGHT_PINS = 'rs=25,data=5:6:12:13:23:17:18:22';

const ROWS = ['A real kernel drives', 'four rows of twenty:', '0123456789 (+-*/=<>)', 'the last cell is: #!'];

/** Rows of dots in which every byte differs from its neighbours, and no half is like another. */
const dots = (width) => Uint8Array.from({ length: width * 8 }, (_, i) => (i * 37 + ((i * i) >> 5)) & 0xff);
const pbm = (width) => Buffer.concat([Buffer.from(`P4\n${width} 64\n`), dots(width)]);

const PICTURES = [
  { module: 'RC0802A1', gpio: FOUR_PINS, wires: FOUR, lines: ['8x2 here', 'on GPIO!'] },
  { module: 'winstar-20x4', gpio: `${EIGHT_PINS},e=GPIO24`, wires: { ...EIGHT, E: 24 }, lines: ROWS },
  { module: 'winstar-20x4', i2c: '1:0x27', lines: ROWS },
  { module: 'RX2004B', i2c: '1:0x3c', lines: ROWS },
  {
    module: 'RG12864B',
    gpio: `${EIGHT_PINS},e=24,cs=20:21,reset=16`,
    wires: { ...EIGHT, E: 24, CS1: 20, CS2: 21, RST: 16 },
    width: 128,
  },
  {
    module: 'Z24064R',
    gpio: `${EIGHT_PINS},wr=24,ce=20,reset=16`,
    wires: { ...EIGHT, WR: 24, CE: 20, RST: 16 },
    width: 240,
  },
].map((picture) => ({ ...picture, name: `${picture.module} on ${picture.gpio ? 'GPIO' : 'I2C'}` }));

let outcomes: Awaited<ReturnType<typeof boot>>;

beforeAll(async () => {
  const commands = PICTURES.map(({ name, module, gpio, i2c, lines, width }) => {
    const content = lines ? ['text', lines.join('\n')] : ['image', `${width}.pbm`];
    return [name, { args: [...content, '--module', module, ...(gpio ? ['--gpio', gpio] : ['--i2c', i2c])] }];
  });
  const interrupted = { args: ['text', '-', '--module', 'RC0802A1', '--gpio', FOUR_PINS], interrupt: 'Hi\f' };
  const wrongAddress = { args: ['text', 'Hi', '--module', 'RC0802A1', '--i2c', '1:0x3f'] };
  outcomes = await boot(
    { ...Object.fromEntries(commands), interrupted, wrongAddress },
    { '128.pbm': pbm(128), '240.pbm': pbm(240) },
  );
}, 1_200_000);

/** Replays an outcome at the slowest oscillator, with the trace's resolution of a microsecond. */
async function show(outcome, { wires, ...options }) {
  expect(outcome.error).toBeUndefined();
  const slowest = /RC|winstar|hd44780/.test(options.module) ? { oscillatorKhz: 190 } : {};
  const vcd = wires ? gpioVcd(outcome, wires) : i2cVcd(outcome);
  const glass = await replay(vcd, { ...options, ...slowest, samplePeriodNs: 1000 });
  expect([glass.violations, glass.displayOn, outcome.held]).toEqual([[], true, []]);
  return glass;
}

describe('lcm', () => {
  test.each(PICTURES)(
    "the kernel's trace of $name shows the picture",
    async ({ name, module, wires, lines, width }) => {
      expect(outcomes[name].value).toMatchObject({ status: 0, stderr: '' });
      const glass = await show(outcomes[name], { module, wires });
      if (lines) expect(glass.lines()).toEqual(lines);
      else expect(glass.dots().data).toEqual(dots(width));
    },
  );

  test('Ctrl-C closes the display and releases its lines, with E low', () => {
    const { value, held } = outcomes.interrupted;
    expect(value.holding).toHaveLength(6);
    expect([value.status, value.stderr, held]).toEqual([130, '', []]);
    expect(
      lineEvents(outcomes.interrupted).findLast(({ line, to }) => line === FOUR.E && to !== 'out').to,
    ).toBe('0');
  });

  test('an absent address is one message, without a stack trace', () => {
    const { status, stderr } = outcomes.wrongAddress.value;
    expect(status).toBeGreaterThan(0);
    expect(stderr).toMatch(/0x3F on \/dev\/i2c-1.*0x27/);
    expect(stderr).not.toMatch(/\n\s+at /);
  });
});

describe('GPIO', () => {
  test('the header is found by its label, though it is not chip 0', () => {
    const chips = outcomes.list.value;
    expect(chips.map(({ path, label, header, lines }) => [path, label, header, lines.length])).toEqual([
      ['/dev/gpiochip0', 'other-chip', false, 8],
      ['/dev/gpiochip1', 'pinctrl-rp1', true, 28],
    ]);
    expect(chips.flatMap(({ lines }) => lines.filter(({ used }) => used))).toEqual([
      { offset: 4, name: 'GPIO4', consumer: expect.stringMatching(/^lcm \(pid \d+\)$/), used: true },
    ]);
  });

  test('another chip is found by label, and its lines by name or offset', () => {
    expect(outcomes.byLabel.value).toEqual([
      expect.stringMatching(/^PA3 lcm/),
      expect.stringMatching(/^PA5 lcm/),
    ]);
  });

  test('inputs read what drives them, and turning lines round leaves the others high', () => {
    expect(outcomes.directions.value).toEqual({
      signals: ['RS', 'RST', 'BUSY', 'DB4', 'DB5', 'DB6', 'DB7'],
      read: 0b1010100,
      reading: '110101',
      driving: '111100',
    });
  });

  test('no data line is an output while RW is high, and writing goes on after a read', async () => {
    const outputs = new Set();
    let [rw, readStrobes] = ['0', 0];
    for (const { line, to } of lineEvents(outcomes.busRead)) {
      if (line === 27 && to !== 'out') rw = to;
      if (line === FOUR.E && to === '1' && rw === '1') readStrobes++;
      if ([23, 17, 18, 22].includes(line)) outputs[to === 'in' ? 'delete' : 'add'](line);
      if (rw === '1') expect([...outputs]).toEqual([]);
    }
    // Two strobes for each of the 16 cells.
    expect(readStrobes).toBeGreaterThanOrEqual(32);
    const glass = await show(outcomes.busRead, { module: 'RC0802A1', wires: { ...FOUR, RW: 27 } });
    expect(glass.lines()[0]).toBe('Read    ');
  });

  test('a worker thread that ends without closing releases its lines', () => {
    expect(outcomes.workerExit).toMatchObject({ value: ['opened', 0], held: [] });
  });
});

describe('I2C', () => {
  test('overlapping transfers reach their own addresses', () => {
    expect(outcomes.i2cRead.value).toEqual([0x5a, 0x5a, 0xc3]);
  });

  test('a message past 8192 bytes is cut between pairs, and each piece has the header', () => {
    const [first, second, ...more] = messages(outcomes.longMessage).map(({ bytes }) => bytes);
    expect([first.length, second[0], more]).toEqual([8191, 0, []]);
    expect([...first, ...second.slice(1)]).toEqual(Array.from({ length: 9001 }, (_, i) => i % 251));
  });

  test.each([
    ['an SMBus-only adapter', 'smbusBackpack', 33, { module: 'hd44780-16x2', wiring: 'pcf8574' }],
    ['an SMBus-only adapter', 'smbusNative', 33, { module: 'RX2004B' }],
    ['an adapter that refuses long messages', 'shortNative', 21, { module: 'RX2004B' }],
    [
      'an adapter that refuses long messages',
      'shortMcp23017',
      21,
      { module: 'hd44780-16x2', wiring: 'mcp23017' },
    ],
  ])('%s carries text (%s)', async (_, name, limit, options) => {
    expect((await show(outcomes[name], options)).lines()[0].trimEnd()).toBe('Piece by piece');
    expect(Math.max(...messages(outcomes[name]).map(({ bytes }) => bytes.length))).toBeLessThanOrEqual(limit);
  });

  test('an SMBus-only adapter reads a byte', () => {
    expect(outcomes.smbusRead.value).toEqual([0x5a]);
  });
});

describe('failures', () => {
  test.each([
    ['heldLine', 'IN_USE', /line 17 \(data\[1\]\) is held by "lcm \(pid \d+\)"/],
    ['gpioDenied', 'PERMISSION_DENIED', /\/dev\/gpiochip0.*usermod -aG gpio/],
    ['notAChip', 'UNSUPPORTED', /not a GPIO chip/],
    ['missingBus', 'NOT_FOUND', /\/dev\/i2c-9.*Enable I2C/],
    ['notAnAdapter', 'UNSUPPORTED', /not an I2C adapter/],
    ['absentAddress', 'NO_ACKNOWLEDGE', /0x3F on \/dev\/i2c-1.*try address 0x27/],
    ['absentOnSmbus', 'IO', /0x3F on \/dev\/i2c-0.*ENODEV.*Check the address/],
    ['ownedAddress', 'IN_USE', /0x26 on \/dev\/i2c-1 belongs to a kernel driver \(dummy\)/],
    ['i2cDenied', 'PERMISSION_DENIED', /\/dev\/i2c-1.*usermod -aG i2c/],
    ['smbusLongRead', 'UNSUPPORTED', /SMBus-only/],
  ])('%s gives %s', (name, code, message) => {
    expect(outcomes[name].error).toEqual({ code, message: expect.stringMatching(message) });
  });

  test('no scenario leaves a line held or a descriptor open', () => {
    expect(Object.keys(outcomes).filter((name) => outcomes[name].held.length)).toEqual([]);
    expect(outcomes.descriptors.value).toBe(0);
  });
});
