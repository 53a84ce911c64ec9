// The guest's simulated hardware, and the kernel's view of it.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';

const TRACING = '/sys/kernel/tracing';
const read = (path) => readFileSync(path, 'utf8').trim();

function addChip(label, count, prefix) {
  const device = `/sys/kernel/config/gpio-sim/${label}`;
  mkdirSync(`${device}/bank`, { recursive: true });
  writeFileSync(`${device}/bank/label`, label);
  writeFileSync(`${device}/bank/num_lines`, `${count}`);
  for (let line = 0; line < count; line++) {
    mkdirSync(`${device}/bank/line${line}`);
    writeFileSync(`${device}/bank/line${line}/name`, `${prefix}${line}`);
  }
  writeFileSync(`${device}/live`, '1');
  const name = read(`${device}/bank/chip_name`);
  return { name, folder: `/sys/devices/platform/${read(`${device}/dev_name`)}/${name}` };
}

// As on a Pi 5 with an older kernel, chip 0 opens but is not the header.
addChip('other-chip', 8, 'PA');
const header = addChip('pinctrl-rp1', 28, 'GPIO');

// The kernel's own SMBus-only adapter takes the one free number below the test adapters: i2c-0.
execFileSync('insmod', ['/modules/i2c-stub.ko', 'chip_addr=0x27,0x3c']);
writeFileSync('/sys/bus/i2c/devices/i2c-1/new_device', 'dummy 0x26');

for (const [file, value] of Object.entries({
  tracing_on: '0',
  trace_clock: 'mono',
  buffer_size_kb: '16384',
  'events/gpio/enable': '1',
  'events/smbus/smbus_write/enable': '1',
})) {
  writeFileSync(`${TRACING}/${file}`, value);
}

/** The number that the trace gives to the header's line 0. */
export const headerBase = Number(
  new RegExp(`${header.name}: GPIOs (\\d+)`).exec(read('/sys/kernel/debug/gpio'))[1],
);

/** The lines that something holds, as the kernel lists them: `name consumer`. */
export function heldLines() {
  const rows = read('/sys/kernel/debug/gpio').matchAll(/gpio-\d+ +\((\S+) *\|(.*?) *\) (?:in|out)/g);
  return Array.from(rows, ([, name, consumer]) => `${name} ${consumer}`);
}

/** Drives a line of the header from outside. */
export function pull(line, high) {
  writeFileSync(`${header.folder}/sim_gpio${line}/pull`, high ? 'pull-up' : 'pull-down');
}

/** The level of a line of the header. */
export const level = (line) => Number(read(`${header.folder}/sim_gpio${line}/value`));

/** Runs `work`, and returns its value or error, the kernel's trace of it, and the lines left held. */
export async function observe(work) {
  writeFileSync(`${TRACING}/trace`, '');
  writeFileSync(`${TRACING}/tracing_on`, '1');
  const outcome = await work().then(
    (value) => ({ value }),
    ({ code, message }) => ({ error: { code, message } }),
  );
  writeFileSync(`${TRACING}/tracing_on`, '0');
  return { ...outcome, trace: read(`${TRACING}/trace`), held: heldLines(), headerBase };
}
