import { describe, expect, it } from 'vitest';
import { VirtualModule } from '../src/index.js';
import { PinHost } from './pin-host.js';

/** The names of a recording's wires, and all their levels at each of its times. */
function parse(vcd) {
  const names = Object.fromEntries(
    [...vcd.matchAll(/\$var wire 1 (\S+) (\S+)/g)].map((match) => match.slice(1)),
  );
  const steps = [];
  for (const line of vcd.split('$enddefinitions $end')[1].trim().split('\n')) {
    if (line[0] === '#') steps.push({ ...steps.at(-1), ns: Number(line.slice(1)) });
    else steps.at(-1)[names[line.slice(1)]] = Number(line[0]);
  }
  return { names: Object.values(names).join(' '), steps };
}

const edges = (steps, wire, level) =>
  steps.filter((step, i) => i > 0 && step[wire] === level && steps[i - 1][wire] !== level);
const dataOf = (step) => [0, 1, 2, 3, 4, 5, 6, 7].reduce((byte, bit) => byte | (step[`DB${bit}`] << bit), 0);
const BYTE = 'DB0 DB1 DB2 DB3 DB4 DB5 DB6 DB7';

describe('recordings', () => {
  it.each([
    ['RC0802A1', {}, `RS RW E ${BYTE}`],
    ['RC0802A1', { wiring: 'gpio4', unwired: ['RW'] }, 'RS RW E DB4 DB5 DB6 DB7'],
    ['hd44780-40x4', {}, `RS RW E E2 ${BYTE}`],
    ['RC0802A1', { wiring: 'mcp23008' }, 'SCL SDA'],
    ['RX2004B', {}, 'SCL SDA'],
    ['ks0108-192x64', {}, `DI RW E CS1 CS2 CS3 RST ${BYTE}`],
    ['Z24064R', {}, `CD WR RD CE BUSY RST ${BYTE}`],
  ])('of %s %j have the wires %s', (id, options, names) => {
    const recorded = parse(new VirtualModule(id, { record: true, ...options }).vcd()).names;
    expect(recorded.split(' ').sort()).toEqual(names.split(' ').sort());
  });

  it('hold each strobe at its time, and the backlight once it moves', () => {
    const host = new PinHost('RC0802A1', { record: true }).wait(20e6).byte(0, 0x38).wait(1e6).byte(1, 0x41);
    const { steps } = parse(host.wait(500).set({ BL: 0 }).wait(1e6).lcd.vcd());
    expect(edges(steps, 'E', 0).map((step) => [step.ns, step.RS, dataOf(step)])).toEqual([
      [20_002_000, 0, 0x38],
      [21_004_000, 1, 0x41],
    ]);
    expect([steps[0].BL, edges(steps, 'BL', 0)[0].ns, steps.at(-1).ns]).toEqual([1, 21_004_500, 22_004_500]);
  });

  it('keep the order of changes within one nanosecond', () => {
    const { steps } = parse(new PinHost('RC0802A1', { record: true }).set({ E: 1 }).set({ E: 0 }).lcd.vcd());
    expect(steps.slice(0, 3).map((step) => [step.ns, step.E])).toEqual([
      [0, 0],
      [0, 1],
      [0, 0],
    ]);
  });

  it('give a time once where the order of its changes cannot matter', () => {
    const host = new PinHost('RC0802A1', { record: true }).wait(500).set({ RS: 1 }).set({ DB0: 1 });
    expect(host.lcd.vcd().match(/^#.*/gm)).toEqual(['#0', '#500', '#1500']);
  });

  it('can be taken in parts, which join to the whole', () => {
    const [whole, parted] = [0, 1].map(() => new PinHost('RC0802A1', { record: true, unwired: ['BL'] }));
    let text = parted.lcd.takeVcd();
    for (const value of [0x38, 0x0c, 0x06]) {
      for (const host of [whole, parted]) host.wait(20e6).byte(0, value).wait(100).set({ RS: 1 });
      text += parted.lcd.takeVcd() + parted.lcd.takeVcd();
      for (const host of [whole, parted]) host.set({ DB7: 1 });
    }
    const rest = parted.lcd.vcd();
    expect(text + rest).toBe(whole.lcd.vcd());
    expect(rest.match(/^#/gm)).toHaveLength(2);
  });

  it('hold what the chip drives, from the access time to the hold time', () => {
    const host = new PinHost('RC0802A1', { record: true }).start().command(0xc5);
    host.read(0);
    const { steps } = parse(host.lcd.vcd());
    const [rose, fell] = [1, 0].map((level) => edges(steps, 'E', level).at(-1).ns);
    const at = (ns) => dataOf(steps.findLast((step) => step.ns <= ns));
    expect([rose + 99, rose + 100, fell + 9, fell + 10].map(at)).toEqual([0xff, 0x45, 0x45, 0xff]);
  });

  // The I2C specification's least times: clock low, clock high (also START hold and STOP set-up), data set-up.
  it.each([
    [100_000, 4700, 4000, 250],
    [400_000, 1300, 600, 100],
    [1_000_000, 500, 260, 50],
  ])('of I2C at %i Hz are legal, and decode to the same bytes', async (i2cHz, low, high, setUp) => {
    const lcd = new VirtualModule('RC0802A1', { wiring: 'pcf8574', i2cHz, record: true, trace: true });
    await lcd.i2c.write(0x27, Uint8Array.of(0x08, 0xa1));
    await lcd.i2c.read(0x27, 2);
    await lcd.i2c.write(0x3f, Uint8Array.of(1)).catch(() => {});
    const { steps } = parse(lcd.vcd());
    let story = '';
    const last = { SCL: -Infinity, SDA: -Infinity };
    for (const [index, step] of steps.slice(1, -1).entries()) {
      const wire = step.SCL === steps[index].SCL ? 'SDA' : 'SCL';
      const since = (other) => step.ns - last[other];
      if (wire === 'SCL') {
        expect(since('SCL')).toBeGreaterThanOrEqual(step.SCL ? low : high);
        expect(since('SDA')).toBeGreaterThanOrEqual(step.SCL ? setUp : high);
        if (step.SCL) story += step.SDA;
      } else if (step.SCL) {
        expect(since(step.SDA ? 'SCL' : 'SDA')).toBeGreaterThanOrEqual(step.SDA ? high : low);
        story = step.SDA ? `${story.slice(0, -1)}P` : `${story}S`;
      }
      last[wire] = step.ns;
    }
    const messages = [
      'S 01001110 0 00001000 0 10100001 0 P',
      'S 01001111 0 10100001 0 10100001 1 P',
      'S 01111110 1 P',
    ];
    expect(story).toBe(messages.join('').replaceAll(' ', ''));
    // The first byte took E low, as its ninth clock rose.
    expect(lcd.trace[0].timeNs).toBe(edges(steps, 'SCL', 1)[17].ns);
  });
});
