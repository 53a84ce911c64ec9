import { monitorEventLoopDelay } from 'node:perf_hooks';
import { systemClock } from '@lcm/core';
import { checkGlass, textWriter } from '../frames.js';
import { count, ms, type Report } from '../report.js';
import { ALL_SUBJECTS, busFor, powerOn } from '../subjects.js';

const MAX_MS = 2;
const [WARM_UP_MS, RUN_MS] = [500, 3000];

/** The gaps between the ticks of a 1 ms timer while screens of text are drawn back to back. Idle, they are 1 ms. */
export async function loopDelay(report: Report): Promise<void> {
  const rows = [];
  for (const subject of ALL_SUBJECTS) {
    const lcd = await powerOn(subject, systemClock);
    const display = await subject.open(busFor(subject, lcd));
    const writer = textWriter(display);
    const drawFor = async (durationMs: number) => {
      let frames = 0;
      for (const end = performance.now() + durationMs; performance.now() < end; frames++) await writer.next();
      return frames;
    };
    await drawFor(WARM_UP_MS);
    const gaps = monitorEventLoopDelay({ resolution: 1 });
    gaps.enable();
    const frames = await drawFor(RUN_MS);
    gaps.disable();
    await display.close();
    checkGlass(lcd, writer.shown());
    // A loop that never turned has no samples.
    const p99 = gaps.count ? gaps.percentile(99) / 1e6 : Infinity;
    rows.push({
      Module: subject.name,
      'Frames a second': count(Math.round((frames * 1000) / RUN_MS)),
      Median: ms(gaps.percentile(50) / 1e6),
      p99: ms(p99),
      Target: `< ${MAX_MS} ms`,
      Result: report.judge(`${subject.name}: event-loop delay of ${ms(p99)} at p99`, p99 < MAX_MS),
    });
  }
  report.table('Event-loop delay during continuous redraws, real clock', rows);
}
