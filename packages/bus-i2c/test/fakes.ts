/** HD44780U at 3 V, with the ST7066U's longer cycle and pulse. */
const timing = {
  cycleNs: 1200,
  pulseNs: 460,
  restNs: 0,
  addressSetupNs: 60,
  dataSetupNs: 195,
  holdNs: 20,
  accessNs: 360,
};
export const protocol = { timing, chips: [{}], timeoutNs: 10e6 };

export const cycle = (op, value = 0, rest = {}) => ({ op, value, rs: 0, chip: 0, busyNs: 0, ...rest });
export const hex = (bytes) => Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join(' ');
export const systemError = (code) => Object.assign(new Error(code), { code });

/** A port in virtual time that logs each message in hex. */
export function fakePort({ hz = 100_000, sense = () => 0 } = {}) {
  const clock = {
    time: 0,
    now: () => clock.time,
    async sleepUntil(deadline) {
      clock.time = Math.max(clock.time, deadline);
    },
  };
  const send = (address, length, text) => {
    port.messages.push({ address, startNs: clock.time });
    port.log.push(text);
    clock.time += ((9 * (length + 1) + 2) * 1e9) / hz;
    port.messages.at(-1).endNs = clock.time;
    if (port.failure) throw port.failure;
  };
  const port = {
    clock,
    log: [],
    messages: [],
    async write(address, bytes, framing) {
      port.framing = framing;
      send(address, bytes.length, hex(bytes));
    },
    async read(address, length) {
      send(address, length, 'read');
      return Uint8Array.of(sense());
    },
    async close() {
      throw new Error('a bus must leave its port open');
    },
  };
  return port;
}
