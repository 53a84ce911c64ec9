import { Canvas } from '@lcm/graphics';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { dot, expectPicture, expectRefusal, inkCount, plot, show } from './helpers.js';

const seeded = { seed: 4, numRuns: 200 };
const fill = { fill: true };

describe('pictures', () => {
  test('a canvas is laid out as a binary PBM', () => {
    const canvas = new Canvas(10, 2).pixel(0, 0).pixel(9, 0).pixel(7, 1).pixel(10, 0).pixel(-1, 1);
    expect([...canvas.data]).toEqual([0x80, 0x40, 0x01, 0x00]);
    expect(String(canvas)).toBe('#........#\n.......#..');
    expect([canvas.get(9, 0), canvas.get(8, 0), canvas.get(16, 0), canvas.get(-9, 1)]).toEqual([
      true,
      false,
      false,
      false,
    ]);
  });

  test('coordinates round to the nearest dot', () => {
    expectPicture(new Canvas(4, 2).pixel(0.4, -0.4).pixel(2.5, 0.6), '#... ...#');
  });

  test('lines', () => {
    expectPicture(
      new Canvas(10, 4).line(0, 0, 6, 2).line(9, 0, 8, 3).line(0, 3, 3, 3).line(5, 3, 5, 3),
      `##.......#
       ..###....#
       .....##.#.
       ####.#..#.`,
    );
  });

  test('rectangles', () => {
    expectPicture(
      new Canvas(13, 4).rect(0, 0, 4, 4).rect(5, 0, 3, 3, fill).rect(9, 0, 1, 3).rect(11, 1, 2, 2),
      `####.###.#...
       #..#.###.#.##
       #..#.###.#.##
       ####.........`,
    );
    expect(inkCount(new Canvas(8, 8).rect(4, 4, 0, 3).rect(4, 4, 3, 0, fill).rect(4, 4, -2, 2))).toBe(0);
  });

  test('rounded rectangles', () => {
    expectPicture(
      new Canvas(21, 7).roundRect(0, 0, 10, 7, 3).roundRect(11, 0, 5, 4, 1, fill).roundRect(17, 0, 4, 7, 99),
      `..######....###...##.
       .#......#..#####.#..#
       #........#.#####.#..#
       #........#..###..#..#
       #........#.......#..#
       .#......#........#..#
       ..######..........##.`,
    );
  });

  test('circles', () => {
    expectPicture(
      new Canvas(20, 7).circle(0, 3, 0).circle(3, 3, 1).circle(8, 3, 2, fill).circle(15, 3, 3),
      `..............###...
       .......###...#...#..
       ...#..#####.#.....#.
       #.#.#.#####.#.....#.
       ...#..#####.#.....#.
       .......###...#...#..
       ..............###...`,
    );
  });

  test('ellipses, also flat ones', () => {
    expectPicture(
      new Canvas(19, 5).ellipse(5, 2, 5, 2).ellipse(12, 2, 0, 2).ellipse(16, 2, 2, 0),
      `...#####....#......
       .##.....##..#......
       #.........#.#.#####
       .##.....##..#......
       ...#####....#......`,
    );
  });

  test('arcs run clockwise from three o’clock, and fill as slices', () => {
    expectPicture(
      new Canvas(23, 7).arc(3, 3, 3, 0, 90).arc(11, 3, 3, 270, 90).arc(19, 3, 3, -180, -45, fill),
      `...........##.....###..
       .............#...#####.
       ..............#.#####..
       ......#.......#.####...
       ......#.......#........
       .....#.......#.........
       ...##......##..........`,
    );
  });

  test('an arc of no angle is nothing, and one of a whole turn is the circle', () => {
    expect(inkCount(new Canvas(9, 9).arc(4, 4, 4, 90, 90, fill))).toBe(0);
    expect(show(new Canvas(9, 9).arc(4, 4, 4, 30, 390))).toBe(show(new Canvas(9, 9).circle(4, 4, 4)));
  });

  test('triangles', () => {
    expectPicture(
      new Canvas(13, 4).triangle(3, 0, 6, 3, 0, 3).triangle(9, 0, 12, 0, 9, 3, fill),
      `...#.....####
       ..#.#....###.
       .#...#...##..
       #######..#...`,
    );
  });

  test('a concave polygon', () => {
    const points = [
      [0, 0],
      [3, 3],
      [6, 0],
      [6, 5],
      [0, 5],
    ];
    expectPicture(new Canvas(7, 6).polygon(points), '#.....# ##...## #.#.#.# #..#..# #.....# #######');
    expectPicture(new Canvas(7, 6).polygon(points, fill), '#.....# ##...## ###.### ####### ####### #######');
    expectPicture(new Canvas(7, 6).polyline(points), '#.....# .#...## ..#.#.# ...#..# ......# #######');
  });

  test('polygons of no, one and two points', () => {
    expectPicture(
      new Canvas(5, 1)
        .polygon([], fill)
        .polygon([[0, 0]], fill)
        .polygon(
          [
            [2, 0],
            [4, 0],
          ],
          fill,
        ),
      '#.###',
    );
  });
});

