import { LcmError } from '@lcm/core';
import { expect, test, vi } from 'vitest';
import { diagnose } from '../src/commands/doctor.js';
import { fakeTerminal } from './lcm.js';

const FILES = {
  '/etc/group': 'root:x:0:\ni2c:x:994:pi\n',
  '/proc/device-tree/model': 'Raspberry Pi 5 Model B',
  '/sys/class/i2c-dev/i2c-1/name': 'Synopsys DesignWare I2C adapter\n',
  '/sys/class/i2c-dev/i2c-1/device/of_node/clock-frequency': [0x00, 0x01, 0x86, 0xa0],
};
const LINES = [
  { offset: 0, name: 'ID_SDA', consumer: '', used: false },
  { offset: 4, name: 'GPIO4', consumer: 'onewire\x1b[2J', used: true },
];

async function doctor({ files, ...changes } = {}, scan = undefined) {
  const all = { ...FILES, ...files };
  const host = {
    platform: 'linux',
    devices: async () => ['gpiochip0', 'i2c-1', 'null'],
    read: async (path) => all[path] && Buffer.from(all[path]),
    mayOpen: async () => true,
    groupOf: async (path) => (path.includes('i2c') ? 994 : undefined),
    listGpioChips: async () => [{ path: '/dev/gpiochip0', label: 'pinctrl-rp1', header: true, lines: LINES }],
    openI2cPort: () => expect.unreachable('a bus was opened without --scan'),
    ...changes,
  };
  const terminal = fakeTerminal();
  await diagnose({ scan }, terminal, host);
  return terminal.printed.stdout;
}

test('a healthy Pi: chips, held lines, buses and their speed', async () => {
  const report = await doctor();
  expect(report).toContain('/dev/gpiochip0: pinctrl-rp1, the Raspberry Pi header, 2 lines, 1 in use');
  expect(report).toContain('4  GPIO4  held by onewire\\u001b[2J');
  expect(report).toContain('/dev/i2c-1: Synopsys DesignWare I2C adapter, 100000 Hz');
  expect(report).toContain('No problem found');
});

test.each([
  ['I2C is off but HDMI has buses', { devices: async () => ['gpiochip0', 'i2c-20'] }, /i2c-1.*raspi-config/],
  ['there is no GPIO', { devices: async () => ['i2c-1'] }, /no \/dev\/gpiochip/],
  [
    'the user is not in the group',
    { mayOpen: async () => false },
    /i2c-1\. Join its group: sudo usermod -aG i2c/,
  ],
  ['only root may open it', { mayOpen: async () => false }, /KERNEL=="gpiochip\*", GROUP="gpio"/],
  [
    'the bus is fast',
    { files: { '/sys/class/i2c-dev/i2c-1/device/of_node/clock-frequency': [0, 6, 0x1a, 0x80] } },
    /400000 Hz, but a PCF8574/,
  ],
  ['it is not Linux', { platform: 'darwin' }, /need Linux/],
])('it says what to do when %s', async (_, changes, advice) => {
  expect((await doctor(changes)).split('What to do')[1]).toMatch(advice);
});

test('--scan reads only the addresses of displays, and suggests a module for each that answers', async () => {
  const port = {
    write: vi.fn(),
    close: vi.fn(),
    read: vi.fn(async (address) => {
      if (address === 0x21) throw new LcmError('IN_USE', 'A kernel driver owns 0x21');
      if (address !== 0x27 && address !== 0x3c) throw new LcmError('NO_ACKNOWLEDGE', 'nobody');
      return Uint8Array.of(0xff);
    }),
  };
  const report = await doctor({ openI2cPort: async () => port }, 1);
  expect(report).toMatch(/0x27 answers.*\n.*PCF8574 backpack: .*--wiring pcf8574 --i2c 1:0x27/);
  expect(report).toMatch(/0x3C answers.*\n.*--module RX2004B --i2c 1:0x3C/);
  expect(report).toContain('- A kernel driver owns 0x21');
  expect(port.read.mock.calls.map(([address]) => address.toString(16)).join(' ')).toBe(
    '20 21 22 23 24 25 26 27 38 39 3a 3b 3c 3d 3e 3f',
  );
  expect([port.write.mock.calls.length, port.close.mock.calls.length]).toEqual([0, 1]);
});
