import { font6x10 } from '@lcm/fonts/6x10';
import { Canvas, lineChart } from '@lcm/graphics';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bitmap, dot, expectPicture, plot, show } from './helpers.js';

const WIDTH = 29;
const HEIGHT = 19;
const seeded = { seed: 4, numRuns: 120 };

const place = fc.integer({ min: -15, max: 40 });
const size = fc.integer({ min: 0, max: 30 });
const angle = fc.integer({ min: -400, max: 400 });
const points = fc.array(fc.tuple(place, place), { maxLength: 6 });
const scale = fc.integer({ min: 1, max: 3 });
const sprite = bitmap('###########.# #..##.....#.. .#.#.#.#.#.## #############');
const move = (list, by) => list.map(([x, y]) => [x + by, y + by]);
const shape = (parts, draw) =>
  fc.tuple(fc.boolean(), ...parts).map(
    ([fill, ...values]) =>
      (canvas, mode, by = 0) =>
        draw(canvas, { mode, fill }, by, ...values),
  );

// Each draws itself `by` dots further right and down.
const shapes = {
  pixel: shape([place, place], (c, o, by, x, y) => c.pixel(x + by, y + by, o)),
  line: shape([place, place, place, place], (c, o, by, ...ends) => c.line(...ends.map((n) => n + by), o)),
  polyline: shape([points], (c, o, by, list) => c.polyline(move(list, by), o)),
  rect: shape([place, place, size, size], (c, o, by, x, y, ...rest) => c.rect(x + by, y + by, ...rest, o)),
  roundRect: shape([place, place, size, size, size], (c, o, by, x, y, ...rest) =>
    c.roundRect(x + by, y + by, ...rest, o),
  ),
  circle: shape([place, place, size], (c, o, by, x, y, r) => c.circle(x + by, y + by, r, o)),
  ellipse: shape([place, place, size, size], (c, o, by, x, y, ...rest) =>
    c.ellipse(x + by, y + by, ...rest, o),
  ),
  arc: shape([place, place, size, angle, angle], (c, o, by, x, y, ...rest) =>
    c.arc(x + by, y + by, ...rest, o),
  ),
  triangle: shape(new Array(6).fill(place), (c, o, by, ...corners) =>
    c.triangle(...corners.map((n) => n + by), o),
  ),
  polygon: shape([points], (c, o, by, list) => c.polygon(move(list, by), o)),
  blit: shape([place, place, scale], (c, o, by, x, y, scale) =>
    c.blit(sprite, x + by, y + by, { ...o, scale }),
  ),
  text: shape([place, place, scale], (c, o, by, x, y, scale) =>
    c.text('W█q\u0301#\nM@g', x + by, y + by, { ...o, scale, font: font6x10, lineGap: -4 }),
  ),
  lineChart: shape(
    [place, place, size, size, fc.array(fc.option(place))],
    (c, o, by, x, y, width, height, values) =>
      lineChart(c, values, { ...o, x: x + by, y: y + by, width, height, axes: true }),
  ),
};

const clips = fc.record({
  x: fc.integer({ min: -3, max: 20 }),
  y: fc.integer({ min: -3, max: 12 }),
  width: size,
  height: size,
});
const inside = (clip, x, y) =>
  x >= clip.x && x < clip.x + clip.width && y >= clip.y && y < clip.y + clip.height;
const speckle = (x, y) => (x * x + 3 * y + x * y) % 5 < 2;
const speckled = () => new Canvas(WIDTH, HEIGHT).blit(bitmap(plot(WIDTH, HEIGHT, speckle)), 0, 0);

test.each(Object.entries(shapes))(
  '%s: in every mode, a clip keeps exactly the dots of the whole shape',
  (_, shapes) => {
    fc.assert(
      fc.property(shapes, clips, (draw, clip) => {
        const whole = new Canvas(200, 200);
        draw(whole, 'set', 51);
        for (const mode of ['set', 'clear', 'invert']) {
          const canvas = speckled().withClip(clip, (clipped) => draw(clipped, mode));
          const expected = plot(WIDTH, HEIGHT, (x, y) => {
            if (!inside(clip, x, y) || !dot(whole, x + 51, y + 51)) return speckle(x, y);
            return mode === 'invert' ? !speckle(x, y) : mode === 'set';
          });
          expect(show(canvas)).toBe(expected);
          // The bits past the end of a row stay clear too.
          expect(canvas.data).toEqual(bitmap(expected).data);
        }
      }),
      seeded,
    );
  },
);