describe('geometry', () => {
  const near = fc.integer({ min: -10, max: 40 });

  test('a line has one dot a step, at most half a dot from the true line, in either direction', () => {
    fc.assert(
      fc.property(near, near, near, near, (x0, y0, x1, y1) => {
        const canvas = new Canvas(51, 51).line(x0 + 10, y0 + 10, x1 + 10, y1 + 10);
        const steps = Math.max(Math.abs(x1 - x0), Math.abs(y1 - y0));
        const off = (x, y) => Math.abs((x - 10 - x0) * (y1 - y0) - (y - 10 - y0) * (x1 - x0));
        expect(inkCount(canvas)).toBe(steps + 1);
        expect(plot(51, 51, (x, y) => dot(canvas, x, y) && off(x, y) <= steps / 2)).toBe(show(canvas));
        expect(new Canvas(51, 51).line(x1 + 10, y1 + 10, x0 + 10, y0 + 10).data).toEqual(canvas.data);
      }),
      seeded,
    );
  });

  test('a filled ellipse holds the true one, stays within half a dot of it, and has the outline as its edge', () => {
    const radius = fc.integer({ min: 1, max: 20 });
    fc.assert(
      fc.property(radius, radius, (a, b) => {
        const solid = new Canvas(43, 43).ellipse(21, 21, a, b, fill);
        const within = (x, y, more) => Math.hypot((x - 21) / (a + more), (y - 21) / (b + more)) <= 1;
        expect(plot(43, 43, (x, y) => within(x, y, 0) || (dot(solid, x, y) && within(x, y, 0.5)))).toBe(
          show(solid),
        );
        const buried = (x, y) =>
          [
            [1, 0],
            [-1, 0],
            [0, 1],
            [0, -1],
          ].every(([i, j]) => dot(solid, x + i, y + j));
        expect(show(new Canvas(43, 43).ellipse(21, 21, a, b))).toBe(
          plot(43, 43, (x, y) => dot(solid, x, y) && !buried(x, y)),
        );
      }),
      { ...seeded, numRuns: 60 },
    );
  });

  test('a filled polygon is its outline and the dots that it winds around', () => {
    fc.assert(
      fc.property(fc.array(fc.tuple(near, near), { minLength: 3, maxLength: 7 }), (points) => {
        const outline = new Canvas(30, 30).polygon(points);
        // The angles that the edges subtend at a dot add up to a whole number of turns.
        const turned = (x, y) =>
          points.reduce((sum, [ax, ay], i) => {
            const [bx, by] = points[(i + 1) % points.length];
            return (
              sum +
              Math.atan2((ax - x) * (by - y) - (ay - y) * (bx - x), (ax - x) * (bx - x) + (ay - y) * (by - y))
            );
          }, 0);
        const expected = plot(30, 30, (x, y) => dot(outline, x, y) || Math.abs(turned(x, y)) > 1);
        expect(show(new Canvas(30, 30).polygon(points, fill))).toBe(expected);
      }),
      seeded,
    );
  });

  test('two arcs that meet make the whole circle', () => {
    const angle = fc.integer({ min: -720, max: 720 });
    fc.assert(
      fc.property(angle, fc.integer({ min: 1, max: 359 }), fc.boolean(), (start, sweep, fill) => {
        const both = new Canvas(21, 21).arc(10, 10, 9, start, start + sweep, { fill });
        both.arc(10, 10, 9, start + sweep, start, { fill });
        expect(show(both)).toBe(show(new Canvas(21, 21).circle(10, 10, 9, { fill })));
      }),
      seeded,
    );
  });
});

