import { Queue } from '@lcm/core';
import { expect, test } from 'vitest';

const tick = () => new Promise((resolve) => setImmediate(resolve));

test('tasks run one at a time in call order, and a failure stays with its own call', async () => {
  const queue = new Queue();
  const log = [];
  const results = await Promise.allSettled([
    queue.run(async () => {
      await tick();
      log.push('slow');
    }),
    queue.run(() => {
      throw new Error('broken');
    }),
    queue.run(() => log.push('last')),
  ]);
  expect(log).toEqual(['slow', 'last']);
  expect(results.map((result) => result.status)).toEqual(['fulfilled', 'rejected', 'fulfilled']);
});

test('waiting values merge, but not with one that has started nor across another task', async () => {
  const queue = new Queue();
  const log = [];
  const draw = async (value) => {
    log.push(value);
    await tick();
  };
  const first = queue.merge(draw, 1);
  await Promise.resolve();
  await Promise.all([
    first,
    queue.merge(draw, 2),
    queue.merge(draw, 3),
    queue.run(() => log.push('print')),
    queue.merge(draw, 4),
    queue.merge(draw, 5, (older, newer) => older + newer),
  ]);
  expect(log).toEqual([1, 3, 'print', 9]);
});

test('close drains, releases once, and refuses every later call', async () => {
  const queue = new Queue();
  const log = [];
  const draw = async (value) => void log.push(value);
  queue.merge(draw, 'frame');
  const closing = queue.close(() => void log.push('release'));
  const late = [queue.merge(draw, 'late'), queue.merge(draw, 'later'), queue.run(() => {})];
  for (const call of late) await expect(call).rejects.toMatchObject({ code: 'CLOSED' });
  await closing;
  await queue.close(() => void log.push('again'));
  expect(log).toEqual(['frame', 'release']);
});