test('a line between far ends has the dots that exact arithmetic gives', () => {
  const far = fc.integer({ min: 1e8, max: 2e9 });
  fc.assert(
    fc.property(far, fc.integer({ min: -1e8, max: 1e8 }), place, place, (run, rise, i, j) => {
      const [x0, y0, x1, y1] = [i - run, j - rise, run, rise].map(BigInt);
      const isInk = (x, y) => {
        const twice = 2n * ((BigInt(y) - y0) * (x1 - x0) - (BigInt(x) - x0) * (y1 - y0));
        return twice > x0 - x1 && twice <= x1 - x0;
      };
      fc.pre((y1 - y0) ** 2n <= (x1 - x0) ** 2n);
      expect(show(new Canvas(WIDTH, HEIGHT).line(i - run, j - rise, run, rise))).toBe(
        plot(WIDTH, HEIGHT, isInk),
      );
    }),
    seeded,
  );
});

test('clips nest, and end even if drawing throws', () => {
  const canvas = new Canvas(6, 1);
  const row = (x, width) => ({ x, y: 0, width, height: 1 });
  canvas.withClip(row(1, 3), () => canvas.withClip(row(2, 9), () => canvas.line(0, 0, 5, 0)));
  expect(() => canvas.withClip(row(0, 0), () => canvas.pixel(Number.NaN, 0))).toThrow();
  expectPicture(canvas.pixel(5, 0), '..##.#');
  expectPicture(
    canvas.withClip(row(3, 3), () => canvas.clear()),
    '..#...',
  );
});

describe('blit', () => {
  test.each([
    ['set', '#.#####.'],
    ['clear', '#...#.#.'],
    ['invert', '#..####.'],
    ['copy', '#.##.##.'],
  ])('in mode %s', (mode, expected) => {
    const canvas = new Canvas(8, 1).blit(bitmap('#.#.#.#.'), 0, 0);
    expectPicture(canvas.blit(bitmap('##.#'), 2, 0, { mode }), expected);
  });

  test('enlarges', () => {
    expectPicture(new Canvas(5, 4).blit(bitmap('#. .#'), 1, 0, { scale: 2 }), '.##.. .##.. ...## ...##');
  });

  test('ignores the bits past the end of a source row', () => {
    expectPicture(
      new Canvas(8, 1).blit({ width: 3, height: 1, data: Uint8Array.of(0xff) }, 1, 0),
      '.###....',
    );
  });

  test('from a canvas onto itself', () => {
    const canvas = new Canvas(3, 3).pixel(0, 0);
    expectPicture(canvas.blit(canvas, 1, 1), '#.. .#. ...');
  });

  test('refuses a bitmap whose bytes do not match its size', () => {
    expect(() => new Canvas(8, 8).blit({ width: 2, height: 2, data: new Uint8Array(16) }, 0, 0)).toThrow(
      /bitmap.data.length/,
    );
  });
});

test('scroll moves what is in the clip, and only that', () => {
  const shift = fc.oneof(place, fc.constantFrom(1e9, -1e9));
  fc.assert(
    fc.property(clips, shift, shift, fc.boolean(), (clip, dx, dy, wrap) => {
      const [left, top] = [Math.max(clip.x, 0), Math.max(clip.y, 0)];
      const width = Math.min(clip.x + clip.width, WIDTH) - left;
      const height = Math.min(clip.y + clip.height, HEIGHT) - top;
      const around = (n, start, length) => (wrap ? start + ((((n - start) % length) + length) % length) : n);
      const expected = plot(WIDTH, HEIGHT, (x, y) => {
        if (!inside(clip, x, y)) return speckle(x, y);
        const from = [around(x - dx, left, width), around(y - dy, top, height)];
        return inside({ x: left, y: top, width, height }, ...from) && speckle(...from);
      });
      expect(show(speckled().withClip(clip, (canvas) => canvas.scroll(dx, dy, { wrap })))).toBe(expected);
    }),
    { ...seeded, numRuns: 400 },
  );
});

test('an async function is refused before it draws, since it would outlive the clip', () => {
  const canvas = new Canvas(2, 1);
  const draw = async () => canvas.pixel(0, 0);
  expect(() => canvas.withClip({ x: 0, y: 0, width: 1, height: 1 }, draw)).toThrow(/not async/);
  expect(String(canvas)).toBe('..');
});