// Work that grew with these numbers would not end within the test's time.
describe.each([1e9, 1e15])('coordinates of %d', (far) => {
  test('lines keep their exact course', () => {
    expectPicture(new Canvas(7, 3).line(-far * 3, -far, far * 3, far), '##..... ..###.. .....##');
    expectPicture(new Canvas(3, 3).line(1, -far, 1, far).line(-far, 2, far, 2), '.#. .#. ###');
    // The line climbs one row in all, and passes the half way at x = 2.
    expectPicture(new Canvas(5, 2).line(2 - far, 0, 2 + far, 1), '##... ..###');
  });

  test('rectangles, circles, arcs and polygons', () => {
    expectPicture(new Canvas(4, 3).rect(1, 1, far, far), '.... .### .#..');
    expectPicture(new Canvas(4, 3).roundRect(-far, 1, 2 * far, far, 1000, fill), '.... #### ####');
    expectPicture(new Canvas(4, 3).circle(2, far + 1, far), '.... #### ....');
    expectPicture(new Canvas(4, 3).circle(0, 0, far), '.... .... ....');
    expectPicture(new Canvas(4, 3).ellipse(0, 1, far, 0, fill), '.... #### ....');
    expectPicture(new Canvas(4, 3).arc(1, 1, far, 0, 90, fill), '.... .### .###');
    expectPicture(new Canvas(4, 3).triangle(-far, -far, far, far, -far, far, fill), '#... ##.. ###.');
  });
});

test('the largest numbers still draw', () => {
  const max = Number.MAX_VALUE;
  expectPicture(new Canvas(3, 3).line(-1e300, -1e300, 1e300, 1e300), '#.. .#. ..#');
  expectPicture(new Canvas(3, 1).circle(0, 0, max, fill), '###');
  expectPicture(new Canvas(3, 1).triangle(-max, -max, max, -max, 0, max, fill), '###');
  expectPicture(new Canvas(3, 1).rect(max, max, max, max, fill).circle(max, -max, 9), '...');
});

describe('refusals', () => {
  const calls = {
    pixel: [1, 1],
    get: [1, 1],
    line: [0, 0, 3, 3],
    rect: [0, 0, 3, 3],
    roundRect: [0, 0, 3, 3, 1],
    circle: [2, 2, 2],
    ellipse: [2, 2, 2, 1],
    arc: [2, 2, 2, 0, 90],
    triangle: [0, 0, 3, 0, 0, 3],
    scroll: [1, 1],
  };

  test.each(Object.entries(calls))(
    '%s takes only finite numbers, and draws nothing otherwise',
    (name, numbers) => {
      const canvas = new Canvas(4, 1).pixel(3, 0);
      for (const bad of [Number.NaN, Infinity, undefined, null, '1']) {
        for (const i of numbers.keys()) {
          expectRefusal(() => canvas[name](...numbers.with(i, bad)), /^\w+ must be a finite number, got /);
        }
      }
      expectPicture(canvas, '...#');
    },
  );

  test('bad points, radii and options are named', () => {
    const canvas = new Canvas(4, 4);
    expectRefusal(
      () =>
        canvas.polygon([
          [0, 0],
          [3, 3],
          [1, Number.NaN],
        ]),
      /points\[2\]\[1\].*NaN/,
    );
    expectRefusal(() => canvas.polyline([0, 0, 3, 3]), /points\[0\]\[0\]/);
    expectRefusal(() => canvas.circle(1, 1, -1), /radius must be 0 or more/);
    expectRefusal(() => canvas.rect(0, 0, 2, 2, { mode: 'xor' }), /set or clear or invert/);
    expectRefusal(() => canvas.rect(0, 0, 2, 2, true), /options must be an object/);
    expectRefusal(() => canvas.withClip({ x: 0, y: 0, width: Number.NaN, height: 1 }, () => {}), /width/);
    expect(inkCount(canvas)).toBe(0);
  });

  test('the size of a canvas', () => {
    expectRefusal(() => new Canvas(0, 8), /width/);
    expectRefusal(() => new Canvas(8, 1.5), /height/);
    expectRefusal(() => new Canvas(1e9, 1e9), /limited to 16384/, 'TOO_LARGE');
  });
});
