import { LcmError } from '@lcm/core';

/** HD44780U at 3 V, with the ST7066U's longer cycle and pulse. */
export const timing = {
  cycleNs: 1200,
  pulseNs: 460,
  restNs: 0,
  addressSetupNs: 60,
  dataSetupNs: 195,
  holdNs: 20,
  accessNs: 360,
};
export const protocol = { timing, chips: [{}], timeoutNs: 10e6 };
export const NIBBLE = ['DB4', 'DB5', 'DB6', 'DB7'];
export const BYTE = ['DB0', 'DB1', 'DB2', 'DB3', ...NIBBLE];

export const cycle = (op, value = 0, rest = {}) => ({ op, value, rs: 0, chip: 0, busyNs: 0, ...rest });

/** Virtual time that notes how long the event loop went without a turn. */
export function fakeClock() {
  let turnAt = 0;
  let waiting = [];
  const clock = {
    time: 0,
    spunNs: 0,
    stalls: [],
    now: () => clock.time,
    spinUntil(deadline) {
      clock.spunNs += Math.max(0, deadline - clock.time);
      clock.time = Math.max(clock.time, deadline);
    },
    sleepUntil: (deadline) =>
      new Promise((resolve) => {
        if (waiting.push({ deadline, resolve }) === 1) setImmediate(turn);
      }),
  };
  function turn() {
    clock.stalls.push(clock.time - turnAt);
    clock.time = turnAt = Math.max(clock.time, Math.min(...waiting.map(({ deadline }) => deadline)));
    for (const { deadline, resolve } of waiting) if (deadline <= clock.time) resolve();
    waiting = waiting.filter(({ deadline }) => deadline > clock.time);
    if (waiting.length) setImmediate(turn);
  }
  return clock;
}

/** A port that logs each call as `time changes`, with the data lines as one hex number. */
export function fakePort(signals, { clock = fakeClock(), writeNs = 0, sense = () => 0 } = {}) {
  const maskOf = (names) =>
    signals.reduce((mask, name, i) => (names.includes(name) ? mask | (1 << i) : mask), 0);
  const data = maskOf(BYTE);
  const describe = (mask, levels) => {
    const byte = BYTE.reduce((sum, name, i) => (levels & maskOf([name]) ? sum | (1 << i) : sum), 0);
    return [
      ...signals.flatMap((name, i) => (((mask & ~data) >> i) & 1 ? `${name}=${(levels >> i) & 1}` : [])),
      ...(mask & data ? [`DB=${byte.toString(16).padStart(2, '0')}`] : []),
    ].join(' ');
  };
  const note = (text) => {
    if (port.failing?.(text)) throw new LcmError('IO', 'unplugged');
    clock.time += writeNs;
    port.log.push(`${clock.time} ${text}`);
  };
  const port = {
    clock,
    signals,
    log: [],
    closed: false,
    events: () => port.log.map((line) => line.replace(/^\S+ /, '')),
    write: (mask, levels) => note(describe(mask, levels)),
    setDirection: (mask, direction, levels = 0) =>
      note(
        direction === 'input'
          ? `in ${describe(mask, 0).replace(/=\w+/g, '')}`
          : `out ${describe(mask, levels)}`,
      ),
    read(mask) {
      note('read');
      const byte = sense();
      return mask & data ? maskOf(BYTE.filter((_, i) => (byte >> i) & 1)) : byte && mask;
    },
    close() {
      port.closed = true;
    },
  };
  return port;
}
