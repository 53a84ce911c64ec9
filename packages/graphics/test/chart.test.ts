import { Canvas, lineChart } from '@lcm/graphics';
import { expect, test } from 'vitest';
import { expectPicture, expectRefusal } from './helpers.js';

function chart(width, height, values, options) {
  const canvas = new Canvas(width, height);
  lineChart(canvas, values, options);
  return canvas;
}

test('values span the canvas, from the least to the greatest', () => {
  const canvas = new Canvas(7, 4);
  expect(lineChart(canvas, Float64Array.of(10, 40, 10))).toEqual({ min: 10, max: 40 });
  expectPicture(canvas, '...#... ..#.#.. .#...#. #.....#');
});

test('filled, and with axes in a rectangle', () => {
  expectPicture(chart(7, 4, [0, 3, 0], { fill: true }), '...#... ..###.. .#####. #######');
  expectPicture(
    chart(6, 5, [0, 2], { x: 1, y: 1, width: 4, height: 4, axes: true }),
    '...... .#..#. .#.#.. .##... .####.',
  );
});

test('values beyond a given range stay at its edge', () => {
  expectPicture(chart(5, 3, [-1e308, 0, 5, 10, 1e308], { min: 0, max: 10 }), '...## ..#.. ##...');
  expectPicture(chart(3, 3, [-1e308, 1e308]), '..# .#. #..');
  expect(lineChart(new Canvas(3, 3), [-5, -2], { min: 0 })).toEqual({ min: 0, max: 0 });
});

test('null leaves a gap', () => {
  expectPicture(chart(6, 2, [1, 1, null, 0, null, 1]), '##...# ...#..');
});

test('no values, one value and equal values', () => {
  expectPicture(chart(3, 3, []), '... ... ...');
  expectPicture(chart(3, 3, [7]), '... ..# ...');
  expectPicture(chart(3, 3, [7, 7]), '... ### ...');
});

test('one peak among many values still shows', () => {
  const values = Array.from({ length: 200_001 }, (_, i) => Number(i === 100_000));
  expectPicture(chart(5, 3, values), '..#.. ..#.. #####');
});

test('refusals', () => {
  expectRefusal(() => chart(3, 3, [1, Number.NaN]), /values\[1\] must be a finite number/);
  expectRefusal(() => chart(3, 3, [1], { min: 2, max: 1 }), /max must be at least min/);
  expectRefusal(() => chart(3, 3, [1], { max: Number.NaN }), /^max must be a finite number/);
  expectRefusal(() => chart(3, 3, 5), /values must be/);
  expectRefusal(() => lineChart(new Canvas(3, 3), [1], null), /options must be/);
  expectRefusal(() => lineChart([1, 2]), /canvas must be a Canvas/);
});
