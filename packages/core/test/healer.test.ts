import { Healer, Queue } from '@lcm/core';
import { expect, test } from 'vitest';

function rig(chip = {}, options = {}) {
  const log = [];
  const timers = new Set();
  const clock = {
    after(_, callback) {
      timers.add(callback);
      return () => timers.delete(callback);
    },
  };
  const step = (name) => async () => void log.push(name);
  const healer = new Healer(
    { clock, recover: step('recover') },
    { restore: step('restore'), ...chip },
    options,
  );
  const fire = async () => {
    const due = [...timers];
    timers.clear();
    for (const callback of due) callback();
    await new Promise((resolve) => setImmediate(resolve));
  };
  return { log, timers, step, healer, fire };
}
const fail = () => Promise.reject(new Error('bus fault'));

test('after a failed transfer a change is restored, not resent', async () => {
  const { log, step, healer } = rig();
  await expect(healer.commit(fail)).rejects.toThrow('bus fault');
  await healer.commit(step('second'));
  await healer.commit(step('third'));
  expect(log).toEqual(['recover', 'restore', 'third']);
});

test('after a failed transfer a read waits for the restore', async () => {
  const { log, step, healer } = rig();
  await expect(healer.query(fail)).rejects.toThrow('bus fault');
  await healer.query(step('read'));
  expect(log).toEqual(['recover', 'restore', 'read']);
});

test.each([
  ['matches', async () => true, false],
  ['differs', async () => false, true],
  ['cannot be read', fail, true],
  ['is write-only', undefined, true],
])('repair if needed, when the chip %s', async (_, verify, repaired) => {
  const { log, healer } = rig({ verify });
  expect(await healer.repair(true)).toBe(repaired);
  expect(log).toEqual(repaired ? ['recover', 'restore'] : []);
});

test('the timer reports failures, outlives a callback that throws, and stops', async () => {
  const seen = [];
  const onError = (error) => {
    seen.push(error.message);
    throw error;
  };
  const { timers, healer, fire } = rig({ restore: fail }, { repairEveryMs: 1000, onError });
  healer.start(new Queue());
  await fire();
  await fire();
  expect(seen).toEqual(['bus fault', 'bus fault']);
  healer.stop();
  expect(timers.size).toBe(0);
});
