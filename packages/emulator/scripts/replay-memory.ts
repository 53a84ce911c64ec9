// Prints the peak memory and time of replaying captures of growing size, each in a process of its own.
// Run from the repository root: npx tsx packages/emulator/scripts/replay-memory.ts
import { execFileSync } from 'node:child_process';
import { appendFileSync, createReadStream, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { strToU8, Zip, ZipDeflate } from 'fflate';
import { replay } from '../src/replay.js';

const NAMES = ['D4', 'D5', 'D6', 'D7', 'RS', 'E'];
const [RS, E] = [0x10, 0x20];
const START_UP = [2, 2, 8, 0, 12, 8, 0];
const SLOT_US = 100;
const SLOTS_A_BLOCK = 40_000;

/** The levels for one strobe: 4-bit mode, display on, then letters without end. */
function levelsOf(slot: number): number {
  const letter = 0x41 + (((slot - START_UP.length) >> 1) % 26);
  return START_UP[slot] ?? RS | (slot & 1 ? letter >> 4 : letter & 15);
}

function writeVcd(file: string, blocks: number): void {
  const wires = NAMES.map((name, bit) => `$var wire 1 ${'abcdef'[bit]} ${name} $end\n`).join('');
  appendFileSync(file, `$timescale 1 us $end\n${wires}$enddefinitions $end\n#0 0f\n`);
  for (let block = 0; block < blocks; block++) {
    const lines = Array.from({ length: SLOTS_A_BLOCK }, (_, index) => {
      const slot = block * SLOTS_A_BLOCK + index;
      const values = [...'abcde'].map((id, bit) => `${(levelsOf(slot) >> bit) & 1}${id}`).join(' ');
      return `#${slot * SLOT_US} ${values}\n#${slot * SLOT_US + 2} 1f\n#${slot * SLOT_US + 3} 0f\n`;
    });
    appendFileSync(file, lines.join(''));
  }
}

function writeSession(file: string, blocks: number): void {
  const zip = new Zip((_, bytes) => appendFileSync(file, bytes));
  const add = (name: string, bytes: Uint8Array) => {
    const entry = new ZipDeflate(name, { level: 1 });
    zip.add(entry);
    entry.push(bytes, true);
  };
  const probes = NAMES.map((name, bit) => `probe${bit + 1}=${name}\n`).join('');
  add('metadata', strToU8(`[device 1]\ncapturefile=logic-1\nsamplerate=1 MHz\nunitsize=1\n${probes}`));
  for (let block = 0; block < blocks; block++) {
    const samples = new Uint8Array(SLOTS_A_BLOCK * SLOT_US);
    for (let index = 0; index < SLOTS_A_BLOCK; index++) {
      const levels = levelsOf(block * SLOTS_A_BLOCK + index);
      samples.fill(levels, index * SLOT_US, (index + 1) * SLOT_US)[index * SLOT_US + 2] = levels | E;
    }
    add(`logic-1-${block + 1}`, samples);
  }
  zip.end();
}

const [, script = '', capture] = process.argv;
if (capture) {
  const start = performance.now();
  const result = await replay(createReadStream(capture), { module: 'hd44780-16x2' });
  const seconds = ((performance.now() - start) / 1000).toFixed(1);
  const peak = Math.round(process.resourceUsage().maxRSS / 1024);
  console.log(`peak ${peak} MiB, ${seconds} s, ${result.violationCount} violations, ${result.lines()[0]}`);
} else {
  const folder = mkdtempSync(join(tmpdir(), 'lcm-replay-'));
  try {
    for (const [format, write] of Object.entries({ vcd: writeVcd, sr: writeSession })) {
      for (const blocks of [10, 100]) {
        const file = join(folder, `${blocks}.${format}`);
        write(file, blocks);
        const figures = execFileSync(process.execPath, [...process.execArgv, script, file], {
          encoding: 'utf8',
        });
        console.log(
          `${format}, ${blocks * SLOTS_A_BLOCK} strobes, ${(statSync(file).size / 1e6).toFixed(1)} MB: ${figures.trim()}`,
        );
      }
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
